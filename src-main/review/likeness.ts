import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import { captionIn } from '../../src-shared/profile/label';
import { fieldsInPattern } from '../../src-shared/profile/title';
import { fold } from '../../src-shared/text/fold';
import type { EntityModel } from '../profiles/entity-model';
import { keyOf } from './candidates';

/** These differ between two entries of one thing, or follow from other fields. */
const IGNORED = new Set(['code', 'children', 'comments', 'signature', 'keys', 'secret']);
/** Many records share such a value by chance. */
const COMMON = new Set(
  'choice multi_choice yes_no admin_unit user integer percent duration time tags combobox colour'.split(' '),
);
const WRITTEN = new Set(['text', 'long_text', 'combobox', 'email', 'address']);

const PHONE_DIGITS = 9;
const SHORTEST_MISSPELT = 4;
const KEYED_FIELDS = 3;
const KEYED_WORDS = 3;

/** A record as it is compared. */
export interface Traits {
  /** In alphabetical order. */
  words: string[];
  /** One for each compared field, and the empty text for an empty one. */
  values: string[];
}

const wordsOf = (text: string): string[] => fold(text).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

function comparable(value: Json, { type }: Field): string {
  if (value === null) return '';
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value.toSorted().join('\0');
  if (typeof value !== 'string') return WRITTEN.has(type) ? fold(JSON.stringify(value)) : JSON.stringify(value);
  // With or without the country's prefix.
  if (type === 'phone') return value.replace(/\D/g, '').slice(-PHONE_DIGITS);
  return WRITTEN.has(type) ? wordsOf(value).join('') : value;
}

/** One letter is added, lost, changed, or swapped with the next. */
function isSlip(a: string, b: string): boolean {
  if (Math.max(a.length, b.length) < SHORTEST_MISSPELT || /\p{N}/u.test(a + b)) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at += 1;
  const restsMatch = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && restsMatch(2, 2);
  return restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1) || isSwap;
}

function nameMatch(a: string[], b: string[]): 'same' | 'near' | undefined {
  if (a.length === 0 || a.length !== b.length) return undefined;
  if (a.every((word, index) => word === b[index])) return 'same';
  const [onlyA, onlyB] = [a.filter((word) => !b.includes(word)), b.filter((word) => !a.includes(word))];
  return onlyA.length === 1 && onlyB.length === 1 && isSlip(onlyA[0] ?? '', onlyB[0] ?? '') ? 'near' : undefined;
}

/** Tells whether two records of one entity may be the same thing, entered twice. docs/review.md has the rules. */
export class Likeness {
  private readonly nameFields: Field[];
  private readonly fields: Field[];
  private readonly telling: boolean[];

  constructor(private readonly model: EntityModel) {
    const all = [...model.fields.values()];
    const compared = all.filter((field) => !IGNORED.has(field.type) && !typeOf(field).valueless && !field.compute);
    const { title } = model.entity;
    // A computed name stands for the fields that it is made of.
    const inTitle = title
      ? fieldsInPattern(title).flatMap((key) => [key, ...fieldsInPattern(model.fields.get(key)?.compute ?? '')])
      : compared.slice(0, 2).map(({ key }) => key);
    this.nameFields = compared.filter(({ key, type, unique }) => inTitle.includes(key) && type === 'text' && !unique);
    this.fields = compared.filter((field) => !this.nameFields.includes(field));
    this.telling = this.fields.map(({ type }) => !COMMON.has(type));
  }

  traitsOf(values: Values): Traits {
    const name = this.nameFields.map(({ key }) => String(valueAt(values, key) ?? '')).join(' ');
    return {
      words: wordsOf(name).toSorted(),
      values: this.fields.map((field) => comparable(valueAt(values, field.key), field)),
    };
  }

  /** Records are compared only with those that share one of these. */
  keysOf({ words, values }: Traits): number[] {
    const name = keyOf(words.join(' '));
    const keys = [keyOf(values.join('\n'), name)];
    if (words.length === 0) return keys;
    // A slip leaves all but one word as they were.
    const stems = words.slice(0, KEYED_WORDS).map((word) => keyOf(words.filter((each) => each !== word).join(' ')));
    const told = values.filter((value, at) => value && this.telling[at] && !this.fields[at]?.unique);
    keys.push(name);
    for (const value of told.slice(0, KEYED_FIELDS)) for (const stem of [name, ...stems]) keys.push(keyOf(value, stem));
    return keys;
  }

  /** Why they look alike, and the field to look at, if they do. */
  compare(a: Traits, b: Traits): { field: string | null; message: string } | undefined {
    const name = nameMatch(a.words, b.words);
    if (!name && a.words.length + b.words.length > 0) return undefined;
    const inBoth = [...this.fields.keys()].filter((at) => a.values[at] && b.values[at]);
    const same = inBoth.filter((at) => a.values[at] === b.values[at]);
    const different = inBoth.filter((at) => a.values[at] !== b.values[at]);
    const [tellsSame = 0, tellsApart = 0] = [same, different].map(
      (some) => some.filter((at) => this.telling[at]).length,
    );

    const isAlike = name
      ? (tellsSame > 0 && tellsSame >= tellsApart && same.length > different.length) ||
        (name === 'same' && different.length === 0)
      : a.values.every((value, at) => value === b.values[at]) &&
        (tellsSame > 1 || same.some((at) => this.fields[at]?.type === 'geometry'));
    if (!isAlike) return undefined;

    const [sameFields = [], differentFields = []] = [same, different].map((some) =>
      some.flatMap((at) => this.fields[at] ?? []),
    );
    const parts = [
      this.listed((labels) => `Nearly the same: ${labels}.`, name === 'near' ? this.nameFields : []),
      this.listed(
        (labels) => `The same: ${labels}.`,
        name === 'same' ? [...this.nameFields, ...sameFields] : sameFields,
      ),
      this.listed((labels) => `Different: ${labels}.`, differentFields),
    ];
    const [first] = name ? this.nameFields : sameFields;
    return { field: first?.key ?? null, message: parts.filter(Boolean).join(' ') };
  }

  private listed(sentence: (labels: string) => string, fields: Field[]): string {
    const labels = fields.map(({ label }) => captionIn(label, this.model.context.language));
    const shown = labels.length > 7 ? [...labels.slice(0, 6), `+${labels.length - 6}`] : labels;
    return shown.length > 0 ? sentence(shown.join(', ')) : '';
  }
}
