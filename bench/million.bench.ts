import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { findBrowser } from '../scripts/find-browser.js';
import { temporaryFolder } from '../src-main/testing/registry';
import { median } from './figures';
import { keptPeopleWorkspace, makePeopleWorkspace } from './people-workspace';
import { RunningApp, THING } from './running-app';

const MILLION = 1_000_000;
const STARTS = 5;
const ROUNDS = 15;
/** The six that the list shows at first. */
const COLUMNS = ['national_id', 'first_name', 'last_name', 'gender', 'born', 'phone'];
const SYLLABLES = ['ka', 'mu', 'wa', 'ni', 'ro', 'se', 'ta', 'lo', 'be', 'ji', 'do', 'fa'];

let browser;
beforeAll(
  async () => void (browser = await chromium.launch({ executablePath: await findBrowser(), args: ['--disable-gpu'] })),
);
afterAll(() => browser.close());

const ms = (time) => `${time.toFixed(time < 100 ? 1 : 0).padStart(7)} ms`;
const compare = (name, small, large) =>
  console.log(`  ${name.padEnd(44)} ${ms(small)} ${ms(large)}   ratio ${(large / small).toFixed(2)}`);
const costs = (name, { seconds, stall, pageStall, megabytes }) =>
  console.log(
    `  ${name.padEnd(44)} ${seconds.toFixed(1).padStart(6)} s   core ${ms(stall)}   page ${ms(pageStall)}   ${megabytes.toFixed(0)} MB`,
  );

const list = (app, query, offset = 0) =>
  app.call('records.list', { ...THING, ...query, columns: COLUMNS, offset, limit: 200 });
const sorted = (field, descending = false) => ({ sort: { field, descending } });
const filtered = (field, operator, value, to = undefined) => ({ filters: [{ field, operator, value, to }] });
const nameOf = (round) => SYLLABLES[round % 12] + SYLLABLES[(5 * round + 1) % 11];
const nationalId = (round) => String(10_000_000 + (500 * round + 7) * 7919);

async function untilColumnsAreMade(folder) {
  const cache = join(folder, 'workspace', 'cache');
  const count = () => (existsSync(cache) ? readdirSync(cache).filter((name) => name.endsWith('.column')).length : 0);
  await expect.poll(count, { timeout: 500_000, interval: 200 }).toBeGreaterThan(COLUMNS.length);
}

async function openRecord(app, round) {
  const { data } = await list(app, { search: nationalId(round) });
  return app.call('forms.open', { ...THING, record: data.rows[0].id });
}

/** Every round asks for something that has not been asked before, where there is such a thing. */
const TASKS = {
  async 'Open a record'(app, round) {
    const opened = await openRecord(app, round);
    await app.call('forms.close', { form: opened.data.form });
    return opened;
  },
  async 'Save a record'(app, round) {
    const { form } = (await openRecord(app, round)).data;
    await app.call('forms.change', { form, edits: [{ key: 'last_name', input: `Name ${Date.now()}` }] });
    const saved = await app.call('forms.save', { form });
    expect(saved.data.status).toBe('saved');
    // The page fetches its list again, which must not fall into the next figure.
    await app.page.waitForTimeout(150);
    return saved;
  },
  'Search for an ID': (app, round) => list(app, { search: nationalId(round) }),
  'Search for a name': (app, round) => list(app, { search: nameOf(round) }),
  'Search for two names': (app, round) => list(app, { search: `${nameOf(round)} ${SYLLABLES[(round + 3) % 12]}` }),
  'Search for the start of every phone number': (app) => list(app, { search: '2547' }),
  'Sort by each column in turn': (app, round) => list(app, sorted(COLUMNS[round % 6], round % 12 >= 6)),
  'Filter by a choice': (app, round) => list(app, filtered('gender', 'any_of', [['F', 'M'][round % 2]])),
  'Filter by a span of dates': (app, round) =>
    list(app, filtered('born', 'between', `${1950 + round}-01-01`, `${1960 + round}-06-30`)),
  'Filter by a part of a name': (app, round) => list(app, filtered('last_name', 'contains', nameOf(round))),
  'Filter by a whole ID': (app, round) => list(app, filtered('national_id', 'equals', nationalId(round))),
  'Filter by a part of a phone number': (app, round) =>
    list(app, filtered('phone', 'contains', String(130 + 41 * round))),
  'Search, filter and sort at once': (app, round) =>
    list(app, {
      search: SYLLABLES[round % 12],
      ...filtered('born', 'at_least', `${1950 + round}-01-01`),
      ...sorted('last_name'),
    }),
  'Jump to the end': (app, _round, count) => list(app, {}, count - 100),
  'Jump to the end of a sorted list': (app, round, count) => list(app, sorted(COLUMNS[round % 6]), count - 100),
  'Jump to the middle': (app, round, count) => list(app, {}, count / 2 + round),
};

it('sorts the columns of a million records for the first time, and exports them', async () => {
  const folder = keptPeopleWorkspace(MILLION);
  rmSync(join(folder, 'workspace', 'cache'), { recursive: true, force: true });
  const app = await RunningApp.start(browser, folder);
  console.log(
    '\nLong work over a million records: its time, the longest stalls (target: 100 ms), and the memory (target: 300 MB)',
  );
  console.log(`  ${'The very first start, to a list'.padEnd(44)} ${(app.startMs / 1000).toFixed(1).padStart(6)} s`);
  costs('The very first sort by a column', await app.watch(() => list(app, sorted('phone'))));
  costs('The other columns, in the background', await app.watch(() => untilColumnsAreMade(folder)));
  costs(
    'The very first count of entries, for Home',
    await app.watch(() => app.call('review.entries', { profile: 'Test', since: '2000-01-01' })),
  );
  costs(
    'A chart of a choice',
    await app.watch(() => app.call('review.chart', { ...THING, field: 'gender', query: {} })),
  );
  costs(
    'An export as CSV',
    await app.watch(() => app.call('exports.records', { ...THING, format: 'csv', job: randomUUID() })),
  );
  await app.stop();
});

it('starts with a million records, beside a hundred', async () => {
  const folders = [100, MILLION].map(keptPeopleWorkspace);
  console.log(`\n${'Starting (target: 1.5)'.padEnd(46)} ${'100'.padStart(10)} ${'1,000,000'.padStart(10)}`);
  for (const [name, screen] of Object.entries({
    'To a list': {},
    'To Home, with its chart': { path: '/p/Test/~home', shows: '[aria-label*="The most is"]' },
  })) {
    const times = folders.map(() => []);
    for (let round = 0; round < STARTS; round += 1)
      for (const [index, folder] of folders.entries()) {
        const app = await RunningApp.start(browser, folder, screen);
        times[index].push(app.startMs);
        await app.stop();
      }
    compare(name, median(times[0]), median(times[1]));
  }
});

it('works in a million records, beside ten thousand', async () => {
  const counts = [10_000, MILLION];
  const apps = [];
  for (const folder of counts.map(keptPeopleWorkspace)) {
    apps.push(await RunningApp.start(browser, folder));
    await untilColumnsAreMade(folder);
  }
  console.log(
    `\n${'As the page waits for it (target: 3)'.padEnd(46)} ${'10,000'.padStart(10)} ${'1,000,000'.padStart(10)}`,
  );
  const all = await apps[1].watch(async () => {
    for (const [name, task] of Object.entries(TASKS)) {
      const times = apps.map(() => []);
      for (let round = 0; round < ROUNDS; round += 1)
        for (const [index, app] of apps.entries()) times[index].push((await task(app, round, counts[index])).ms);
      compare(name, median(times[0]), median(times[1]));
    }
    await apps[1].page.getByRole('grid').press('End');
    await apps[1].page.locator(`[aria-rowindex="${MILLION + 1}"]`).waitFor();
  });
  costs('All of that', all);
  for (const app of apps) await app.stop();
});

it('imports a million rows in the window', async () => {
  const file = join(keptPeopleWorkspace(MILLION), 'people.csv');
  const folder = makePeopleWorkspace(temporaryFolder(), 0);
  const app = await RunningApp.start(browser, folder, { path: '/p/Test/~import/Thing', shows: 'input[type=file]' });
  const { page } = app;
  console.log('\nImporting a million rows in the window (targets: 100 ms, and 500 MB)');
  const run = page.getByRole('button', { name: /^Import( [\d,]+ rows)?$/ }).and(page.locator(':enabled'));
  const preview = async () => {
    await page.locator('input[type=file]').setInputFiles(file);
    await page.getByRole('button', { name: 'Preview', exact: true }).click();
    await run.waitFor();
  };
  costs('Reading and previewing', await app.watch(preview));
  costs(
    'Importing',
    await app.watch(() => run.click().then(() => page.getByText('1,000,000 records created.').waitFor())),
  );
  await app.stop();
});
