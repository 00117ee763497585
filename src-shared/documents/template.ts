import { z } from 'zod';
import { keySchema } from '../profile/names';
import { blocksSchema } from './blocks';

export const TEMPLATE_FORMAT = 'fieldstone-template';
export const TEMPLATE_FORMAT_VERSION = 1;

/** Names the record sheet, which every entity has and nobody stores. No key can start with a tilde. */
export const RECORD_SHEET = '~sheet';
export const RECORD_SHEET_LABEL = 'Record sheet';

/** Upright, in millimetres. */
export const PAPERS = {
  A4: [210, 297],
  A5: [148, 210],
  A3: [297, 420],
  Letter: [215.9, 279.4],
  Legal: [215.9, 355.6],
} as const;

const pageSchema = z.strictObject({
  size: z.enum(['A4', 'A5', 'A3', 'Letter', 'Legal']).default('A4'),
  landscape: z.boolean().default(false),
  margin: z.number().min(8).max(40).default(18),
  border: z.boolean().default(false),
  colour: z
    .string()
    .regex(/^#[\da-f]{6}$/i, 'Give a colour such as #1f4e46')
    .default('#1f4e46'),
  textSize: z.number().min(7).max(16).default(10),
  rightToLeft: z.boolean().default(false),
});

export const templateSchema = z.strictObject({
  format: z.literal(TEMPLATE_FORMAT),
  formatVersion: z.literal(TEMPLATE_FORMAT_VERSION),
  key: keySchema,
  label: z.string().trim().min(1, 'Give the template a name').max(100),
  entity: keySchema,
  page: pageSchema.prefault({}),
  header: blocksSchema.default([]),
  body: blocksSchema,
  footer: blocksSchema.default([]),
});

export type Template = z.output<typeof templateSchema>;
export type PageSetup = Template['page'];

export const PARTS = ['header', 'body', 'footer'] as const;
export type Part = (typeof PARTS)[number];

export function blankTemplate(key: string, label: string, entity: string): Template {
  const head = { format: TEMPLATE_FORMAT, formatVersion: TEMPLATE_FORMAT_VERSION } as const;
  return { ...head, key, label, entity, page: pageSchema.parse({}), header: [], body: [], footer: [] };
}
