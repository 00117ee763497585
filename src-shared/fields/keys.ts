import { z } from 'zod';
import { diffValues, isJsonObject, type Json, sameJson, valueAt, type Values } from '../json';
import { quoted } from '../text/wording';
import { currency } from './currency';
import { date } from './date';
import { type FieldContext, fieldSchemaOf, type FieldType, Unreadable } from './field-type';
import { integer } from './integer';
import { asData } from './structured';
import { text } from './text';
import { yesNo } from './yes-no';

/** Every record has a field under this key, which no profile declares. */
export const KEYS_FIELD = '_keys';

export const keysSchema = fieldSchemaOf('keys', {});

export const KEY_TYPES = ['text', 'yes_no', 'date', 'integer', 'amount'] as const;
export type KeyType = (typeof KEY_TYPES)[number];

export const KEY_TYPE_NAMES: Record<KeyType, string> = {
  text: 'Text',
  yes_no: 'Yes or no',
  date: 'Date',
  integer: 'Whole number',
  amount: 'Amount',
};

const TYPES: Record<KeyType, FieldType<never, Json>> = { text, yes_no: yesNo, date, integer, amount: currency };
const NAME_LIMIT = 100;

export type KeyEntry = { name: string; type: KeyType; value: Json };
type Keys = Record<string, { type: KeyType; value: Json }>;

/** The field that a key behaves as. */
export function keyField(
  name: string,
  type: KeyType,
): { key: string; label: string; type: Exclude<KeyType, 'amount'> } | { key: string; label: string; type: 'currency' } {
  return { key: KEYS_FIELD, label: name, type: type === 'amount' ? 'currency' : type };
}

function typeFor(value: Json): KeyType {
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'amount';
  return typeof value === 'boolean' ? 'yes_no' : 'text';
}

const entrySchema = z.strictObject({ name: z.string(), type: z.enum(KEY_TYPES).optional(), value: z.json() });

/** Keys come as a list of entries while they are edited, and otherwise by name, each typed or bare. */
export function keyEntries(input: Json, known: Keys | null = null): KeyEntry[] | undefined {
  const data = input === null ? [] : asData(input);
  if (data === undefined) return undefined;
  const listed = isJsonObject(data)
    ? Object.entries(data).map(([name, entry]) => ({ ...(isJsonObject(entry) ? entry : { value: entry }), name }))
    : data;
  return z
    .array(entrySchema)
    .safeParse(listed)
    .data?.map(({ name, type, value }) => ({
      name,
      type: type ?? (known && Object.hasOwn(known, name) ? known[name]?.type : undefined) ?? typeFor(value),
      value,
    }));
}

export function keyValue(stored: Json, name: string): Json {
  const entry = isJsonObject(stored) ? valueAt(stored, name) : null;
  return isJsonObject(entry) ? valueAt(entry, 'value') : null;
}

function parse(input: Json, _field: unknown, context: FieldContext): Keys | null | Unreadable {
  const entries = keyEntries(input);
  if (!entries) return new Unreadable(`Give each key a name and a value. The types are ${KEY_TYPES.join(', ')}.`);
  const found = new Map<string, Keys[string]>();
  for (const entry of entries) {
    const { type, value: typed } = entry;
    const name = entry.name.normalize('NFC').trim();
    if (typed === null || (typeof typed === 'string' && typed.trim() === '')) continue;
    if (name === '' || name.length > NAME_LIMIT || name === '__proto__')
      return new Unreadable(`Give each key a name of up to ${NAME_LIMIT} characters.`);
    if (found.has(name)) return new Unreadable(`There are two keys called ${quoted(name)}.`);
    const field = keyField(name, type) as never;
    const value = TYPES[type].parse(typed, field, context);
    const problem = value instanceof Unreadable ? value.message : TYPES[type].validate?.(value, field, context, null);
    if (problem || value instanceof Unreadable) return new Unreadable(`${name}: ${problem}`);
    found.set(name, { type, value });
  }
  return found.size > 0 ? Object.fromEntries(found) : null;
}

export const keys: FieldType<unknown, Keys> = {
  name: 'Keys',
  bulky: true,
  parse,
  format: (value, _field, context) =>
    Object.entries(value)
      .map(
        ([name, entry]) =>
          `${name}: ${TYPES[entry.type].format(entry.value, keyField(name, entry.type) as never, context)}`,
      )
      .join(', '),
  merge(base, mine, theirs) {
    const [myEdits, theirEdits] = [diffValues(base ?? {}, mine ?? {}), diffValues(base ?? {}, theirs ?? {})];
    const clash = Object.keys(myEdits).some(
      (name) => Object.hasOwn(theirEdits, name) && !sameJson(valueAt(myEdits, name), valueAt(theirEdits, name)),
    );
    const merged: Values = { ...theirs, ...myEdits };
    return clash
      ? undefined
      : (Object.fromEntries(Object.entries(merged).filter(([, entry]) => entry !== null)) as Keys);
  },
  amend(held, input) {
    const entries = keyEntries(input, held);
    return entries
      ? { ...held, ...Object.fromEntries(entries.map(({ name, ...entry }) => [name.trim(), entry])) }
      : input;
  },
  typescript: () => 'Record<string, { type: KeyType; value: Value }>',
};
