import { type SQL, sql } from 'drizzle-orm';
import { fold, PLAIN_ASCII } from '../../src-shared/text/fold';
import { type Database, prepared } from './database';
import { records } from './schema';

// Scripts that are written without spaces are indexed letter by letter, and searched as phrases.
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const TOKEN = new RegExp(String.raw`[${UNSPACED}]|\p{N}+|(?:(?![${UNSPACED}])[\p{L}\p{M}])+`, 'gu');
const JOINING_MARKS = /['’ʼ]/g;

const ASCII_TOKEN = /\d+|[a-z]+/g;
/** What FTS5 cannot split and fold as we do: anything but ASCII, and a letter beside a digit. */
const NEEDS_SPLITTING = /[^ -~]|[A-Za-z]\d|\d[A-Za-z]/;
const JOINS = /['’ʼ]|\d[ ().-]+\d/;

const tokensOf = (text: string): string[] => fold(text).match(PLAIN_ASCII.test(text) ? ASCII_TOKEN : TOKEN) ?? [];

const wordsIn = (text: string): string => (NEEDS_SPLITTING.test(text) ? tokensOf(text).join(' ') : text);

/** Each value's words, and its spelling without apostrophes or gaps in numbers: `Ng'ang'a`, `0712 345 678`. */
function indexedText(text: string): string {
  if (!JOINS.test(text)) return wordsIn(text);
  return `${wordsIn(text)} ${wordsIn(text.replace(JOINING_MARKS, '').replace(/(?<=\d)[ ().-]+(?=\d)/g, ''))}`;
}

export const searchWords = (texts: string[]): string => texts.map(indexedText).join(' ');

export function indexRecord(database: Database, num: number, words: string): void {
  prepared(database, 'INSERT OR REPLACE INTO record_search (rowid, words) VALUES (?, ?)').run(BigInt(num), words);
}

/** The ids of an entity's records outside the bin that have every word of `text`, whole. */
export function recordsWithWords(database: Database, entity: number, text: string, limit: number): string[] {
  const query = tokensOf(text)
    .map((token) => `"${token}"`)
    .join(' ');
  const source = `SELECT id FROM record_search CROSS JOIN records ON num = record_search.rowid
    WHERE record_search MATCH ? AND entity = ? AND deleted = 0 LIMIT ?`;
  return query === '' ? [] : prepared<string>(database, source).pluck().all(query, entity, limit);
}

/** Records in which every word of `search` starts a word. Only letters and digits reach FTS5, so none is an operator. */
export function matchesSearch(search: string): SQL | undefined {
  if (search.trim() === '') return undefined;
  const phrases = search
    .split(/\s+/)
    .map(tokensOf)
    .filter((tokens) => tokens.length > 0)
    .map((tokens) => `"${tokens.join(' ')}"*`);
  if (phrases.length === 0) return sql`0`;
  return sql`${records.num} IN (SELECT rowid FROM record_search WHERE record_search MATCH ${phrases.join(' ')})`;
}
