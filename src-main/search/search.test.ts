import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { field, temporaryFolder, TestRegistry } from '../testing/registry';
import { openDatabase } from '../store/database';
import { searchIndexFaults } from './faults';
import { searchMarks } from './find';
import { BulkIndexer, clearSearchIndex, indexRecord, segmentsOf } from './segments';
import { searchWords } from './words';

const PIECES = ['ka', 'KAMU', 'mu', 'a', '1', '12', '007', 'é', 'ж', '王', '小', '/', ' ', ' ', '-'];
const text = (most) =>
  fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: most }).map((each) => each.join(''));

/** The meaning of a search, with no index. */
const cut = (words) => words.toLowerCase().match(/\d+|[a-z\u0080-\uffff]+/g) ?? [];
function finds(search, spaced) {
  const phrases = search
    .split(' ')
    .map((word) => cut(word.replaceAll('é', 'e').replace(/[王小]/g, ' $& ')).join(' '))
    .filter(Boolean);
  return phrases.length > 0 && phrases.every((phrase) => spaced.includes(` ${phrase}`));
}

function emptyDatabase() {
  const database = openDatabase(join(temporaryFolder(), 'index.db'));
  onTestFinished(() => void database.$client.close());
  database.$client.exec('BEGIN');
  return database;
}

it('finds what a reading of all the words finds, through bulk writes, saves and merges', async () => {
  const database = emptyDatabase();
  const texts = (await fc.sample(text(30), { seed: 1, numRuns: 9000 })).map((each) => searchWords([each]));
  const current = new Map();
  const bulk = new BulkIndexer(database, 1);
  texts.slice(0, 5000).forEach((words, index) => {
    const num = index + (index > 4000 ? 700 : 45);
    bulk.add(num, words);
    current.set(num, words);
  });
  bulk.finish();
  texts.slice(5000, 8950).forEach((words, index) => {
    const num = 1 + ((index * 7919) % 2500);
    indexRecord(database, 1, num, words);
    indexRecord(database, 2, 20_000 + num, 'ka mu 12');
    current.set(num, words);
  });
  // Of the twenty that were made, most have been merged.
  expect(segmentsOf(database, 1).length).toBeLessThan(10);
  expect(database.$client.prepare('SELECT count(*) FROM search_prefixes').pluck().get()).toBeGreaterThan(5);
  const all = [...current].toSorted(([a], [b]) => a - b).map(([num, words]) => [num, ` ${cut(words).join(' ')}`]);
  for (const search of await fc.sample(text(5), { seed: 2, numRuns: 300 }))
    expect([...searchMarks(database, 1, search)].join(), search).toBe(
      all.flatMap(([num, spaced]) => (finds(search, spaced) ? num : [])).join(),
    );
});

it('lets go of a segment once all its records have been indexed again', () => {
  const database = emptyDatabase();
  for (const round of ['first', 'second', 'third'])
    for (let num = 1; num <= 300; num += 1) indexRecord(database, 1, num, `${round} ${'long'.repeat(1000)}${num}`);
  const size = database.$client.prepare('SELECT sum(size) FROM search_segments').pluck().get();
  expect(size).toBeLessThan(2.2 * 300 * 4000);
  expect(['first', 'second', 'third'].map((word) => [...searchMarks(database, 1, word)].length)).toEqual([0, 0, 300]);
});

it('tells of records that the index lacks, and of damaged pages', async () => {
  const registry = new TestRegistry({ fields: [field('name')] });
  const { database, records } = registry.workspace;
  const { num } = registry.model();
  await registry.submit({ name: 'Amina' });
  expect(searchIndexFaults(database, num)).toEqual([]);
  clearSearchIndex(database, num);
  expect(searchIndexFaults(database, num)).toEqual(['The search index lacks 1 record.']);
  records.indexes.rebuild(registry.model());
  expect(searchIndexFaults(database, num)).toEqual([]);
  database.$client.exec("UPDATE search_pages SET data = x'0061017f01'");
  expect(searchIndexFaults(database, num)).toEqual(['The search index has 1 damaged page.']);
});
