import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inCheckout } from '../scripts/checkout.js';
import { temporaryFolder } from '../src-main/testing/registry';
import { PEOPLE, PEOPLE_RULES, writePeople } from './people';

const ROWS = 100_000;
const ROUNDS = 5;
const PROGRAM = inCheckout('bin', 'fieldstone.js');
const REPORT_MEMORY =
  "process.on('exit', () => require('node:fs').writeFileSync(process.env.PEAK_FILE, String(process.resourceUsage().maxRSS)))";

function timed(command, args, env = {}) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw error ?? new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

/** One whole process, into a new workspace. */
function fieldstone(folder, file, rows, rules = undefined) {
  const workspace = join(folder, 'workspace');
  const [profile, hook, peak] = ['profile.json', 'peak.cjs', 'peak.txt'].map((name) => join(folder, name));
  const run = (...args) =>
    timed(process.execPath, ['--require', hook, PROGRAM, '--workspace', workspace, ...args], { PEAK_FILE: peak });
  rmSync(workspace, { recursive: true, force: true });
  writeFileSync(profile, JSON.stringify(PEOPLE));
  writeFileSync(hook, REPORT_MEMORY);
  run('init');
  run('profile', 'import', profile);
  mkdirSync(join(workspace, 'extensions'), { recursive: true });
  if (rules) writeFileSync(join(workspace, 'extensions', 'rules.ts'), rules);
  const { seconds, stdout } = run('import', 'Test', 'Thing', file, '--json');
  expect(JSON.parse(stdout)).toMatchObject({ created: rows, unchecked: 0 });
  return { seconds, megabytes: Number(readFileSync(peak, 'utf8')) / 1024 };
}

const line = (name, seconds, rest) => console.log(`  ${name.padEnd(34)} ${seconds.toFixed(2).padStart(7)} s   ${rest}`);

it('imports 100,000 rows beside ogr2ogr, and then a million', () => {
  const folder = temporaryFolder();
  const [file, large, layer] = ['people.csv', 'million.csv', 'people.gpkg'].map((name) => join(folder, name));
  writePeople(file, ROWS);
  const programs = {
    'ogr2ogr -f GPKG (baseline)': () => (rmSync(layer, { force: true }), timed('ogr2ogr', ['-f', 'GPKG', layer, file])),
    'Fieldstone (target: 4)': () => fieldstone(folder, file, ROWS),
    'With an extension (target: 6)': () => fieldstone(folder, file, ROWS, PEOPLE_RULES),
  };
  // The programs take turns, so that a busy moment falls on all alike.
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(programs).map((run) => run().seconds));
  const medians = Object.keys(programs).map(
    (_name, index) => rounds.map((times) => times[index]).toSorted((a, b) => a - b)[ROUNDS >> 1],
  );
  console.log(`\nImporting ${ROWS.toLocaleString('en')} rows of nine columns`);
  Object.keys(programs).forEach((name, index) =>
    line(name, medians[index], `ratio ${(medians[index] / medians[0]).toFixed(2)}`),
  );

  writePeople(large, 10 * ROWS);
  const { seconds, megabytes } = fieldstone(folder, large, 10 * ROWS);
  line(
    'Ten times the rows',
    seconds,
    `${(seconds / medians[1]).toFixed(1)} times as long, ${megabytes.toFixed(0)} MB at the peak (target: 500)`,
  );
});
