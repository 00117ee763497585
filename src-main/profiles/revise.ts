import { isDeepStrictEqual } from 'node:util';
import { typeOf } from '../../src-shared/fields/catalogue';
import type { AdminUnit, AdminUnits } from '../../src-shared/profile/admin-units';
import { type Label, labelIn } from '../../src-shared/profile/label';
import { type Entity, isActive, type Profile } from '../../src-shared/profile/profile';

interface Item {
  label: Label;
  active?: boolean;
}

const byKey = (item: { key: string }): string => item.key;
const byCode = (item: { code: string }): string => item.code;

/** `next`, followed by what only `stored` has. */
function keeping<T>(stored: T[], next: T[], id: (item: T) => string, revise: (old: T, now: T | undefined) => T): T[] {
  const old = new Map(stored.map((item) => [id(item), item]));
  const revised = next.map((item) => {
    const before = old.get(id(item));
    old.delete(id(item));
    return before ? revise(before, item) : item;
  });
  return [...revised, ...[...old.values()].map((item) => revise(item, undefined))];
}

const retiring = <T extends Item>(old: T, now: T | undefined): T => now ?? { ...old, active: false };

function keepingUnits(stored: AdminUnit[], next: AdminUnit[]): AdminUnit[] {
  return keeping(stored, next, byCode, (old, now) =>
    now && old.units ? { ...now, units: keepingUnits(old.units, now.units ?? []) } : retiring(old, now),
  );
}

/** A file with no units at all, as any from STDM, has nothing to say about them. */
function reviseUnits(stored: AdminUnits, next: AdminUnits | undefined): AdminUnits {
  return next ? { ...next, units: keepingUnits(stored.units, next.units) } : stored;
}

/** The next version of a stored profile. What `incoming` lacks is retired, so that stored values keep their meaning. */
export function reviseProfile(stored: Profile, incoming: Profile): Profile {
  return {
    ...incoming,
    key: stored.key,
    ...(stored.adminUnits && { adminUnits: reviseUnits(stored.adminUnits, incoming.adminUnits) }),
    entities: keeping(stored.entities, incoming.entities, byKey, (old, now) =>
      now ? { ...now, fields: keeping(old.fields, now.fields, byKey, retiring) } : retiring(old, now),
    ),
    lookups: keeping(stored.lookups, incoming.lookups, byKey, (old, now) =>
      now ? { ...now, options: keeping(old.options, now.options, byCode, retiring) } : old,
    ),
  };
}

/** How `next` differs from `stored`, in an administrator's words. */
export function describeRevision(stored: Profile, next: Profile, language: string): string[] {
  const lines: string[] = [];
  const compare = <T extends Item>(
    within: string,
    [before, after]: [T[], T[]],
    id: (item: T) => string,
    changed: (old: T, now: T, name: string) => void = (_old, _now, name) => lines.push(`${name} changes.`),
  ): void => {
    const old = new Map(before.map((item) => [id(item), item]));
    for (const now of after) {
      const was = old.get(id(now));
      const name = within + labelIn(now.label, language);
      if (!was) lines.push(`${name} is added.`);
      else if (isActive(was) !== isActive(now)) {
        lines.push(isActive(now) ? `${name} comes back.` : `${name} is retired. What is stored for it stays.`);
      } else if (!isDeepStrictEqual(was, now)) changed(was, now, name);
    }
  };
  const compareFields = (old: Entity, now: Entity, entity: string): void =>
    compare(`${entity} › `, [old.fields, now.fields], byKey, (was, field, name) => {
      const retyped = ` from ${typeOf(was).name} to ${typeOf(field).name}. Values that do not fit stay as they are`;
      lines.push(`${name} changes${was.type === field.type ? '' : retyped}.`);
    });
  compare('', [stored.entities, next.entities], byKey, compareFields);
  compare('The lookup ', [stored.lookups, next.lookups], byKey, (old, now, name) =>
    compare(`${name} › `, [old.options, now.options], byCode),
  );
  if (!isDeepStrictEqual(stored.adminUnits, next.adminUnits)) lines.push('The administrative units change.');
  return lines.length > 0 ? lines : ['Labels, order or settings change.'];
}
