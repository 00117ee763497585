import { typeOf } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { readStored, sortKeyOf } from '../../src-shared/fields/values';
import { membersOf, operatorsFor } from '../../src-shared/filters/filter';
import type { Json } from '../../src-shared/json';
import { BY_LAST_CHANGE } from '../../src-shared/operations/records';
import { fold } from '../../src-shared/text/fold';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import { type Database, prepared } from '../store/database';
import { type StoredText, TEXT_END } from './column-file';
import { version } from '../../package.json';

/** It parts the members of a value in its text. */
export const MEMBER_END = '\u0001';

export type SortKey = string | number | null;

/** What one column orders an entity's records by: a field, or else whether they are in the bin and their last change. */
export interface Subject {
  key: string;
  /** A column that was made under another is of no use. */
  signature: string;
  /** SQL for a record's value as JSON text, given `pathOf` as `@path`. */
  source: string;
  /** The entities whose records' names are in its order. */
  namedFrom: number[];
  keyOf(stored: Json): SortKey;
  /** What a filter can look for in a value, folded. */
  textOf(stored: Json): string;
  isSound(stored: Json): boolean;
}

export const pathOf = ({ key }: Subject): { path: string } => ({ path: `$.${JSON.stringify(key)}` });

export const parsed = (value: StoredText): Json => (value === null ? null : (JSON.parse(value) as Json));

/** A name can quote a linked record, whose name quotes another. */
function linkedFrom(model: EntityModel | undefined, seen = new Set<number>()): Set<number> {
  if (!model || seen.has(model.num)) return seen;
  seen.add(model.num);
  for (const field of model.fields.values()) if (field.type === 'link') linkedFrom(model.related(field.entity), seen);
  return seen;
}

export function subjectOf(database: Database, model: EntityModel, key: string): Subject {
  if (key === BY_LAST_CHANGE)
    return {
      key,
      signature: '',
      source: 'CAST(deleted AS TEXT)',
      namedFrom: [],
      keyOf: Number,
      textOf: () => '',
      isSound: () => true,
    };
  const field = fieldOf(model, key);
  const { context, profile } = model;
  const published = prepared(database, 'SELECT version FROM profiles WHERE key = ?').pluck().get(profile.key);
  const people =
    typeOf(field).names && field.type !== 'link' ? context.directory?.users().map(({ id, name }) => [id, name]) : [];
  const hasText = !operatorsFor(field).includes('at_least');
  return {
    key,
    signature: JSON.stringify([version, published, context.language, context.dateFormat, people]),
    source: '(data -> @path)',
    namedFrom: field.type === 'link' ? [...linkedFrom(model.related(field.entity))] : [],
    keyOf: (stored) => sortKeyOf(stored, field, context),
    textOf: (stored) =>
      hasText
        ? membersOf(stored, field, context)
            .map((member) => fold(String(member)))
            .join(MEMBER_END)
            .replaceAll(TEXT_END, MEMBER_END)
        : '',
    isSound: (stored) => !(readStored(stored, field, context) instanceof Unreadable),
  };
}

/** As SQLite orders texts: by their code points, where JavaScript goes by UTF-16. */
export function compareTexts(a: string, b: string): number {
  return a === b ? 0 : Buffer.compare(Buffer.from(a), Buffer.from(b));
}

/** As SQLite orders them: numbers, then texts, and here what is empty last. */
export function compareKeys(a: SortKey, b: SortKey): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  return typeof b === 'number' ? 1 : compareTexts(a, b);
}
