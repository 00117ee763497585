import type { StoreRule } from '../forms/store-rule';

export const tenureRule: StoreRule = { appliesTo: () => false, check: () => [] };
