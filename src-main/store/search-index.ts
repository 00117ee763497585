import { type SQL, sql } from 'drizzle-orm';
import { fold } from '../../src-shared/text/fold';
import type { Database } from './database';
import { records } from './schema';

// Scripts that are written without spaces are indexed letter by letter, and searched as phrases.
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const TOKEN = new RegExp(String.raw`[${UNSPACED}]|\p{N}+|(?:(?![${UNSPACED}])[\p{L}\p{M}])+`, 'gu');
const JOINING_MARKS = /['’ʼ]/g;

const tokensOf = (text: string): string[] => fold(text).match(TOKEN) ?? [];

/** Each value's words, and its spelling without apostrophes or gaps in numbers: `Ng'ang'a`, `0712 345 678`. */
function indexedText(text: string): string {
  const words = tokensOf(text).join(' ');
  const joined = tokensOf(text.replace(JOINING_MARKS, '').replace(/(?<=\d)[ ().-]+(?=\d)/g, '')).join(' ');
  return joined === words ? words : `${words} ${joined}`;
}

export function indexRecord(database: Database, num: number, texts: string[]): void {
  const words = texts.map(indexedText).join(' ');
  database.run(sql`INSERT OR REPLACE INTO record_search (rowid, words) VALUES (${BigInt(num)}, ${words})`);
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
