import type { BundleReference } from '../../src-shared/bundles/details';
import { compileExpression } from '../../src-shared/expressions/compile';
import { toBoolean } from '../../src-shared/expressions/convert';
import type { AdminUnit } from '../../src-shared/profile/admin-units';
import { findNamed } from '../../src-shared/profile/names';
import { activeFields, isActive } from '../../src-shared/profile/profile';
import { counted, quoted } from '../../src-shared/text/wording';
import type { StoredProfile } from '../profiles/profile-store';
import type { Workspace } from '../workspace/workspace';
import { plainScope, recordScope } from './record-scope';

export interface Resolved {
  /** By the reference's name: a record's id, or else a key or a code. */
  found: Map<string, string>;
  unmet: string[];
}

/** Each unit under the codes that lead to it, as `KE/01/004`. */
function unitPaths(units: AdminUnit[], above = ''): string[] {
  return units
    .filter(isActive)
    .flatMap(({ code, units: below = [] }) => [above + code, ...unitPaths(below, `${above}${code}/`)]);
}

function findRecords(
  { list, records }: Workspace,
  stored: StoredProfile,
  { within = '', key = '', where }: BundleReference,
): string[] {
  const model = findNamed(stored.models, within);
  if (!model) return [];
  if (where) {
    const [test, outer] = [compileExpression(where), plainScope(stored, () => null)];
    return list
      .page(model, {}, 0, Number.MAX_SAFE_INTEGER)
      .filter(({ values }) => toBoolean(test.evaluate(recordScope(model, values, outer))))
      .map(({ id }) => id);
  }
  if (records.find(model, key)?.deleted === false) return [key];
  return model.context.directory?.findRecords({ entity: model.key }, key) ?? [];
}

function matchesOf(workspace: Workspace, reference: BundleReference, ownProfile: string): string[] {
  const { kind, within = '', key = '' } = reference;
  const stored = findNamed(workspace.profiles.all(), kind === 'profile' ? key : reference.profile || ownProfile);
  if (!stored) return [];
  const { models, profile } = stored;
  const one = (found: { key: string } | undefined): string[] => (found ? [found.key] : []);
  switch (kind) {
    case 'profile':
      return [stored.key];
    case 'entity':
      return one(findNamed(models, key));
    case 'lookup':
      return one(findNamed(profile.lookups, key));
    case 'field': {
      const model = findNamed(models, within);
      return one(model && findNamed(activeFields(model.entity), key));
    }
    case 'option': {
      const options = findNamed(profile.lookups, within)?.options.filter(isActive) ?? [];
      return one(
        findNamed(
          options.map(({ code, label }) => ({ key: code, label })),
          key,
        ),
      );
    }
    case 'unit':
      return unitPaths(profile.adminUnits?.units ?? []).filter((path) => path === key);
    case 'record':
      return findRecords(workspace, stored, reference);
  }
}

/** Looks for what a bundle needs in the workspace as it stands. Each reference must find exactly one thing. */
export function resolveReferences(workspace: Workspace, references: BundleReference[], ownProfile: string): Resolved {
  const resolved: Resolved = { found: new Map(), unmet: [] };
  for (const reference of references) {
    const { name, kind, profile, within, key = '', where, message } = reference;
    const matches = matchesOf(workspace, reference, ownProfile);
    const [match] = matches;
    if (match !== undefined && matches.length === 1) {
      resolved.found.set(name, match);
      continue;
    }
    const place = kind === 'profile' ? '' : ` in ${[profile || ownProfile, within].filter(Boolean).join(' › ')}`;
    const wanted = where ? `one record${place} for which ${where} holds` : `the ${kind} ${quoted(key)}${place}`;
    const outcome = match === undefined ? 'this workspace has none' : `${counted(matches.length, 'record')} match`;
    resolved.unmet.push(message ?? `The bundle needs ${wanted}, and ${outcome}.`);
  }
  return resolved;
}
