import type { ExtensionSummary } from '../../src-shared/operations/extensions';

export const isTroubled = ({ state, error, warnings }: ExtensionSummary): boolean =>
  state !== 'off' && (error !== null || warnings.length > 0);
