import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { suitableNode } from '../bin/runtime.js';
import { fail, inCheckout, run } from './checkout.js';

const FOLDERS = ['src-main', 'src-renderer', 'src-shared', 'bin', 'build', 'profiles', 'extensions'];
const STAMP = inCheckout('out', '.sources');

/** @returns {string} a digest of all that goes into a build */
function sourcesDigest() {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(inCheckout(folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => !name.endsWith('.test.ts') && (folder !== 'extensions' || name.startsWith('example-')))
      .map((name) => inCheckout(folder, name)),
  );
  const hash = createHash('sha256');
  for (const path of [...files.sort(), inCheckout('package-lock.json'), inCheckout('electron.vite.config.ts')]) {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

const digest = sourcesDigest();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== digest) {
  console.error('Building Fieldstone…');
  rmSync(STAMP, { force: true });
  const builder = inCheckout('node_modules', 'electron-vite', 'bin', 'electron-vite.js');
  if (!run(suitableNode(), [builder, 'build', '--logLevel', 'warn'])) fail('The build failed.');
  writeFileSync(STAMP, digest);
}
