import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fieldstone } from './program';

/** Makes the sample workspace once. Each test gets a copy. */
export default function makeSamples() {
  const folder = mkdtempSync(join(tmpdir(), 'fieldstone-samples-'));
  const { status, stderr } = fieldstone(['init', '--samples', '--workspace', join(folder, 'Samples')]);
  if (status !== 0) throw new Error(stderr);
  process.env.SAMPLE_WORKSPACE = join(folder, 'Samples');
  return () => rmSync(folder, { recursive: true });
}
