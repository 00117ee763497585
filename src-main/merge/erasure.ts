import { z } from 'zod';
import { isJsonObject, type Json, valueAt, type Values } from '../../src-shared/json';
import { isRecordAction, type Logged, versionOf } from '../store/change';

const erasureSchema = z.object({
  entity: z.string(),
  keys: z.array(z.string()),
  option: z.string().optional(),
  records: z.array(z.string()).optional(),
});

/** What a purge takes out of one entity: with no keys its records, or some; else those fields, or one option in them. */
export type Erasure = z.infer<typeof erasureSchema>;

export const erasuresOf = (purge: Pick<Logged, 'data'>): Erasure[] => z.array(erasureSchema).parse(purge.data.erasures);

/** A value without an option. The other choices stay, and so do documents of that type. */
export function withoutOption(value: Json, code: string): Json {
  if (!Array.isArray(value)) return value === code ? null : value;
  const rest = value.flatMap((item): Json[] => {
    if (!isJsonObject(item) || item.type !== code) return item === code ? [] : [item];
    const { type: _purged, ...document } = item;
    return [document];
  });
  return rest.length > 0 ? rest : null;
}

/** Null stands for a cleared field in a change, so what is left of an option stays there as null. */
export function cleaned(values: Values, { keys, option }: Erasure): Values {
  const entries = Object.entries(values);
  if (option === undefined) return Object.fromEntries(entries.filter(([key]) => !keys.includes(key)));
  return Object.fromEntries(
    entries.map(([key, value]) => [key, keys.includes(key) ? withoutOption(valueAt(values, key), option) : value]),
  );
}

/** A change without what a purge of its profile erased. It keeps its place, so that no sequence has a gap. */
export function purged<C extends Logged>(change: C, erasures: Erasure[]): C {
  let { data, extra } = change;
  for (const erasure of erasures) {
    if (erasure.entity !== change.entity || !(isRecordAction(change.action) || change.action === 'document')) continue;
    if (erasure.records && !erasure.records.includes(change.record ?? '')) continue;
    if (erasure.keys.length > 0) data = cleaned(data, erasure);
    else [data, extra] = [{}, { ...(extra?.in && { in: extra.in }), erased: true }];
  }
  return { ...change, data, extra };
}

/**
 * The first sequence number that a device gave out once it knew of a change. `bases` are its own `basis` changes,
 * which name the profile versions and purges that it has taken in.
 */
export function knownFrom(
  change: Pick<Logged, 'device' | 'seq'>,
  device: string,
  bases: Pick<Logged, 'seq' | 'parents'>[],
): number {
  if (change.device === device) return change.seq;
  return bases.find(({ parents }) => parents.includes(versionOf(change)))?.seq ?? Infinity;
}
