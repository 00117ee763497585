import { type Json, sameJson, type Values } from '../../src-shared/json';
import { isRecordAction, type Logged, versionOf } from '../store/change';
import { Lineage } from './lineage';

/** Whether a record is in the bin merges like a field. No field's key can look like this. */
export const DELETED = '@deleted';

/** A value that no later change has replaced. */
export interface Standing {
  value: Json;
  change: Logged;
}

/** By key, with the one that is shown first. */
export type Registers = Map<string, Standing[]>;

const own = <T>(object: Record<string, T> | undefined, key: string): T | undefined =>
  object && Object.hasOwn(object, key) ? object[key] : undefined;

/** An edit also says that its record should exist, which is how it comes to compete with a deletion. */
function writesOf({ action, data, extra }: Logged): Values {
  return isRecordAction(action) && !extra?.quiet ? { ...data, [DELETED]: action === 'delete' } : data;
}

/** The values that stand in one subject's log. A change replaces those that it knew of, but for those that it keeps. */
export function registersOf(log: readonly Logged[], lineage = new Lineage(log)): Registers {
  const registers: Registers = new Map();
  for (const change of log) {
    for (const [key, value] of Object.entries(writesOf(change))) {
      const kept = own(change.extra?.keeps, key) ?? [];
      const others = (registers.get(key) ?? []).filter(
        (earlier) => !lineage.follows(change, earlier.change) || kept.includes(versionOf(earlier.change)),
      );
      registers.set(key, [...others, { value, change }]);
    }
  }
  for (const standing of registers.values()) standing.sort((a, b) => lineage.byRank(a.change, b.change));
  // An edited record stays in sight until someone has decided.
  registers.get(DELETED)?.sort((a, b) => Number(a.value) - Number(b.value));
  return registers;
}

const allAre = (softness: string, key: string, standing: Standing[]): boolean =>
  standing.every(({ change }) => own(change.extra?.soft, key) === softness);

const distinct = <T>(items: T[], valueOf: (item: T) => Json): T[] =>
  items.filter((item, index) => items.findIndex((other) => sameJson(valueOf(other), valueOf(item))) === index);

/** One for each different value, or none where they agree or need not. */
export function competing(key: string, standing: Standing[]): Standing[] {
  if (standing.length < 2 || allAre('computed', key, standing) || allAre('growing', key, standing)) return [];
  const different = distinct(standing, ({ value }) => value);
  return different.length > 1 ? different : [];
}

export function shownOf(key: string, standing: Standing[]): Json {
  if (standing.length < 2 || !allAre('growing', key, standing)) return standing[0]?.value ?? null;
  const items = standing.flatMap(({ value }) => (Array.isArray(value) ? value : []));
  return items.length > 0 ? distinct(items, (item) => item) : null;
}

export function valuesIn(registers: Registers): Values {
  const shown = [...registers].map(([key, standing]): [string, Json] => [key, shownOf(key, standing)]);
  return Object.fromEntries(shown.filter(([key, value]) => value !== null && key !== DELETED));
}
