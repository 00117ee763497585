import { isDeepStrictEqual } from 'node:util';
import { FieldstoneError } from '../../src-shared/errors';
import type { ProfileImport } from '../../src-shared/operations/profiles';
import type { ImportNote } from '../../src-shared/profile/import-note';
import { labelIn } from '../../src-shared/profile/label';
import { comparableName } from '../../src-shared/profile/names';
import type { Profile } from '../../src-shared/profile/profile';
import { counted, quoted } from '../../src-shared/text/wording';
import { TemplateStore } from '../documents/template-store';
import { planImport } from '../profiles/import-plan';
import type { Workspace } from '../workspace/workspace';
import { type Bundle, type BundledRecord, codeOf, digestOf } from './bundle';
import { type ExtensionPlan, planExtensions } from './extension-plan';
import { localise } from './localise';
import { portableValues } from './portable-values';
import { resolveReferences } from './references';
import { unmetRequirements } from './requirements';

/** What of a bundle's contents differs from one profile of the workspace. */
interface Contents {
  /** This very bundle was imported last, so its records have gone in and its scripts have run. */
  isRepeat: boolean;
  extensions: ExtensionPlan;
  views: Bundle['views'];
  columns: Record<string, string[]>;
  templates: Bundle['templates'];
  records: BundledRecord[];
  /** All of the bundle's records, also those that are here already. */
  allRecords: BundledRecord[];
  changes: string[];
  /** Some of it takes the place of something that is there. */
  replaces: boolean;
}

export interface BundlePlan extends Contents {
  /** The version to publish, unless the stored one stays. */
  profile: Profile | null;
  digest: string;
  references: Map<string, string>;
  report: ProfileImport;
}

function compare(
  workspace: Workspace,
  bundle: Bundle,
  digest: string,
  key: string,
  references: Map<string, string>,
): Contents {
  const { profiles, bundles, settings } = workspace;
  const isRepeat = bundles.of(key)?.digest === digest;
  const local = localise(bundle, references, comparableName(key) === comparableName(bundle.profile.key) ? null : key);
  const models = profiles.all().find((each) => each.key === key)?.models ?? [];
  const modelOf = (entity: string): (typeof models)[number] | undefined => models.find((model) => model.key === entity);
  const labelOf = (entity: string): string =>
    labelIn(bundle.profile.entities.find((each) => each.key === entity)?.label, settings.current.language);
  const tally = new Map<string, number>();
  const changes: string[] = [];
  const extensions = planExtensions(workspace, bundle, key);
  let replaces = extensions.replaced.length + extensions.removed.length > 0;
  /** The verb for an item that differs from what is there, or null. */
  const verbFor = (present: unknown, incoming: unknown): string | null => {
    if (isDeepStrictEqual(present, incoming)) return null;
    replaces ||= present !== undefined;
    return present === undefined ? 'Adds' : 'Replaces';
  };
  const differs = (present: unknown, incoming: unknown, what: string): boolean => {
    const verb = verbFor(present, incoming);
    if (verb) changes.push(`${verb} ${what}`);
    return verb !== null;
  };

  changes.push(
    ...extensions.added.map((path) => `Adds the extension file ${path}`),
    ...extensions.replaced.map((path) => `Replaces the extension file ${path}, and keeps the present one in backups`),
    ...extensions.removed.map((path) => `Moves the extension file ${path} to backups`),
  );
  const views = local.views.filter(({ entity, name, definition }) => {
    const model = modelOf(entity);
    const present = model && workspace.views.of(model).find((view) => view.name === name);
    return differs(present?.definition, definition, `the view ${quoted(name)} of ${labelOf(entity)}`);
  });
  const columns = bundle.settings.columns
    .map(({ entity, fields }) => ({ id: `${key}/${entity}`, entity, fields }))
    .filter(({ id, entity, fields }) =>
      differs(settings.current.columns[id], fields, `the list columns of ${labelOf(entity)}`),
    );
  const templates = bundle.templates.filter((template) =>
    differs(
      new TemplateStore(workspace).find(key, template.key),
      template,
      `the document template ${quoted(template.label)}`,
    ),
  );
  const records = (isRepeat ? [] : local.records).filter(({ entity, id, values }) => {
    const model = modelOf(entity);
    const record = model && workspace.records.find(model, id);
    const verb = verbFor(record && !record.deleted && portableValues(workspace, model, record.values), values);
    if (verb) tally.set(`${verb} ${entity}`, (tally.get(`${verb} ${entity}`) ?? 0) + 1);
    return verb !== null;
  });
  for (const [what, count] of tally) {
    const [verb, entity = ''] = what.split(' ');
    changes.push(`${verb} ${counted(count, `${labelOf(entity)} record`)}`);
  }
  if (!isRepeat && bundle.scripts.beforeImport.trim()) changes.push('Runs a script before the import');
  if (!isRepeat && bundle.scripts.afterImport.trim()) changes.push('Runs a script after the import');
  return {
    isRepeat,
    extensions,
    views,
    columns: Object.fromEntries(columns.map(({ id, fields }) => [id, fields])),
    templates,
    records,
    allRecords: local.records,
    changes,
    replaces,
  };
}

/** Decides all that an import does. It writes nothing, and runs none of the bundle's code. The extensions must be ready. */
export function planBundle(
  workspace: Workspace,
  bundle: Bundle,
  notes: ImportNote[],
  existing: 'update' | 'copy',
): BundlePlan {
  const { name, author, comment, version, references } = bundle.about;
  const digest = digestOf(bundle);
  const { found, unmet: missing } = resolveReferences(workspace, references, bundle.profile.key);
  const contentsFor = (key: string): Contents => compare(workspace, bundle, digest, key, found);
  const alters = ({ key }: Profile): boolean => {
    const { changes, replaces, isRepeat } = contentsFor(key);
    return isRepeat ? replaces : changes.length > 0;
  };
  const stored = workspace.profiles.all().map(({ source }) => source);
  const [planned] = planImport(
    [{ profile: bundle.profile, notes }],
    stored,
    existing,
    workspace.settings.current.language,
    alters,
  );
  if (!planned) throw new FieldstoneError('internal', 'The import has no plan.');
  const { key, outcome } = planned.report;
  const contents = contentsFor(key);
  const { changes, isRepeat, extensions } = contents;
  const isSame = outcome === 'unchanged' && changes.length === 0;
  // What the first import wrote may well break a requirement, such as that there be no records yet.
  const unmet = isSame && isRepeat ? [] : [...missing, ...unmetRequirements(workspace, bundle, key, found)];
  const switchedOff = [...extensions.files.keys()]
    .filter((path) => !workspace.extensions.parts.switches.isOn(path))
    .map((place) => ({ place, message: 'This extension is switched off in this workspace, and stays so.' }));
  return {
    ...contents,
    profile: outcome === 'unchanged' ? null : planned.profile,
    digest,
    references: found,
    report: {
      ...planned.report,
      outcome: outcome === 'unchanged' && !isSame ? 'updated' : outcome,
      notes: [...notes, ...switchedOff],
      bundle: { name, author, comment, version, changes, unmet, code: codeOf(bundle) },
    },
  };
}
