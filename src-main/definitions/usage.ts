import { and, count, eq, or, sql } from 'drizzle-orm';
import { type Dependant, dependantsIn } from '../../src-shared/design/dependants';
import { fieldsHolding } from '../../src-shared/design/parts';
import type { Target } from '../../src-shared/design/target';
import type { Values } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { activeFields, isActive } from '../../src-shared/profile/profile';
import { countHolders, holds, placesOf } from '../design/holders';
import { outsideDependants } from '../design/outside-dependants';
import type { StoredProfile } from '../profiles/profile-store';
import { fieldJson } from '../store/field-index';
import { records } from '../store/schema';
import type { Workspace } from '../workspace/workspace';
import type { Shelf } from './shelves';

/** How many records, those in the bin too, hold data in a part. */
export function holdersOf(workspace: Workspace, stored: StoredProfile, shelf: Shelf, part: Values): number {
  const targets = shelf.targets(stored.source, part);
  if (shelf.kind !== 'lookup') return targets.reduce((sum, each) => sum + countHolders(workspace, stored, each), 0);
  // A record can hold several of the options, so this counts those with anything in a field that offers them.
  const places = placesOf(workspace, stored, { kind: 'option', lookup: String(part.key), code: '' });
  return [...places].reduce((sum, [num, keys]) => {
    const where = and(eq(records.entity, num), or(...keys.map((key) => sql`${fieldJson(key)} IS NOT NULL`)));
    return sum + (workspace.database.select({ total: count() }).from(records).where(where).get()?.total ?? 0);
  }, 0);
}

/** Whether a record's history, or a form that someone has half filled in, may hold a value of the target. */
export function isRemembered({ database }: Workspace, stored: StoredProfile, target: Target): boolean {
  const changes = database.$client
    .prepare<[string, string, string], string>(
      'SELECT data FROM changes WHERE profile = ? AND entity = ? AND record IS NOT NULL AND instr(data, ?)',
    )
    .pluck();
  const drafts = database.$client.prepare<[string]>('SELECT 1 FROM drafts WHERE instr(inputs, ?)');
  return fieldsHolding(stored.source, target).some(({ entity, field: { key } }) => {
    for (const data of changes.iterate(stored.key, entity.key, JSON.stringify(key)))
      if (holds(JSON.parse(data) as Values, [key], target)) return true;
    return drafts.get(JSON.stringify(target.kind === 'option' ? target.code : key)) !== undefined;
  });
}

/** What names a part, in the profile and outside it. */
export async function dependantsOn(
  workspace: Workspace,
  stored: StoredProfile,
  shelf: Shelf,
  part: Values,
): Promise<Dependant[]> {
  const { language } = workspace.settings.current;
  if (shelf.kind === 'lookup') {
    return stored.profile.entities.filter(isActive).flatMap((entity) =>
      activeFields(entity)
        .filter((field) => 'lookup' in field && field.lookup === part.key)
        .map(({ label }): Dependant => {
          return { kind: 'Setting', place: `${labelIn(entity.label, language)} › ${labelIn(label, language)}` };
        }),
    );
  }
  const found: Dependant[] = [];
  for (const target of shelf.targets(stored.source, part))
    found.push(
      ...dependantsIn(stored.source, target, language),
      ...(await outsideDependants(workspace, stored, target)),
    );
  return found;
}
