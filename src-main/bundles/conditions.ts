import { type BundleAbout, needsHolder } from '../../src-shared/bundles/details';
import { FieldstoneError, type Problem } from '../../src-shared/errors';
import { compileExpression, ExpressionError } from '../../src-shared/expressions/compile';
import { inlineGroups } from '../../src-shared/profile/groups';
import type { Profile } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import { fullVersion } from './manifest';

/** What a requirement can read of the workspace, besides the profile's entities and the bundle's references. */
export const FACTS = [
  'app_version',
  'workspace_name',
  'language',
  'profiles',
  'extensions',
  'installed_version',
] as const;

function mistakeIn(source: string, isKnown: (name: string) => boolean): string | undefined {
  try {
    const unknown = compileExpression(source).references.find(({ name }) => !isKnown(name));
    return unknown && `Nothing is called ${quoted(unknown.name)}`;
  } catch (error) {
    if (error instanceof ExpressionError) return error.message;
    throw error;
  }
}

/** Refuses requirements and references that could be met nowhere, so that their author hears of it first. */
export function checkConditions(
  { minAppVersion, requirements, references }: BundleAbout,
  profile: Profile,
  source: string,
): void {
  const problems: Problem[] = [];
  const note = (field: string, message: string | false | undefined): void => {
    if (message) problems.push({ field, message });
  };
  note('Oldest app version', minAppVersion !== '' && !fullVersion(minAppVersion) && 'Write it like 1.2.0');
  const known = new Set([
    ...FACTS,
    ...references.map(({ name }) => name),
    ...inlineGroups(profile).entities.flatMap(({ key, fields }) => [key, ...fields.map((field) => field.key)]),
  ]);
  requirements.forEach(({ test }, index) =>
    note(
      `Requirement ${index + 1}`,
      mistakeIn(test, (name) => known.has(name)),
    ),
  );
  references.forEach(({ name, kind, within, key, where }, index) => {
    const place = `Reference ${quoted(name)}`;
    note(place, references.findIndex((each) => each.name === name) < index && 'Another reference has this name');
    note(place, needsHolder(kind) && !within && `Say which ${kind === 'option' ? 'lookup' : 'entity'} it is within`);
    note(place, !key === !where && 'Give either a key or an expression');
    if (where)
      note(place, kind === 'record' ? mistakeIn(where, () => true) : 'Only a record is found by an expression');
  });
  if (problems.length > 0) throw new FieldstoneError('bad_file', `${source} is not valid.`, problems);
}
