import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser';

/**
 * - `phrase`: other text of ours, which is translated in its turn.
 * - `figure`: holds numbers, which follow the locale.
 * - `settings`: the names of a profile's settings, in lower case.
 * - `count`: a plural's number.
 * - `quoted` and `text`: the user's own, which never changes.
 */
export type Kind = 'phrase' | 'figure' | 'settings' | 'count' | 'quoted' | 'text';
export type Piece = string | { name: string; kind: Kind };

/** One way in which a message can read in English. */
export interface Pattern {
  message: string;
  pieces: Piece[];
  /** The values of the selects and plurals that make it read so. */
  chosen: Record<string, string | number>;
  literals: string[];
  /** How much fixed text it has. */
  weight: number;
}

/** A placeholder is named after its expression in the source, and only these names hold text of ours. */
const PHRASE = new RegExp(
  `^(${[
    'message|fullMessage|problem|error|faults?|why|reason|cause|advice|outcome|consequences|found|answer|failed',
    'what|when|where|place|placeList|describePlace|during|wanted|needed|allowed|arity|choice|example|both',
    'either|newKind|nouns?|kinds?|kindNames|verb|right|roleNames|gained|lost|missing|others|more|free|holdersText|users|counts',
    'used|whole|begun|record|guessedEncoding|things|periodText|giver|lacking|rival|blocked|kept|absent|unused',
    'atImport|titles',
  ].join('|')})\\d*$`,
);
const FIGURE =
  /^(number|percent|share|figure|show|areaText|lengthText|sizeText|megabytes|min(imum)?|max(imum)?|most|count|limit|from|until|date|shown|reading|row|index|line|tagLine|offset|position|\w+Limit)\d*$/;

function kindOf(name: string): Kind {
  if (name === 'settings') return name;
  return PHRASE.test(name) ? 'phrase' : FIGURE.test(name) ? 'figure' : 'text';
}

type Reading = Pick<Pattern, 'pieces' | 'chosen'>;

function readingsOf(elements: MessageFormatElement[], start: Reading[], counted = ''): Reading[] {
  return elements.reduce((readings, element) => readings.flatMap((each) => extend(each, element, counted)), start);
}

function extend({ pieces, chosen }: Reading, element: MessageFormatElement, counted: string): Reading[] {
  const last = pieces.at(-1);
  const followedBy = (piece: Piece): Reading[] => [{ pieces: [...pieces, piece], chosen }];
  if (element.type === TYPE.pound) return followedBy({ name: counted, kind: 'count' });
  const { value: name } = element;
  if (element.type === TYPE.literal)
    return typeof last === 'string' ? [{ pieces: pieces.with(-1, last + name), chosen }] : followedBy(name);
  if (element.type !== TYPE.select && element.type !== TYPE.plural) {
    const isQuoted = typeof last === 'string' && last.endsWith('“');
    return followedBy({ name, kind: isQuoted ? 'quoted' : kindOf(name) });
  }
  const isPlural = element.type === TYPE.plural;
  return Object.entries(element.options).flatMap(([option, { value }]) => {
    const choice = isPlural ? (option === 'one' ? 1 : 2) : option;
    if ((chosen[name] ?? choice) !== choice) return [];
    return readingsOf(value, [{ pieces, chosen: { ...chosen, [name]: choice } }], isPlural ? name : counted);
  });
}

export function patternsOf(message: string): Pattern[] {
  return readingsOf(parse(message), [{ pieces: [], chosen: {} }]).flatMap((reading) => {
    const literals = reading.pieces.filter((piece) => typeof piece === 'string');
    const words = literals.join('');
    return /\p{L}/u.test(words) ? [{ ...reading, message, literals, weight: words.length }] : [];
  });
}

const WAYS = 24;

/** The ways to cut a text into a pattern's values, each in the order of its pieces. */
export function cutsOf(text: string, { pieces }: Pattern): string[][] {
  const cuts: string[][] = [];
  // Users' text can repeat a pattern's words without end.
  let steps = 2000;
  const cut = (at: number, index: number, values: string[]): void => {
    const [piece, next] = [pieces[index], pieces[index + 1]];
    if (cuts.length >= WAYS || (steps -= 1) < 0) return;
    if (piece === undefined) return void (at === text.length && cuts.push(values));
    if (typeof piece === 'string')
      return void (text.startsWith(piece, at) && cut(at + piece.length, index + 1, [...values, piece]));
    const endAt = (end: number): void => cut(end, index + 1, [...values, text.slice(at, end)]);
    if (piece.kind === 'count') {
      const digits = /^\d+(?:,\d{3})*(?:\.\d+)?/.exec(text.slice(at, at + 30))?.[0];
      return void (digits && endAt(at + digits.length));
    }
    if (next === undefined) return endAt(text.length);
    // Of two values side by side, the second is empty or begins a new word.
    const marks = typeof next === 'string' ? [next] : [' ', ',', '.', ':'];
    for (const mark of marks) for (let end = at; (end = text.indexOf(mark, end)) >= 0; end += 1) endAt(end);
    if (typeof next !== 'string') endAt(text.length);
  };
  cut(0, 0, []);
  return cuts;
}
