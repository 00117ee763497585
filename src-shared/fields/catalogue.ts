import { z } from 'zod';
import type { Json } from '../json';
import { address, addressSchema } from './address';
import { adminUnit, adminUnitSchema } from './admin-unit';
import { photo, photoSchema, file, fileSchema, documents, documentsSchema } from './attachments';
import { children, childrenSchema } from './children';
import { choice, choiceSchema } from './choice';
import { code, codeSchema } from './code';
import { colour, colourSchema } from './colour';
import { combobox, comboboxSchema } from './combobox';
import { comments, commentsSchema } from './comments';
import { email, emailSchema, phone, phoneSchema, url, urlSchema } from './contact';
import { currency, currencySchema } from './currency';
import { date, dateSchema } from './date';
import { dateRange, dateRangeSchema } from './date-range';
import { dateTime, dateTimeSchema } from './date-time';
import { decimal, decimalSchema } from './decimal';
import { duration, durationSchema } from './duration';
import type { FieldType } from './field-type';
import { geometry, geometrySchema } from './geometry';
import { integer, integerSchema } from './integer';
import { jsonData, jsonSchema } from './json-data';
import { keys, type keysSchema } from './keys';
import { link, linkSchema } from './link';
import { multiChoice, multiChoiceSchema } from './multi-choice';
import { note, noteSchema } from './note';
import { percent, percentSchema } from './percent';
import { richText, richTextSchema } from './rich-text';
import { secret, secretSchema } from './secret';
import { signature, signatureSchema } from './signature';
import { tags, tagsSchema } from './tags';
import { text, textSchema, longText, longTextSchema } from './text';
import { time, timeSchema } from './time';
import { user, userSchema } from './user';
import { yesNo, yesNoSchema } from './yes-no';

/** The fields that a profile can declare. */
export const fieldSchema = z.discriminatedUnion('type', [
  textSchema,
  longTextSchema,
  integerSchema,
  decimalSchema,
  currencySchema,
  percentSchema,
  yesNoSchema,
  dateSchema,
  dateTimeSchema,
  timeSchema,
  durationSchema,
  dateRangeSchema,
  emailSchema,
  phoneSchema,
  urlSchema,
  colourSchema,
  secretSchema,
  jsonSchema,
  addressSchema,
  richTextSchema,
  noteSchema,
  comboboxSchema,
  tagsSchema,
  choiceSchema,
  multiChoiceSchema,
  adminUnitSchema,
  linkSchema,
  userSchema,
  childrenSchema,
  photoSchema,
  fileSchema,
  documentsSchema,
  signatureSchema,
  commentsSchema,
  codeSchema,
  geometrySchema,
]);

export type Field = z.output<typeof fieldSchema | typeof keysSchema>;
export type TypeName = Field['type'];
export type FieldOf<T extends TypeName> = Extract<Field, { type: T }>;

export const FIELD_TYPES: { [T in TypeName]: FieldType<FieldOf<T>, Json> } = {
  text,
  long_text: longText,
  integer,
  decimal,
  currency,
  percent,
  yes_no: yesNo,
  date,
  date_time: dateTime,
  time,
  duration,
  date_range: dateRange,
  email,
  phone,
  url,
  colour,
  secret,
  json: jsonData,
  address,
  rich_text: richText,
  note,
  combobox,
  tags,
  choice,
  multi_choice: multiChoice,
  admin_unit: adminUnit,
  link,
  user,
  children,
  photo,
  file,
  documents,
  signature,
  comments,
  code,
  geometry,
  keys,
};

// Objects with the same properties in the same order are read several times as fast by code that takes any type.
const ABSENT = Object.values(FIELD_TYPES).flatMap((type) => Object.keys(type).map((name) => [name, undefined]));
const ALIKE = new Map(
  Object.entries(FIELD_TYPES).map(([name, type]) => [name, Object.fromEntries([...ABSENT, ...Object.entries(type)])]),
);

export function typeOf(field: Field): FieldType<Field, Json> {
  return ALIKE.get(field.type) as FieldType<Field, Json>;
}
