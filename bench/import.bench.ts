import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PROGRAM } from '../e2e/support/program';
import { temporaryFolder } from '../src-main/testing/registry';
import { line, median } from './figures';
import { PEOPLE, PEOPLE_RULES, writePeople } from './people';
import { timed } from './processes';

const ROWS = 100_000;
const ROUNDS = 5;
const REPORT_MEMORY =
  "process.on('exit', () => require('node:fs').writeFileSync(process.env.PEAK_FILE, String(process.resourceUsage().maxRSS)))";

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
  const medians = Object.keys(programs).map((_name, index) => median(rounds.map((times) => times[index])));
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
