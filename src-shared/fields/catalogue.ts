import { z } from 'zod';
import type { Json } from '../json';
import { adminUnit, adminUnitSchema } from './admin-unit';
import { choice, choiceSchema } from './choice';
import { code, codeSchema } from './code';
import { date, dateSchema } from './date';
import { dateTime, dateTimeSchema } from './date-time';
import { decimal, decimalSchema } from './decimal';
import { documents, documentsSchema } from './documents';
import type { FieldType } from './field-type';
import { geometry, geometrySchema } from './geometry';
import { integer, integerSchema } from './integer';
import { link, linkSchema } from './link';
import { multiChoice, multiChoiceSchema } from './multi-choice';
import { longText, longTextSchema, text, textSchema } from './text';
import { yesNo, yesNoSchema } from './yes-no';

export const fieldSchema = z.discriminatedUnion('type', [
  textSchema,
  longTextSchema,
  integerSchema,
  decimalSchema,
  yesNoSchema,
  dateSchema,
  dateTimeSchema,
  choiceSchema,
  multiChoiceSchema,
  linkSchema,
  adminUnitSchema,
  codeSchema,
  documentsSchema,
  geometrySchema,
]);

export type Field = z.output<typeof fieldSchema>;
export type TypeName = Field['type'];
export type FieldOf<T extends TypeName> = Extract<Field, { type: T }>;

export const FIELD_TYPES: { [T in TypeName]: FieldType<FieldOf<T>, Json> } = {
  text,
  long_text: longText,
  integer,
  decimal,
  yes_no: yesNo,
  date,
  date_time: dateTime,
  choice,
  multi_choice: multiChoice,
  link,
  admin_unit: adminUnit,
  code,
  documents,
  geometry,
};

export function typeOf(field: Field): FieldType<Field, Json> {
  return FIELD_TYPES[field.type];
}
