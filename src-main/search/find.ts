import { type Database, prepared } from '../store/database';
import { marked, roomFor } from '../store/marks';
import { atOneMoment } from '../store/snapshot';
import { eachPlace, partOf } from './page-format';
import { endOf, fillRuns, recentOf, segmentsOf } from './segments';
import { typedTokens } from './words';

/** Tokens that follow each other in a record. With `isOpen`, the last need only start a token. */
interface Phrase {
  tokens: string[];
  isOpen: boolean;
}

/** More than the tokens of any record. */
const POSITIONS = 2 ** 24;
/** What a mark can count up to. No one types so many words. */
const MOST_PHRASES = 255;

// A page is known by its last token, so the first page that ends at `@to` or later can hold some too.
const PAGES = `SELECT data FROM search_pages WHERE segment = @segment AND last BETWEEN @from AND
  coalesce((SELECT min(last) FROM search_pages WHERE segment = @segment AND last >= @to), @to)`;

/** For each token of each phrase, the parts of a segment's pages that hold it. Undefined if any token is missing. */
function partsIn(database: Database, segment: number, phrases: Phrase[]): Buffer[][][] | undefined {
  const found: Buffer[][][] = [];
  for (const { tokens, isOpen } of phrases) {
    found.push([]);
    for (const [index, token] of tokens.entries()) {
      const isPrefix = isOpen && index === tokens.length - 1;
      const [from, to] = [token, isPrefix ? `${token}\u00ff` : token].map((each) => Buffer.from(each, 'latin1'));
      const pages = prepared<Buffer>(database, PAGES).pluck().all({ segment, from, to });
      const parts = pages.flatMap((page, at) =>
        at > 0 && at < pages.length - 1 ? page : (partOf(page, token, isPrefix) ?? []),
      );
      if (parts.length === 0) return undefined;
      found.at(-1)?.push(parts);
    }
  }
  return found;
}

/** Raises the marks that stand at `from` to `to`, for the records that have the phrase. */
function markPhrase(marks: Uint8Array, tokens: Buffer[][], from: number, to: number): void {
  /** Where the tokens so far are followed by the next. */
  let expected: Set<number> | undefined;
  for (const [index, parts] of tokens.entries()) {
    const next = index < tokens.length - 1 ? new Set<number>() : undefined;
    const earlier = expected;
    const visit = (num: number, position: number): void => {
      if (marks[num] !== from || (earlier && !earlier.has(num * POSITIONS + position))) return;
      if (next) next.add(num * POSITIONS + position + 1);
      else marks[num] = to;
    };
    for (const part of parts) eachPlace(part, visit);
    expected = next;
  }
}

/** By row number: 1 for an entity's records that have every phrase. */
function marksOf(database: Database, entity: number, phrases: Phrase[]): Uint8Array {
  const segments = segmentsOf(database, entity);
  const recent = recentOf(database, entity);
  const marks = roomFor(Math.max(endOf(segments), recent.at(-1)?.[0] ?? 0));
  for (const segment of segments) {
    fillRuns(marks, segment, 0);
    const found = partsIn(database, segment.num, phrases);
    if (!found) continue;
    // A mark counts the phrases that are still to be found, and one more.
    const steps = found.length;
    found.forEach((tokens, step) => markPhrase(marks, tokens, step === 0 ? 0 : steps - step + 1, steps - step));
    if (steps === 1) continue;
    const { runs } = segment;
    for (let run = 0; run < runs.length; run += 2)
      for (let num = runs[run] as number; num < (runs[run + 1] as number); num += 1)
        marks[num] = Number(marks[num] === 1);
  }
  const texts = phrases.map(({ tokens, isOpen }) => ` ${tokens.join(' ')}${isOpen ? '' : ' '}`);
  for (const [num, tokens] of recent) marks[num] = Number(texts.every((text) => tokens.includes(text)));
  return marks;
}

function find(database: Database, entity: number, phrases: Phrase[]): Uint8Array {
  if (phrases.length === 0) return new Uint8Array(0);
  return atOneMoment(database, () => marksOf(database, entity, phrases.slice(0, MOST_PHRASES)));
}

/** By row number: 1 for the records, in the bin too, in which every word of `search` starts a word. */
export function searchMarks(database: Database, entity: number, search: string): Uint8Array {
  const phrases = search.split(/\s+/).map((word) => ({ tokens: typedTokens(word), isOpen: true }));
  return find(
    database,
    entity,
    phrases.filter(({ tokens }) => tokens.length > 0),
  );
}

/** The ids of an entity's records outside the bin that have every word of `text`, whole. */
export function recordsWithWords(database: Database, entity: number, text: string, limit: number): string[] {
  // The longest are the rarest, and a segment that lacks one is asked no further.
  const tokens = [...new Set(typedTokens(text))].toSorted((a, b) => b.length - a.length);
  const idOf = prepared<string>(database, 'SELECT id FROM records WHERE num = ? AND deleted = 0').pluck();
  const ids: string[] = [];
  for (const num of marked(
    find(
      database,
      entity,
      tokens.map((token) => ({ tokens: [token], isOpen: false })),
    ),
  )) {
    const id = idOf.get(num);
    if (id !== undefined && ids.push(id) >= limit) break;
  }
  return ids;
}
