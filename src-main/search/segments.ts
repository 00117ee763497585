import { type Database, prepared } from '../store/database';
import { commonPrefixes } from './common-prefixes';
import { pagesOf } from './page-format';
import { sortTokens } from './sort-tokens';
import { linesOf, Tokens, tokensOf } from './words';

/** Every search reads all of the recent words, so they must be few. */
const RECENT = { records: 200, size: 64 * 1024 };
/** From this size a segment is never merged again, so that no save waits long for a merge. */
const FULL_SIZE = 768 * 1024;
/** A larger one is little quicker to search, and no longer fits in the processor's cache while it is made. */
const GATHERED_SIZE = 1.5 * 2 ** 20;
const WORDS_HELD = 250;
const MERGED_AT_ONCE = 8;

/** Row numbers in ascending order, and the words of each on a line. */
type Source = [nums: number[], lines: Buffer];

export interface Segment {
  num: number;
  /** The first row number of each run, and the one after its last. */
  runs: number[];
}

export interface BuiltSegment extends Pick<Segment, 'runs'> {
  size: number;
  /** Kept while it is small enough to be merged with others. */
  source: string | null;
  pages: { last: Uint8Array; data: Uint8Array }[];
  prefixes: [prefix: Uint8Array, marks: Uint8Array][];
}

/** Oldest first. */
export function segmentsOf(database: Database, entity: number): Segment[] {
  const source = 'SELECT num, runs FROM search_segments WHERE entity = ? ORDER BY num';
  return prepared<{ num: number; runs: string }>(database, source)
    .all(entity)
    .map(({ num, runs }) => ({ num, runs: JSON.parse(runs) as number[] }));
}

/** The records that are in no segment yet, in order. */
export function recentOf(database: Database, entity: number): [num: number, tokens: string][] {
  const source = 'SELECT record, tokens FROM search_recent WHERE entity = ? ORDER BY record';
  return prepared<[number, string]>(database, source).raw().all(entity);
}

/** Sets the marks of a segment's records. */
export function fillRuns(marks: Uint8Array, { runs }: Segment, value: number): void {
  for (let at = 0; at < runs.length; at += 2) marks.fill(value, runs[at], runs[at + 1]);
}

/** One more than the highest row number in the segments. */
export const endOf = (segments: Segment[]): number =>
  segments.reduce((end, { runs }) => Math.max(end, runs.at(-1) ?? 0), 0);

/** The row number from which a segment's own marks count. */
export const originOf = ([first = 0]: number[]): number => first - (first % 32);

function runsOf(nums: number[]): number[] {
  const runs: number[] = [];
  for (const num of nums)
    if (runs.at(-1) === num) runs[runs.length - 1] = num + 1;
    else runs.push(num, num + 1);
  return runs;
}

function drop(database: Database, segment: number): void {
  prepared(database, 'DELETE FROM search_pages WHERE segment = ?').run(segment);
  prepared(database, 'DELETE FROM search_prefixes WHERE segment = ?').run(segment);
  prepared(database, 'DELETE FROM search_segments WHERE num = ?').run(segment);
}

/** Drops the segments of whose records later ones have every one. */
function dropOverruled(database: Database, entity: number): void {
  const segments = segmentsOf(database, entity);
  const seen = new Uint8Array(endOf(segments));
  for (const segment of segments.toReversed()) {
    const { runs } = segment;
    if (runs.some((first, at) => at % 2 === 0 && seen.subarray(first, runs[at + 1]).includes(0)))
      fillRuns(seen, segment, 1);
    else drop(database, segment.num);
  }
}

const tierOf = (size: number): number =>
  Math.floor(Math.log(Math.max(size, RECENT.size / 2)) / Math.log(MERGED_AT_ONCE));

/** The small segments at the end that one of `size` should be merged with now, oldest first. */
function partnersFor(database: Database, entity: number, size: number): number[] {
  const source = 'SELECT num, size FROM search_segments WHERE entity = ? ORDER BY num DESC';
  const before = prepared<{ num: number; size: number }>(database, source).all(entity);
  let [taken, merged] = [0, size];
  for (let [count, total] = [0, size]; total < FULL_SIZE;) {
    const next = before[count];
    if (!next || next.size >= FULL_SIZE || tierOf(next.size) > tierOf(merged)) break;
    [count, total] = [count + 1, total + next.size];
    if (count - taken + 1 >= MERGED_AT_ONCE || total >= FULL_SIZE) [taken, merged] = [count, total];
  }
  return before
    .slice(0, taken)
    .map(({ num }) => num)
    .toReversed();
}

/** The later words of a record replace the earlier. */
function joined(sources: Source[]): Source {
  const latest = new Map<number, string>();
  for (const [nums, lines] of sources) {
    const words = lines.toString().split('\n');
    nums.forEach((num, index) => latest.set(num, words[index] ?? ''));
  }
  const nums = [...latest.keys()].toSorted((a, b) => a - b);
  return [nums, linesOf(nums.map((num) => latest.get(num) ?? ''))];
}

/** It needs no database, so any thread can do it. */
export function buildSegment([nums, lines]: Source): BuiltSegment {
  const sorted = sortTokens(new Tokens(lines));
  return {
    size: lines.length,
    runs: runsOf(nums),
    source: lines.length < FULL_SIZE ? JSON.stringify([nums, lines.toString()]) : null,
    pages: pagesOf(sorted, nums),
    prefixes: commonPrefixes(sorted, nums, originOf(nums)).map(([prefix, { words }]) => [
      prefix,
      Buffer.from(words.buffer),
    ]),
  };
}

export function storeSegment(database: Database, entity: number, built: BuiltSegment): void {
  const { lastInsertRowid: segment } = prepared(
    database,
    'INSERT INTO search_segments (entity, size, runs, source) VALUES (?, ?, ?, ?)',
  ).run(entity, built.size, JSON.stringify(built.runs), built.source);
  const addPage = prepared(database, 'INSERT INTO search_pages (segment, last, data) VALUES (?, ?, ?)');
  const addPrefix = prepared(database, 'INSERT INTO search_prefixes (segment, prefix, marks) VALUES (?, ?, ?)');
  for (const { last, data } of built.pages) addPage.run(segment, last, data);
  for (const [prefix, marks] of built.prefixes) addPrefix.run(segment, prefix, marks);
  if (built.size >= FULL_SIZE) dropOverruled(database, entity);
}

function addSegment(database: Database, entity: number, given: Source): void {
  const earlier = partnersFor(database, entity, given[1].length).map((partner) => {
    const kept = prepared<string>(database, 'SELECT source FROM search_segments WHERE num = ?').pluck().get(partner);
    drop(database, partner);
    const [nums, text] = JSON.parse(kept ?? '') as [number[], string];
    return [nums, Buffer.from(text)] as Source;
  });
  storeSegment(database, entity, buildSegment(earlier.length > 0 ? joined([...earlier, given]) : given));
}

/** Makes these the words that find a record. */
export function indexRecord(database: Database, entity: number, num: number, words: string): void {
  // Spaces on both sides let a search ask for whole tokens.
  const tokens = ` ${tokensOf(words).join(' ')} `;
  prepared(database, 'INSERT OR REPLACE INTO search_recent (entity, record, tokens) VALUES (?, ?, ?)').run(
    entity,
    num,
    tokens,
  );
  const isDue = `SELECT count(*) >= ${RECENT.records} OR sum(octet_length(tokens)) >= ${RECENT.size} FROM search_recent WHERE entity = ?`;
  if (prepared(database, isDue).pluck().get(entity) === 0) return;
  const recent = recentOf(database, entity);
  prepared(database, 'DELETE FROM search_recent WHERE entity = ?').run(entity);
  addSegment(database, entity, [
    recent.map(([record]) => record),
    Buffer.from(recent.map(([, each]) => `${each}\n`).join(''), 'latin1'),
  ]);
}

/** Takes records' words in the order of their row numbers, and passes them on a segment's worth at a time. */
export class Gatherer {
  private nums: number[] = [];
  private words: string[] = [];
  /** The earlier words, out of the collector's way. */
  private lines: Buffer[] = [];
  private size = 0;

  constructor(private readonly take: (source: Source) => void) {}

  add(num: number, words: string): void {
    this.nums.push(num);
    if (this.words.push(words) === WORDS_HELD) this.lines.push(linesOf(this.words.splice(0)));
    if ((this.size += words.length + 1) >= GATHERED_SIZE) this.finish();
  }

  finish(): void {
    if (this.words.length > 0) this.lines.push(linesOf(this.words));
    if (this.size > 0) this.take([this.nums, Buffer.concat(this.lines)]);
    [this.nums, this.words, this.lines, this.size] = [[], [], [], 0];
  }
}

/** Indexes many records that have no recent words. Only `finish` completes it. */
export class BulkIndexer extends Gatherer {
  constructor(database: Database, entity: number) {
    super((source) => addSegment(database, entity, source));
  }
}

/** Leaves no word of an entity's records. */
export function clearSearchIndex(database: Database, entity: number): void {
  for (const { num } of segmentsOf(database, entity)) drop(database, num);
  prepared(database, 'DELETE FROM search_recent WHERE entity = ?').run(entity);
}
