import { BUNDLE_EXTENSION } from '../../src-shared/bundles/details';
import type { ProfileImport } from '../../src-shared/operations/profiles';
import { checkProfileFileSize, readProfileFile } from '../profiles/profile-file';
import type { Workspace } from '../workspace/workspace';
import { isArchive } from './archive';
import { importBundle, type ImportOptions } from './import-bundle';

/** Imports a bundle, a profile or an STDM configuration. */
export async function importFile(
  workspace: Workspace,
  bytes: Buffer,
  fileName: string,
  options: ImportOptions = {},
): Promise<ProfileImport[]> {
  checkProfileFileSize(bytes.length, fileName);
  const looksLikeText = /^\s*[{<]/.test(bytes.toString('utf8', 0, 100));
  const isBundle = isArchive(bytes) || (fileName.toLowerCase().endsWith(BUNDLE_EXTENSION) && !looksLikeText);
  const reports = isBundle
    ? [await importBundle(workspace, bytes, fileName, options)]
    : workspace.importProfiles(readProfileFile(bytes, fileName), options);
  // A module may have been waiting for this profile, to declare its fields.
  await workspace.extensions.ready();
  return reports;
}
