import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { onTestFinished } from 'vitest';
import { detailsSchema } from '../../../src-shared/bundles/details';
import { temporaryFolder } from '../../testing/registry';
import { Workspace } from '../../workspace/workspace';
import { detailsOf, exportBundle } from '../export-bundle';
import { importFile } from '../import-file';

export function emptyWorkspace() {
  const workspace = Workspace.create(temporaryFolder());
  onTestFinished(() => workspace.close());
  return workspace;
}

export async function bundleOf(workspace, details = {}, profile = 'Test') {
  await workspace.extensions.reload();
  const stored = workspace.profiles.get(profile);
  return exportBundle(workspace, stored, detailsSchema.parse({ ...detailsOf(workspace, stored), ...details }));
}

export async function take(workspace, bytes, options = {}) {
  return (await importFile(workspace, Buffer.from(bytes), 'test.fieldstone', { trust: true, ...options }))[0];
}

/** The bundle with some files added, replaced or, with null, taken out. */
export function altered(bytes, changes) {
  const files = Object.entries({ ...unzipSync(bytes), ...changes }).filter(([, content]) => content !== null);
  return zipSync(Object.fromEntries(files.map(([path, content]) => [path, Buffer.from(content)])));
}

export function recordsOf(workspace, entity = 'Thing', profile = 'Test') {
  return workspace.list.page(workspace.profiles.model(profile, entity), {}, 0, 500).toReversed();
}

/** Every row and every file, but for the log. */
export function stateOf({ database: { $client }, folder, settings }) {
  const tables = $client.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  const files = ['extensions', 'files', 'backups'].flatMap((part) =>
    readdirSync(join(folder, part), { recursive: true })
      .map((path) => join(folder, part, path))
      .filter((path) => statSync(path).isFile())
      .map((path) => [path, readFileSync(path, 'latin1')]),
  );
  return {
    files,
    settings: settings.current,
    rows: tables.map((name) => $client.prepare(`SELECT * FROM "${name}"`).all()),
  };
}
