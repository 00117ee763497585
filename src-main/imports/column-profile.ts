import { FIELD_TYPES } from '../../src-shared/fields/catalogue';
import { readTime } from '../../src-shared/fields/calendar';
import { type FieldContext, Unreadable } from '../../src-shared/fields/field-type';
import { firstPosition, type GEOMETRY_TYPES, type Kind, kindOf, partsOf } from '../../src-shared/geometry/shape';
import type { DraftField } from '../../src-shared/operations/imports';
import { fold } from '../../src-shared/text/fold';
import { type Cell, cellText, isError, isFilled, isShown } from '../tables/cell';
import { MEANS_EMPTY } from './cells/cell-reader';
import { readMoment } from './cells/dates';
import { markShownBy, undress } from './cells/numbers';
import { shapeIn } from './place-shapes';

type DraftType = DraftField['type'];

const MOST_OPTIONS = 500;
const LIKELY_OPTIONS = 20;
const LONG_TEXT = 200;
const LIKE_AN_ID = /(?:^|[^a-z])(?:id|code|zip|post ?code|phone|tel|mobile)$/;
const NO_CONTEXT = {} as FieldContext;

const momentIn = (text: string): string | null =>
  /^\d+(?:[.,]\d+)?$/.test(text)
    ? null
    : (readMoment(text, { order: 'dmy', yearsFrom: 1950, from1904: false }) ??
      readMoment(text, { order: 'mdy', yearsFrom: 1950, from1904: false }));

function unitOf(text: string): string | null {
  const number = undress(text);
  // Leading zeros, a plus or many digits make an ID or a phone number, which is text.
  if (!number || /^0\d|^\d{16}/.test(number.digits) || text.startsWith('+')) return null;
  return /^\d+$/.test(number.digits) || markShownBy(number.digits) ? number.unit : null;
}

const isValid = (type: 'email' | 'url' | 'phone', text: string): boolean =>
  FIELD_TYPES[type].validate?.(text, {} as never, NO_CONTEXT, null) === null;

/** In the order in which they are preferred. */
const TESTS: [DraftType, (text: string, cell: Cell) => boolean][] = [
  [
    'geometry',
    (_text, cell) =>
      shapeIn(cell) !== undefined ||
      (typeof cell === 'object' && cell !== null && 'type' in cell && ('coordinates' in cell || 'geometries' in cell)),
  ],
  ['json', (_text, cell) => typeof cell === 'object' && !isShown(cell)],
  ['integer', (text) => unitOf(text) === '' && /^-?\d+$|^-?[1-9]\d{0,2}(?:,\d{3})+$/.test(text)],
  ['decimal', (text) => unitOf(text) === ''],
  ['percent', (text) => unitOf(text) === '%'],
  ['currency', (text) => ![null, '%'].includes(unitOf(text)) && !/^[A-Z]{3}\d/.test(text)],
  ['yes_no', (text) => !(FIELD_TYPES.yes_no.parse(text, {} as never, NO_CONTEXT) instanceof Unreadable)],
  ['date', (text) => /^[^T]+$|T00:00:00Z?$/.test(momentIn(text) ?? 'T')],
  ['date_time', (text) => momentIn(text) !== null],
  ['time', (text) => readTime(text) !== null],
  ['email', (text) => isValid('email', text)],
  ['url', (text) => isValid('url', text)],
  ['phone', (text) => /^[+0]/.test(text) && text.length > 8 && isValid('phone', text)],
];

/** Spellings that differ only in case or accents are one option, under the first. */
class Options {
  private readonly texts = new Map<string, string>();
  uses = 0;

  add(text: string): void {
    this.uses += 1;
    if (this.texts.size <= MOST_OPTIONS && !this.texts.has(fold(text)))
      this.texts.set(fold(text), text.normalize('NFC'));
  }

  get all(): string[] {
    return [...this.texts.values()];
  }
}

/** What the values of one column have in common, from which its field is drafted. */
export class ColumnProfile {
  private tests = TESTS;
  private readonly whole = new Options();
  private readonly items = new Options();
  private longest = 0;
  private hasList = false;
  private hasStructure = false;
  private readonly kinds = new Map<Kind, { count: number; hasParts: boolean }>();
  /** Of its first shape. */
  corner: number[] = [];

  constructor(private readonly header: string) {}

  see(cell: Cell): void {
    const text = cellText(cell).trim();
    if (!isFilled(cell) || MEANS_EMPTY.test(text)) return;
    if (this.tests.length > 0) this.tests = this.tests.filter(([, fits]) => fits(text, cell));
    this.longest = Math.max(this.longest, text.includes('\n') ? Infinity : text.length);
    const shape = this.tests[0]?.[0] === 'geometry' ? shapeIn(cell)?.geometry : undefined;
    if (shape) {
      if (this.kinds.size === 0) this.corner = firstPosition(shape);
      const { count = 0, hasParts = false } = this.kinds.get(kindOf(shape.type)) ?? {};
      this.kinds.set(kindOf(shape.type), { count: count + 1, hasParts: hasParts || partsOf(shape).length > 1 });
    }
    const items = Array.isArray(cell) && cell.every((item) => typeof item === 'string') ? cell : text.split(';');
    this.hasStructure ||= typeof cell === 'object' && !isShown(cell) && !isError(cell) && items !== cell;
    this.hasList ||= items.length > 1 || Array.isArray(cell);
    if (this.longest > 10 * LONG_TEXT) return;
    this.whole.add(text);
    for (const item of items) if (item.trim() !== '') this.items.add(item.trim());
  }

  /** The commonest kind, since a field takes only one. */
  get shape(): keyof typeof GEOMETRY_TYPES {
    const [kind, seen] = [...this.kinds].toSorted(([, a], [, b]) => b.count - a.count)[0] ?? ['polygon'];
    return seen?.hasParts ? `multi${kind}` : kind;
  }

  optionsFor(type: DraftType): string[] {
    return (type === 'multi_choice' ? this.items : this.whole).all;
  }

  /** The types that all its values fit, the likeliest first. */
  get types(): DraftType[] {
    const { whole, items, hasList } = this;
    const text: DraftType[] = this.longest > LONG_TEXT ? ['long_text', 'text'] : ['text', 'long_text'];
    if (this.longest === 0) return [...text, ...TESTS.map(([type]) => type).filter((type) => type !== 'geometry')];
    const fitting = this.tests.map(([type]) => type);
    if (this.hasStructure) return fitting.length > 0 ? fitting : ['json'];
    const few = (options: Options, most: number): boolean =>
      options.all.length <= most && this.longest <= 10 * LONG_TEXT;
    const repeats = (options: Options, most: number): boolean =>
      few(options, most) && options.uses >= Math.max(10, 3 * options.all.length);
    const lists: DraftType[] = [
      ...(few(whole, MOST_OPTIONS) ? (['choice'] as const) : []),
      ...(few(items, MOST_OPTIONS) ? (['multi_choice'] as const) : []),
    ];
    const isList = hasList && few(items, 3 * LIKELY_OPTIONS) && items.uses >= 1.5 * items.all.length;
    const isId = fitting[0] === 'integer' && LIKE_AN_ID.test(fold(this.header)) && this.longest > 4;
    const likely: DraftType[] = isList
      ? ['multi_choice']
      : isId
        ? text
        : fitting.length === 0 && repeats(whole, LIKELY_OPTIONS)
          ? ['choice']
          : [];
    // Plain numbers may be money or shares as well, but are not likely to be.
    const plain: DraftType[] = fitting.includes('decimal') ? ['currency', 'percent'] : [];
    return [...new Set([...likely, ...fitting, ...text, ...plain, ...lists])];
  }
}
