import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inCheckout } from '../scripts/checkout.js';
import { PEOPLE, writePeople } from './people';
import { fieldstoneIn } from './processes';

const KEPT = join(tmpdir(), 'fieldstone-bench');

/** What a kept workspace would be wrong after a change of. */
function sourcesDigest() {
  const migrations = readdirSync(inCheckout('src-main/store/migrations')).filter((name) => name.endsWith('.sql'));
  const files = [
    ...migrations.map((name) => `src-main/store/migrations/${name}`),
    'src-main/search/page-format.ts',
    'bench/people.ts',
  ];
  return files.reduce((hash, file) => hash.update(readFileSync(inCheckout(file))), createHash('sha256')).digest('hex');
}

const run = (folder, ...args) => fieldstoneIn(join(folder, 'workspace'), ...args);

/** Else the app would make the day's backup in the midst of a measurement. */
const backedUp = (folder) => (run(folder, 'backup', '--daily'), folder);

/** Makes `workspace` in a folder, with this many invented people from `people.csv` beside it. */
export function makePeopleWorkspace(folder, count) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'profile.json'), JSON.stringify(PEOPLE));
  writePeople(join(folder, 'people.csv'), count);
  run(folder, 'init');
  run(folder, 'profile', 'import', join(folder, 'profile.json'));
  run(folder, 'import', 'Test', 'Thing', join(folder, 'people.csv'));
  return backedUp(folder);
}

/** The same, kept from run to run in the system's temporary folder. A million people take 1 GB there. */
export function keptPeopleWorkspace(count) {
  const folder = join(KEPT, String(count));
  const [stamp, digest] = [join(folder, 'sources'), sourcesDigest()];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return backedUp(folder);
  rmSync(folder, { recursive: true, force: true });
  makePeopleWorkspace(folder, count);
  writeFileSync(stamp, digest);
  return folder;
}
