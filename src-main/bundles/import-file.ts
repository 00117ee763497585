import { BUNDLE_EXTENSION } from '../../src-shared/bundles/details';
import type { ProfileImport } from '../../src-shared/operations/profiles';
import { withReview } from '../design/import-review';
import { checkProfileFileSize, type ReadProfile, readProfileFile } from '../profiles/profile-file';
import { isWorkbook } from '../profiles/xlsform/is-workbook';
import type { Workspace } from '../workspace/workspace';
import { isArchive } from './archive';
import { importBundle, type ImportOptions } from './import-bundle';

async function importProfiles(
  workspace: Workspace,
  incoming: ReadProfile[],
  options: ImportOptions,
): Promise<ProfileImport[]> {
  if (!options.dryRun) return workspace.importProfiles(incoming, options);
  const plan = workspace.planProfiles(incoming, options);
  return Promise.all(plan.map(({ report, profile }) => withReview(workspace, report, profile)));
}

/** Imports a bundle, a profile, an XLSForm or an STDM configuration. */
export async function importFile(
  workspace: Workspace,
  bytes: Buffer,
  fileName: string,
  options: ImportOptions = {},
): Promise<ProfileImport[]> {
  checkProfileFileSize(bytes.length, fileName);
  const looksLikeText = /^\s*[{<]/.test(bytes.toString('utf8', 0, 100));
  const isForm = isWorkbook(bytes, fileName);
  const isBundle =
    !isForm && (isArchive(bytes) || (fileName.toLowerCase().endsWith(BUNDLE_EXTENSION) && !looksLikeText));
  const read = async (): Promise<ReadProfile[]> =>
    isForm
      ? [(await import('../profiles/xlsform/read-xlsform')).readXlsForm(bytes, fileName, options.beside)]
      : readProfileFile(bytes, fileName);
  const reports = isBundle
    ? [await importBundle(workspace, bytes, fileName, options)]
    : await importProfiles(workspace, await read(), options);
  // A module may have been waiting for this profile, to declare its fields.
  await workspace.extensions.ready();
  return reports;
}
