import { isDeepStrictEqual } from 'node:util';
import { FieldstoneError, type Problem } from '../../src-shared/errors';
import type { FieldContext } from '../../src-shared/fields/field-type';
import type { UnitUse } from '../../src-shared/operations/units';
import { type AdminUnits, UnitIndex, unitText } from '../../src-shared/profile/admin-units';
import { fieldContext } from '../../src-shared/profile/context';
import { parseProfile } from '../../src-shared/profile/parse';
import type { Entity, Profile } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import { parentOf, TOP } from '../../src-shared/units/edits';
import { usersOf } from '../../src-shared/units/wording';
import type { Origin } from '../store/change-log';
import type { Workspace } from '../workspace/workspace';
import { defaultPathOf, unitFieldsOf, unitUsage } from './usage';

const PROBLEMS_SHOWN = 50;

function refuseLostMeaning(usage: UnitUse[], context: FieldContext, next: UnitIndex): void {
  const problems = usage.flatMap((use): Problem[] => {
    const [was, now, parent] = [context.units().get(use.path), next.get(use.path), parentOf(use.path)];
    // Only the outermost unit is named, since its count includes those within it.
    if (!was || (parent !== TOP && !next.get(parent))) return [];
    const name = quoted(unitText(was, context.language));
    if (!now) {
      const message = `${name} is used by ${usersOf(use)}, so it cannot be deleted, moved or given another code.`;
      return [{ field: use.path, message }];
    }
    if (use.defaults.length === 0 || now.unit.active !== false) return [];
    const message = `${name} is used by ${usersOf({ ...use, records: 0 })}. Change that before you retire it.`;
    return [{ field: use.path, message }];
  });
  if (problems.length === 0) return;
  throw new FieldstoneError('refused', 'The units were not changed.', problems.slice(0, PROBLEMS_SHOWN));
}

/** A default that gives a name would be lost to a renaming, or to a second unit of that name. */
function withDefaultsAsPaths(entity: Entity, context: FieldContext): Entity {
  const fields = entity.fields.map((field) => {
    const path = defaultPathOf(field, context);
    return path === undefined ? field : { ...field, default: path };
  });
  return { ...entity, fields };
}

/** The entities whose search text can hold a unit's name: their own, a row's, or that in a linked record's title. */
function entitiesShowingUnits({ entities }: Profile): Set<string> {
  const keys = new Set(entities.filter((entity) => unitFieldsOf(entity).length > 0).map(({ key }) => key));
  for (const target of keys) {
    for (const { key, fields } of entities) {
      if (fields.some((field) => 'entity' in field && field.entity === target)) keys.add(key);
    }
  }
  return keys;
}

export interface UnitsToSave {
  profile: string;
  version: string;
  adminUnits: AdminUnits;
}

/** Publishes the profile with these units, and returns its new version. */
export function saveUnits(workspace: Workspace, wanted: UnitsToSave, origin: Origin): string {
  const { database, profiles } = workspace;
  const { adminUnits } = wanted;
  return workspace.publisher.atomically(() => {
    const { source, profile, version } = profiles.get(wanted.profile);
    if (version !== wanted.version) {
      throw new FieldstoneError(
        'conflict',
        'The profile has changed in the meantime, so this was not saved. Check the units as they are now, and try again.',
      );
    }
    if (isDeepStrictEqual(profile.adminUnits, adminUnits)) return version;

    const context = fieldContext(profile, workspace.settings.current.language);
    const usage = unitUsage(database, profile, context);
    const next = new UnitIndex(adminUnits.units);
    refuseLostMeaning(usage, context, next);
    const entities = source.entities.map((entity) => withDefaultsAsPaths(entity, context));
    profiles.publish(parseProfile({ ...source, entities, adminUnits }, 'The result'), origin);

    const published = profiles.get(profile.key);
    // Reindexing visits every record, and only a new name for a unit in use changes what finds one.
    const isRenamed = ({ path }: UnitUse): boolean =>
      !isDeepStrictEqual(context.units().get(path)?.unit.label, next.get(path)?.unit.label);
    if (usage.some(isRenamed)) {
      const stale = entitiesShowingUnits(profile);
      for (const model of published.models) if (stale.has(model.key)) workspace.records.reindex(model);
    }
    return published.version;
  });
}
