import { asStored, type Json } from '../../src-shared/json';
import { examineProfile } from '../../src-shared/profile/parse';
import type { Profile } from '../../src-shared/profile/profile';
import { reviseProfile } from '../profiles/revise';
import { type Clash, covers, type Logged, versionOf } from '../store/change';
import { joinDefinitions } from './join-definitions';
import { Lineage, type Versioned, versionOfHeads } from './lineage';

type Entry = Versioned & Pick<Logged, 'extra'>;

/** A profile as its versions leave it. */
export interface ProfileState {
  version: string;
  definition: Profile;
  clashes: Clash[];
}

export const clashKey = ({ path }: Pick<Clash, 'path'>): string => JSON.stringify(path);

/** A clash that was open before the two parted stays so only if neither has settled it. */
function openClashes(base: Clash[], first: Clash[], second: Clash[]): Clash[] {
  const isIn = (clashes: Clash[], clash: Clash): boolean => clashes.some((each) => clashKey(each) === clashKey(clash));
  return [...first, ...second].filter((clash) => !isIn(base, clash) || (isIn(first, clash) && isIn(second, clash)));
}

/** Where both changed one setting, `first` has its way until someone decides, but nothing is removed meanwhile. */
function join(
  base: ProfileState | undefined,
  first: ProfileState,
  second: ProfileState,
): Omit<ProfileState, 'version'> {
  let found: Clash[] = [];
  const joined = joinDefinitions(base?.definition, first.definition, second.definition, (path, mine, theirs) => {
    const sides = [
      { version: first.version, value: mine as Json },
      { version: second.version, value: theirs as Json },
    ];
    found.push({ path, sides });
    return mine ?? theirs;
  });
  let { profile } = examineProfile(joined);
  if (!profile) {
    // Each is sound, and together they are not. What only the second has is kept as retired, where that can be.
    found = [{ path: [], sides: [{ version: first.version }, { version: second.version }] }];
    profile = examineProfile(reviseProfile(second.definition, first.definition)).profile ?? first.definition;
  }
  const clashes = [...openClashes(base?.clashes ?? [], first.clashes, second.clashes), ...found];
  return asStored({
    definition: profile,
    clashes: [...new Map(clashes.map((each) => [clashKey(each), each])).values()],
  });
}

/**
 * What one profile's versions amount to, or those of `versions` alone. It depends on which there are, and not on the
 * order of their arrival. Only the definitions that it needs are asked for.
 */
export function settleProfile<E extends Entry>(
  log: readonly E[],
  definitionOf: (entry: E) => Profile,
  versions?: string[],
): ProfileState | undefined {
  const lineage = new Lineage(log);
  const known = new Map<string, ProfileState | undefined>();
  const stateOf = (heads: E[]): ProfileState | undefined => {
    const version = versionOfHeads(heads);
    if (!known.has(version)) known.set(version, compute(heads, version));
    return known.get(version);
  };
  const compute = (heads: E[], version: string): ProfileState | undefined => {
    const [others, last] = [heads.slice(0, -1), heads.at(-1)];
    if (!last) return undefined;
    const first = stateOf(others);
    if (!first) return { version, definition: definitionOf(last), clashes: last.extra?.clashes ?? [] };
    const pasts = [others, [last]].map((side) => lineage.pastOf(side.map(versionOf)));
    const common = log.filter((entry) => pasts.every((past) => covers(past, entry)));
    return { version, ...join(stateOf(lineage.heads(common)), first, stateOf([last]) ?? first) };
  };
  return stateOf(lineage.heads(versions ? log.filter((entry) => versions.includes(versionOf(entry))) : log));
}
