import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { aboutSchema, type BundleDetails, detailsSchema } from '../../src-shared/bundles/details';
import { FieldstoneError } from '../../src-shared/errors';
import { labelIn } from '../../src-shared/profile/label';
import { findNamed } from '../../src-shared/profile/names';
import { TemplateStore } from '../documents/template-store';
import type { ExtensionModule } from '../extensions/extension-module';
import type { StoredProfile } from '../profiles/profile-store';
import type { Workspace } from '../workspace/workspace';
import type { Files } from './archive';
import { writeBundle } from './bundle';
import { checkConditions } from './conditions';
import { exportRecords } from './export-records';
import { compileScripts } from './scripts';

/** What the profile was last exported or imported with, less the records and entities that have gone since. */
export function detailsOf(
  { bundles, settings, records }: Workspace,
  { key, label, models }: StoredProfile,
  author = settings.current.author,
): BundleDetails {
  const { language } = settings.current;
  const details = bundles.of(key)?.details;
  if (!details) return detailsSchema.parse({ name: labelIn(label, language).slice(0, 200), author, version: '1.0.0' });
  const chosen = details.records.flatMap(({ entity, ids }) => {
    const model = findNamed(models, entity);
    if (!model) return [];
    const present = ids?.filter((id) => records.find(model, id));
    return present?.length === 0 ? [] : [{ entity: model.key, ...(present && { ids: present }) }];
  });
  return { ...details, records: chosen };
}

/** The modules that are switched on and have rules or fields for a profile. The extensions must be ready. */
export function sharedModules({ extensions, profiles }: Workspace, profile: string): ExtensionModule[] {
  const all = profiles.all();
  return extensions.modules.filter(
    (module) => module.state !== 'off' && module.profiles.some((name) => findNamed(all, name)?.key === profile),
  );
}

async function extensionFiles(workspace: Workspace, profile: string): Promise<Files> {
  await workspace.extensions.ready();
  const files: Files = new Map();
  for (const { file, state, compiled, error } of sharedModules(workspace, profile)) {
    if (state !== 'on' || !compiled)
      throw new FieldstoneError(
        'refused',
        `The extension ${file} does not run. Mend it, or switch it off to leave it out. ${error ?? ''}`,
      );
    for (const path of compiled.files) files.set(path, await readFile(join(workspace.extensions.path, path)));
  }
  return files;
}

/** A profile with all that belongs to it, as the bytes of a bundle. The details are remembered for the next time. */
export async function exportBundle(
  workspace: Workspace,
  { key, source, models }: StoredProfile,
  details: BundleDetails,
): Promise<Buffer> {
  const { views, settings, bundles } = workspace;
  const scripts = { beforeImport: details.beforeImport, afterImport: details.afterImport };
  checkConditions(details, source, 'The manifest');
  await compileScripts(scripts);
  const columns = models.flatMap((model) => {
    const fields = settings.current.columns[`${key}/${model.key}`];
    return fields ? [{ entity: model.key, fields }] : [];
  });
  const bytes = writeBundle({
    about: aboutSchema.strip().parse(details),
    profile: source,
    views: models.flatMap((model) =>
      views.of(model).map(({ name, definition }) => ({ entity: model.key, name, definition })),
    ),
    settings: { columns },
    scripts,
    extensions: await extensionFiles(workspace, key),
    templates: new TemplateStore(workspace).of(key),
    ...(await exportRecords(workspace, key, details)),
  });
  bundles.exported(key, details);
  return bytes;
}
