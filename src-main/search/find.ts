import { type Database, prepared } from '../store/database';
import { Marks } from '../store/marks';
import { atOneMoment } from '../store/snapshot';
import { eachPlace, partOf } from './page-format';
import { endOf, originOf, recentOf, type Segment, segmentsOf } from './segments';
import { typedTokens } from './words';

/** Tokens that follow each other in a record. With `isOpen`, the last need only start a token. */
interface Phrase {
  tokens: string[];
  isOpen: boolean;
}

/** More than the tokens of any record. */
const POSITIONS = 2 ** 24;

// A page is known by its last token, so the first page that ends at `@to` or later can hold some too.
const PAGES = `SELECT data FROM search_pages WHERE segment = @segment AND last BETWEEN @from AND
  coalesce((SELECT min(last) FROM search_pages WHERE segment = @segment AND last >= @to), @to)`;

const bytesOf = (token: string): Buffer => Buffer.from(token, 'latin1');

/** The parts of a segment's pages that hold a token. */
function partsOf(database: Database, segment: number, token: string, isPrefix: boolean): Buffer[] {
  const [from, to] = [bytesOf(token), bytesOf(isPrefix ? `${token}\u00ff` : token)];
  return prepared<Buffer>(database, PAGES)
    .pluck()
    .all({ segment, from, to })
    .flatMap((page) => partOf(page, token, isPrefix) ?? []);
}

function commonPrefix(
  database: Database,
  segment: number,
  { tokens: [token = '', ...others], isOpen }: Phrase,
): Marks | undefined {
  if (!isOpen || others.length > 0) return undefined;
  const source = 'SELECT marks FROM search_prefixes WHERE segment = ? AND prefix = ?';
  const bytes = prepared<Buffer>(database, source).pluck().get(segment, bytesOf(token));
  return bytes && new Marks(new Int32Array(new Uint8Array(bytes).buffer));
}

/** A segment's records that have a phrase, counted from its origin. Undefined if it lacks one of the tokens. */
function havingPhrase(database: Database, segment: Segment, { tokens, isOpen }: Phrase): Marks | undefined {
  const found: Buffer[][] = [];
  for (const [index, token] of tokens.entries()) {
    const parts = partsOf(database, segment.num, token, isOpen && index === tokens.length - 1);
    if (parts.length === 0) return undefined;
    found.push(parts);
  }
  const origin = originOf(segment.runs);
  const marks = Marks.below(endOf([segment]) - origin);
  /** Where the tokens so far are followed by the next. */
  let expected: Set<number> | undefined;
  for (const [index, parts] of found.entries()) {
    const [earlier, next] = [expected, index < found.length - 1 ? new Set<number>() : undefined];
    const visit = (num: number, position: number): void => {
      if (earlier && !earlier.has(num * POSITIONS + position)) return;
      if (next) next.add(num * POSITIONS + position + 1);
      else marks.add(num - origin);
    };
    for (const part of parts) eachPlace(part, visit);
    expected = next;
  }
  return marks;
}

function havingAll(database: Database, segment: Segment, phrases: Phrase[]): Marks | undefined {
  let marks: Marks | undefined;
  for (const phrase of phrases) {
    const own = commonPrefix(database, segment.num, phrase) ?? havingPhrase(database, segment, phrase);
    if (!own) return undefined;
    marks = marks?.within(own) ?? own;
  }
  return marks;
}

/** An entity's records that have every phrase. */
function find(database: Database, entity: number, phrases: Phrase[]): Marks {
  if (phrases.length === 0) return new Marks();
  return atOneMoment(database, () => {
    const segments = segmentsOf(database, entity);
    const marks = Marks.below(endOf(segments));
    for (const segment of segments) {
      const { runs } = segment;
      for (let at = 0; at < runs.length; at += 2) marks.clear(runs[at] as number, runs[at + 1] as number);
      const found = havingAll(database, segment, phrases);
      if (found) marks.addFrom(originOf(runs), found);
    }
    const texts = phrases.map(({ tokens, isOpen }) => ` ${tokens.join(' ')}${isOpen ? '' : ' '}`);
    for (const [num, tokens] of recentOf(database, entity))
      marks.set(
        num,
        texts.every((text) => tokens.includes(text)),
      );
    return marks;
  });
}

/** An entity's records, in the bin too, in which every word of `search` starts a word. */
export function searchMarks(database: Database, entity: number, search: string): Marks {
  const phrases = [...new Set(search.split(/\s+/))].map((word) => ({ tokens: typedTokens(word), isOpen: true }));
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
  const phrases = tokens.map((token) => ({ tokens: [token], isOpen: false }));
  const idOf = prepared<string>(database, 'SELECT id FROM records WHERE num = ? AND deleted = 0').pluck();
  const ids: string[] = [];
  for (const num of find(database, entity, phrases)) {
    const id = idOf.get(num);
    if (id !== undefined && ids.push(id) >= limit) break;
  }
  return ids;
}
