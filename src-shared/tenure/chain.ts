import type { Holding } from './holding';
import { shareOf, totalOf } from './shares';

/** One step in a unit's chain of title. */
export type TitleEvent = { day: string | null; type: string } & (
  | { kind: 'start'; holders: Holding[] }
  | { kind: 'transfer'; from: Holding; to: Holding[]; share: string; kept: Holding[] }
  | { kind: 'end'; holders: Holding[] }
);

function grouped(holdings: Holding[], keyOf: (holding: Holding) => unknown[]): [Holding, ...Holding[]][] {
  const groups = new Map<string, [Holding, ...Holding[]]>();
  for (const holding of holdings) {
    const key = JSON.stringify([holding.type, ...keyOf(holding)]);
    const group = groups.get(key);
    if (group) group.push(holding);
    else groups.set(key, [holding]);
  }
  return [...groups.values()];
}

/** What has happened to one unit, the latest first. An end that is still to come is left out. */
export function chainOf(holdings: Holding[], today: string): TitleEvent[] {
  const byId = new Map(holdings.map((holding) => [holding.id, holding]));
  const sourceOf = ({ previous }: Holding): Holding | undefined => byId.get(previous ?? '');
  const beginnings = grouped(holdings, (each) => [each.start, sourceOf(each)?.id]).map((group): TitleEvent => {
    const [first] = group;
    const head = { day: first.start, type: first.type.label };
    const from = sourceOf(first);
    const to = group.filter(({ party }) => party.id !== from?.party.id);
    if (!from || to.length === 0) return { ...head, kind: 'start', holders: group };
    const share = shareOf(totalOf(to.map((each) => each.share)));
    return { ...head, kind: 'transfer', from, to, share, kept: group.filter((each) => !to.includes(each)) };
  });
  const passedOn = new Set(holdings.map(({ previous }) => previous));
  const lapsed = holdings.filter(({ id, end }) => end !== null && end < today && !passedOn.has(id));
  const endings = grouped(lapsed, ({ end }) => [end]).map((holders): TitleEvent => ({
    day: holders[0].end,
    type: holders[0].type.label,
    kind: 'end',
    holders,
  }));
  return [...beginnings, ...endings].toSorted((a, b) => (a.day ?? '').localeCompare(b.day ?? '', 'en')).toReversed();
}
