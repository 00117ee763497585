import type { UnitUse } from '../operations/units';
import { type Label, labelIn } from '../profile/label';
import { counted } from '../text/wording';

/** `depth` is 0 at the top. */
export function levelName(levels: Label[] | undefined, depth: number, language: string): string {
  return labelIn(levels?.[depth], language) || `Level ${depth + 1}`;
}

/** `3 records and the default of Person › Home`. */
export function usersOf({ records, defaults }: UnitUse): string {
  const users = defaults.map((field) => `the default of ${field}`);
  return new Intl.ListFormat('en').format(records > 0 ? [counted(records, 'record'), ...users] : users);
}
