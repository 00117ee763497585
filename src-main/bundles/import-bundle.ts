import type { BundleDetails } from '../../src-shared/bundles/details';
import { FieldstoneError } from '../../src-shared/errors';
import type { ProfileImport } from '../../src-shared/operations/profiles';
import { withReview } from '../design/import-review';
import { TemplateStore } from '../documents/template-store';
import { ExtensionError } from '../extensions/extension-error';
import { describePlace } from '../extensions/extension-module';
import { fullMessageOf, RecordWriter } from '../extensions/record-writer';
import type { FormRunner } from '../forms/form-runner';
import type { Origin } from '../store/change-log';
import type { Workspace } from '../workspace/workspace';
import { type Bundle, type BundledRecord, readBundle } from './bundle';
import { type BundlePlan, planBundle } from './bundle-plan';
import { importRecords } from './import-records';
import { prepareScripts, type RunScript } from './scripts';
import { StagedExtensions } from './staged-extensions';

export interface ImportOptions {
  existing?: 'update' | 'copy';
  dryRun?: boolean;
  trust?: boolean;
  /** Gives a file that an XLSForm names. */
  beside?: (name: string) => Uint8Array | undefined;
  /** The default is the owner of the folder. */
  origin?: Origin;
}

function refuseUnmet({ report }: BundlePlan, fileName: string): void {
  const details = (report.bundle?.unmet ?? []).map((message) => ({ field: null, message }));
  if (details.length > 0)
    throw new FieldstoneError(
      'refused',
      `This workspace does not meet the requirements of ${fileName}. Nothing was imported.`,
      details,
    );
}

function refuseCode({ report }: BundlePlan, fileName: string): void {
  const details = (report.bundle?.code ?? []).map(({ path }) => ({ field: null, message: path }));
  if (details.length === 0) return;
  throw new FieldstoneError(
    'refused',
    `${fileName} holds code, which runs only if you trust it. Read the code with --dry-run, and accept it with --trust. Nothing was imported.`,
    details,
  );
}

function choiceOf(records: BundledRecord[]): BundleDetails['records'] {
  return [...new Set(records.map(({ entity }) => entity))].map((entity) => ({
    entity,
    ids: records.filter((record) => record.entity === entity).map(({ id }) => id),
  }));
}

function declareFields(
  { declaredFields }: Workspace,
  staged: StagedExtensions,
  profile: string,
  runner: FormRunner,
): void {
  for (const declared of declaredFields.among(staged.folder.modules)) {
    if (declared.profile !== profile || !staged.modules.includes(declared.module)) continue;
    try {
      declaredFields.apply(declared, runner);
    } catch (error) {
      const place = (error instanceof ExtensionError && error.place) || { file: declared.module.file };
      throw new FieldstoneError(
        'refused',
        `An extension's fields could not be applied, so nothing was imported (${describePlace(place)}): ${fullMessageOf(error)}`,
      );
    }
  }
}

/** Every write to the database. Call it in one transaction. */
function write(
  workspace: Workspace,
  bundle: Bundle,
  plan: BundlePlan,
  staged: StagedExtensions,
  runScript: RunScript,
  origin: Origin,
): void {
  const { profiles, publisher, views, bundles, settings } = workspace;
  const { key, outcome } = plan.report;
  const runner = workspace.runner.under(staged.folder);
  const context = {
    references: Object.fromEntries(plan.references),
    isUpdate: outcome !== 'added',
    previousVersion: bundles.of(key)?.details.version ?? null,
  };
  // The first script meets the profile as it was, and so the extensions that were written for that.
  if (!plan.isRepeat) runScript('beforeImport', new RecordWriter(workspace, key, workspace.runner, origin), context);
  if (plan.profile) publisher.publish(plan.profile, origin);
  // Migrations go before the bundle's records, which have been through them where they came from.
  declareFields(workspace, staged, key, runner);
  importRecords(workspace, runner, key, bundle.profile, plan.records, origin);
  for (const { entity, name, definition } of plan.views) views.save(profiles.model(key, entity), name, definition);
  for (const template of plan.templates) new TemplateStore(workspace).save(key, template, origin);
  if (Object.keys(plan.columns).length > 0)
    settings.update({ columns: { ...settings.reload().columns, ...plan.columns } });
  if (!plan.isRepeat) runScript('afterImport', new RecordWriter(workspace, key, runner, origin), context);
  bundles.imported({
    profile: key,
    details: { ...bundle.about, ...bundle.scripts, records: choiceOf(plan.allRecords) },
    digest: plan.digest,
    installed: [...plan.extensions.files.keys()],
  });
}

/** Takes in all of a bundle, or none of it. */
export async function importBundle(
  workspace: Workspace,
  bytes: Buffer,
  fileName: string,
  { existing = 'update', dryRun = false, trust = false, origin = workspace.origin('import') }: ImportOptions,
): Promise<ProfileImport> {
  const { extensions, files, publisher, settings } = workspace;
  const { bundle, notes } = await readBundle(bytes, fileName);
  await extensions.reload();
  await extensions.ready();
  const first = planBundle(workspace, bundle, notes, existing);
  if (dryRun) return withReview(workspace, first.report, first.profile);
  refuseUnmet(first, fileName);
  if (!trust) refuseCode(first, fileName);
  if (first.isRepeat && first.report.outcome === 'unchanged') return first.report;

  const staged = new StagedExtensions(workspace, first.extensions);
  const attached: string[] = [];
  try {
    await staged.load();
    const runScript = await prepareScripts(bundle.scripts, extensions.parts);
    // The rules check that a record's files are there, so these go first, and are taken away again on a failure.
    for (const [hash, content] of first.records.length > 0 ? bundle.attachments : [])
      if (!files.has(hash)) attached.push(await files.add(content));
    publisher.atomically(() => {
      // Others could write while the sandboxes were being made.
      const plan = planBundle(workspace, bundle, notes, existing);
      refuseUnmet(plan, fileName);
      if (JSON.stringify(plan.report) !== JSON.stringify(first.report))
        throw new FieldstoneError(
          'conflict',
          'The workspace changed during the import, so nothing was imported. Try again.',
        );
      write(workspace, bundle, plan, staged, runScript, origin);
    });
    // The committed records hold these now.
    attached.length = 0;
    staged.install();
  } catch (error) {
    settings.reload();
    for (const hash of attached) await files.remove(hash);
    throw error;
  } finally {
    staged.discard();
  }
  await extensions.reload();
  return first.report;
}
