import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { fieldstone } from './program';

/** Makes the sample workspace once. Each test gets a copy. */
export default function makeSamples() {
  const folder = mkdtempSync(join(tmpdir(), 'fieldstone-samples-'));
  const workspace = join(folder, 'Samples');
  const { status, stderr } = fieldstone(['init', '--samples', '--workspace', workspace]);
  if (status !== 0) throw new Error(stderr);
  // A workspace that knows where it was made would carry on as another device in each copy.
  new Database(join(workspace, 'fieldstone.db')).exec(`DELETE FROM properties WHERE key = 'home'`).close();
  process.env.SAMPLE_WORKSPACE = workspace;
  return () => rmSync(folder, { recursive: true });
}
