import { z } from 'zod';
import { attachmentSchema, file } from './attachments';
import { fieldSchemaOf, type FieldType } from './field-type';
import { showMoment, stampShape } from './stamp';
import { readStructure } from './structured';

export const signatureSchema = fieldSchemaOf('signature', {
  appearance: z.enum(['drawn', 'sign_off']).optional().describe('A sign-off stores only the user and the time.'),
});

/** A drawing is an SVG path of straight lines, in a box of this size. */
export const SIGNATURE_BOX = { width: 900, height: 270 };

const valueSchema = z.strictObject({
  drawing: z
    .string()
    .max(200_000)
    .regex(/^M[ML\d -]*$/)
    .optional(),
  /** In place of a drawing: the picture of one that was made on a phone. */
  image: attachmentSchema.optional(),
  ...stampShape,
});

export type Signature = z.infer<typeof valueSchema>;

export const signature: FieldType<z.infer<typeof signatureSchema>, Signature> = {
  name: 'Signature',
  bulky: true,
  personal: true,
  parse: (input) => readStructure(input === true ? {} : input, valueSchema, 'Sign in the form.'),
  validate({ drawing, image }, { appearance }, context, stored) {
    if (image) return file.validate?.([image], {}, context, stored) ?? null;
    return appearance !== 'sign_off' && drawing === undefined ? 'Draw the signature.' : null;
  },
  format({ drawing, image, by, at }, _field, context) {
    if (by === undefined || at === undefined) return 'Signed';
    if (image) return `Signed on a phone and sent by ${by}, ${showMoment(at, context)}`;
    return `${drawing ? 'Signed before' : 'Signed off by'} ${by}, ${showMoment(at, context)}`;
  },
  sortKey: ({ at }) => Date.parse(at ?? '') || 0,
  searchText: () => '',
  seal: (value, stamp) => ({ ...stamp, ...value }),
  typescript: () => '{ drawing?: string; by?: string; at?: string }',
};
