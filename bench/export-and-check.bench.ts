import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { v7 as uuidv7 } from 'uuid';
import { expect, test } from 'vitest';
import { PROGRAM } from '../e2e/support/program';
import { inTransaction } from '../src-main/store/database';
import { field, lookup, TestRegistry } from '../src-main/testing/registry';

const SIZES = [100_000, 1_000_000];
const PLANTED_EVERY = 1000;
const MEMORY_LIMIT_MB = 500;
/** Ten times the records may take this many times as long. */
const GROWTH_LIMIT = 15;
const REPORT_USAGE = `data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))`;

const SYLLABLES = 'ba ke li mo nu sa te wi ro ju fa de gi ho pu ny'.split(' ');
const nameOf = (number) => [1, 16, 256].map((unit) => SYLLABLES[Math.floor(number / unit) % 16]).join('');

/** Invented people, of whom many share a name. Every thousandth is the one before, with another card and a slip. */
function* people(count) {
  let seed = 1;
  const random = (below) => Math.floor(((seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647) * below);
  let last;
  for (let index = 1; index <= count; index += 1) {
    const person = {
      first: nameOf(random(300)),
      last: nameOf(random(2000)),
      born: new Date(random(18_000) * 86_400_000).toISOString().slice(0, 10),
      phone: `+2547${10_000_000 + random(89_000_000)}`,
      sex: random(2) ? 'F' : 'M',
      rooms: random(9),
      income: random(900_000) / 100,
      owner: random(2) === 1,
    };
    last = index % PLANTED_EVERY === 0 ? { ...last, last: `${last.last}h` } : person;
    yield { ...last, card: `K${index}` };
  }
}

/** The rows go straight into the table, since only reading them is measured. */
function registryOf(count) {
  const types = { born: 'date', phone: 'phone', rooms: 'integer', income: 'decimal', owner: 'yes_no' };
  const registry = new TestRegistry({
    fields: [
      field('first'),
      field('last'),
      field('card', 'text', { unique: true }),
      field('sex', 'choice', { lookup: 'sexes' }),
      ...Object.entries(types).map(([key, type]) => field(key, type)),
    ],
    lookups: [lookup('sexes', 'F', 'M')],
  });
  const { database } = registry.workspace;
  const insert = database.$client.prepare(
    `INSERT INTO records (id, entity, data, version, last_change, updated_at, deleted)
    VALUES (?, ${registry.model().num}, ?, 'bench:1', 1, '2025-01-01T00:00:00.000Z', 0)`,
  );
  inTransaction(database, () => {
    for (const values of people(count)) insert.run(uuidv7(), JSON.stringify(values));
  });
  database.$client.pragma('wal_checkpoint(TRUNCATE)');
  return registry;
}

function run({ folder }, ...args) {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['--import', REPORT_USAGE, PROGRAM, '--workspace', folder, '--json', ...args],
    { encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  expect(status, stderr).toBe(0);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
  return { result: JSON.parse(stdout), seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

test('export and check grow linearly, in little memory', { timeout: 1_800_000 }, () => {
  const [small, large] = SIZES.map((count) => {
    const registry = registryOf(count);
    const runs = {};
    for (const format of ['csv', 'json', 'xlsx']) {
      runs[format] = run(registry, 'export', 'Test', 'Thing', join(registry.folder, `out.${format}`));
      expect(runs[format].result.records).toBe(count);
    }
    const check = run(registry, 'check');
    const slips = check.result.findings.filter(({ message }) => message.endsWith('Different: card.'));
    console.log(
      `${count} records: ${slips.length} planted duplicates found, and ${check.result.duplicate - slips.length} others`,
    );
    expect(slips).toHaveLength(count / PLANTED_EVERY);
    return { ...runs, check };
  });
  for (const [name, { seconds, megabytes }] of Object.entries(large)) {
    const growth = seconds / small[name].seconds;
    console.log(
      `${name}: ${small[name].seconds.toFixed(1)} s and ${seconds.toFixed(1)} s of CPU (${growth.toFixed(1)}×), ${Math.round(megabytes)} MB at most`,
    );
    expect.soft(growth).toBeLessThan(GROWTH_LIMIT);
    expect.soft(megabytes).toBeLessThan(MEMORY_LIMIT_MB);
  }
});
