import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { expect, it } from 'vitest';
import { sizeText } from '../src-shared/text/size';
import { FileStore } from '../src-main/attachments/file-store';
import { checkAtStart } from '../src-main/backups/damage';
import { temporaryFolder } from '../src-main/testing/registry';
import { Application } from '../src-main/workspace/application';
import { UserFolder } from '../src-main/workspace/user-folder';
import { PEOPLE, writePeople } from './people';

const RECORDS = 1_000_000;
const PHOTOS = 1000;
const PHOTO_BYTES = 2 * 2 ** 20;

/** Makes a process print what it has used as it ends. */
const USAGE = "data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))";

function fieldstone(folder, args, env = {}) {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', USAGE, 'bin/fieldstone.js', '--workspace', folder, ...args],
    {
      encoding: 'utf8',
      env: { ...process.env, ...env },
    },
  );
  expect(status, stderr).toBe(0);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
  return {
    seconds: (performance.now() - start) / 1000,
    cpu: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
  };
}

function filled(home, name, count) {
  const [folder, profile, people] = [name, 'profile.json', 'people.csv'].map((each) => join(home, each));
  writeFileSync(profile, JSON.stringify(PEOPLE));
  writePeople(people, count);
  for (const args of [['init'], ['profile', 'import', profile]]) fieldstone(folder, args);
  return { folder, importing: fieldstone(folder, ['import', 'Test', 'Thing', people]) };
}

function startCheckOf(folder) {
  const times = Array.from({ length: 9 }, () => {
    const start = performance.now();
    checkAtStart(folder);
    return performance.now() - start;
  });
  return times.toSorted((a, b) => a - b)[4].toFixed(1);
}

async function longestStall(folder, home) {
  const app = new Application({ folder, user: new UserFolder(home), desktop: {}, jobScript: './out/main/job.cjs' });
  app.daily.stop();
  await app.workspace.extensions.ready();
  const delay = monitorEventLoopDelay({ resolution: 5 });
  delay.enable();
  const reply = await app.runJob('backups.daily', { job: crypto.randomUUID() }, app.workspace.origin('form'));
  delay.disable();
  await app.close();
  expect(reply).toEqual({ data: null });
  return (delay.max / 1e6).toFixed(0);
}

it('backs up, restores and verifies a large workspace in little memory', { timeout: 3_600_000 }, async () => {
  const home = temporaryFolder();
  const small = filled(home, 'small', 100);
  const { folder, importing } = filled(home, 'large', RECORDS);
  const files = new FileStore(join(folder, 'files'));
  for (let count = 0; count < PHOTOS; count += 1) await files.add(randomBytes(PHOTO_BYTES));
  const database = sizeText(statSync(join(folder, 'fieldstone.db')).size);
  console.log(
    `\n${RECORDS.toLocaleString('en')} records in ${database}, and ${sizeText(PHOTOS * PHOTO_BYTES)} of attachments`,
  );
  const show = (name, { seconds, cpu, megabytes }, note = '') =>
    console.log(
      `  ${name.padEnd(22)} ${seconds.toFixed(1)} s, ${cpu.toFixed(1)} s of CPU (${(cpu / importing.cpu).toFixed(2)}× the import), ${megabytes.toFixed(0)} MB ${note}`,
    );
  show('Importing the records', importing);
  const [path, restored] = [join(home, 'large.fsbackup'), join(home, 'restored')];
  for (const [kind, env] of Object.entries({ plain: {}, encrypted: { FIELDSTONE_PASSPHRASE: 'for a benchmark' } })) {
    show(`Backup, ${kind}`, fieldstone(folder, ['backup', path], env), `→ ${sizeText(statSync(path).size)}`);
    show(`Restore, ${kind}`, fieldstone(restored, ['restore', path], env));
    rmSync(restored, { recursive: true });
  }
  show('Verify', fieldstone(folder, ['verify']));
  console.log(`  The daily backup holds up the core for at most ${await longestStall(folder, home)} ms`);
  console.log(
    `  The check at start: ${startCheckOf(folder)} ms, against ${startCheckOf(small.folder)} ms with 100 records`,
  );
});
