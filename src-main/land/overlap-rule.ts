import type { StoreRule } from '../forms/store-rule';

export const overlapRule: StoreRule = { appliesTo: () => false, check: () => [] };
