import { version as appVersion } from '../../package.json';
import { compileExpression } from '../../src-shared/expressions/compile';
import { toBoolean } from '../../src-shared/expressions/convert';
import { type Answer, type Row, Rows, type Scope } from '../../src-shared/expressions/scope';
import type { EntityModel } from '../profiles/entity-model';
import type { Workspace } from '../workspace/workspace';
import type { Bundle } from './bundle';
import type { FACTS } from './conditions';
import { plainScope, rowsOf } from './record-scope';

/** The messages of the requirements that the workspace does not meet. `profile` is the key that the import writes to. */
export function unmetRequirements(
  workspace: Workspace,
  bundle: Bundle,
  profile: string,
  references: Map<string, string>,
): string[] {
  const { profiles, settings, extensions, bundles, list } = workspace;
  const stored = profiles.all().find(({ key }) => key === profile);
  const facts: Record<(typeof FACTS)[number], Answer> = {
    app_version: appVersion,
    workspace_name: settings.current.workspaceName,
    language: settings.current.language,
    profiles: profiles.all().map(({ key }) => key),
    extensions: extensions.modules.filter(({ state }) => state === 'on').map(({ file }) => file),
    installed_version: bundles.of(profile)?.details.version ?? null,
  };
  const known = new Map<string, Answer | Rows>([
    ...bundle.about.references.map(({ name }) => [name, references.get(name) ?? null] as const),
    ...Object.entries(facts),
  ]);
  const models = stored?.models ?? [];
  const recordsIn = (model: EntityModel): readonly Row[] =>
    rowsOf(model, list.page(model, {}, 0, Number.MAX_SAFE_INTEGER), scope).rows;
  // Entities read as a form's child records do: an entity's key gives its records, and a field's key its answers in them.
  const recordsOf = (name: string): Rows => {
    const entity = models.find(({ key }) => key === name);
    if (entity) return new Rows(recordsIn(entity));
    const rows = models.filter(({ fields }) => fields.has(name)).flatMap(recordsIn);
    return new Rows(rows.map((row) => ({ ...row, answer: row.scope.field(name) as Answer })));
  };
  const scope: Scope = plainScope(stored, (name) => {
    if (!known.has(name)) known.set(name, recordsOf(name));
    return known.get(name) ?? null;
  });
  return bundle.about.requirements
    .filter(({ test }) => !toBoolean(compileExpression(test).evaluate(scope)))
    .map(({ message }) => message);
}
