import { z } from 'zod';
import type { Json } from '../json';
import { keySchema } from '../profile/names';
import { quoted } from '../text/wording';
import { fieldSchemaOf, type FieldType, type Reference, Unreadable } from './field-type';
import { idsIn, pointerType } from './pointer';

export const linkSchema = fieldSchemaOf('link', {
  entity: keySchema.describe('The entity whose records can be chosen.'),
  multiple: z.boolean().optional(),
  display: z.array(keySchema).optional().describe('The fields that name a chosen record. The default is its title.'),
  filter: z
    .strictObject({ field: keySchema, target: keySchema })
    .optional()
    .describe("Offers only records whose `target` holds this form's `field`."),
  prefill: z
    .record(keySchema, keySchema)
    .optional()
    .describe("For each field of this form, the chosen record's field that fills it."),
  create: z.boolean().optional().describe('False takes away the offer to create the record in place.'),
  showOnTarget: z.boolean().optional().describe('False keeps this link out of what the chosen record shows.'),
});

type LinkField = z.infer<typeof linkSchema>;

export const ID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

export const link: FieldType<LinkField, Json> = {
  ...pointerType<LinkField>('Link', {
    nameOf: (id, field, { directory }) => directory?.record(field, id)?.name ?? 'A missing record',
    find(text, field, { directory }) {
      if (ID.test(text.toLowerCase())) return text.toLowerCase();
      const [id, ...others] = directory?.findRecords(field, text) ?? [];
      if (id === undefined) return new Unreadable(`No record is called ${quoted(text)}.`);
      return others.length > 0
        ? new Unreadable(`Several records are called ${quoted(text)}. Give a unique value, or the id.`)
        : id;
    },
  }),
  validate(value, field, { directory }, stored) {
    for (const id of idsIn(value)) {
      const target = directory?.record(field, id);
      if (!target) return 'The linked record does not exist.';
      if (target.retired && !idsIn(stored).includes(id)) return 'Such records are no longer in use.';
      if (target.deleted) return `${quoted(target.name)} is in the bin. Restore it, or choose another.`;
    }
    return null;
  },
  references({ entity, display = [], filter, prefill = {} }) {
    const pairs = (setting: string, keys: [string, string][]): Reference[] =>
      keys.flatMap(([own, key]) => [
        { setting, kind: 'field', key: own },
        { setting, kind: 'field', key, entity },
      ]);
    return [
      { setting: 'entity', kind: 'entity', key: entity },
      ...display.map((key): Reference => ({ setting: 'display', kind: 'field', key, entity })),
      ...pairs('filter', filter ? [[filter.field, filter.target]] : []),
      ...pairs('prefill', Object.entries(prefill)),
    ];
  },
  checkSettings: ({ multiple, prefill }): Record<string, string> =>
    multiple && prefill ? { prefill: 'Only a link to one record can prefill' } : {},
};
