import { z } from 'zod';
import { isJsonObject, type Json } from '../json';
import { keySchema } from '../profile/names';
import { counted, quoted } from '../text/wording';
import { optionText, readOption } from './choice';
import { type FieldContext, fieldSchemaOf, type FieldType, Unreadable } from './field-type';
import { mergeLists, readStructure } from './structured';

export const ATTACHMENT_LIMIT = 30 * 1024 * 1024;

const maxCount = z.int().min(1).optional();

export const photoSchema = fieldSchemaOf('photo', { maxCount });
export const fileSchema = fieldSchemaOf('file', { maxCount });
export const documentsSchema = fieldSchemaOf('documents', {
  maxCount,
  lookup: keySchema.describe('The document types.'),
});

export const hashSchema = z.string().regex(/^[\da-f]{64}$/);

export const attachmentSchema = z.strictObject({
  /** The SHA-256 of the content, which names the file in the workspace. */
  hash: hashSchema,
  name: z.string().min(1).max(255),
  size: z.int().min(0),
  /** A small picture of it, if it is one. */
  thumbnail: hashSchema.optional(),
  /** For a supporting document: the code of its type. */
  type: z.string().optional(),
});

export type Attachment = z.infer<typeof attachmentSchema>;

const identity = ({ hash, type = '' }: Attachment): string => hash + type;

function parse(input: Json): Attachment[] | null | Unreadable {
  const files = readStructure(input, z.array(attachmentSchema), 'Attach the files in the form.');
  return files instanceof Unreadable ? files : mergeLists(identity, null, files, null);
}

/** The files in a value, of which a signature's picture is one. */
export function attachmentsIn(value: Json): Attachment[] {
  const files = parse(isJsonObject(value) ? [value.image ?? null] : value);
  return files instanceof Unreadable ? [] : (files ?? []);
}

function validate(
  files: Attachment[],
  field: { maxCount?: number },
  { directory }: FieldContext,
  stored: Json,
): string | null {
  if (files.length > (field.maxCount ?? Infinity)) return `Attach at most ${counted(field.maxCount ?? 0, 'file')}.`;
  // A file that has gone missing since an earlier save must not stop the next one.
  const old = new Set(attachmentsIn(stored).map(({ hash }) => hash));
  const absent = files.find(({ hash }) => !old.has(hash) && !directory?.hasFile(hash));
  return absent ? `${quoted(absent.name)} is not in this workspace. Attach it again.` : null;
}

export const file: FieldType<{ maxCount?: number }, Attachment[]> = {
  name: 'Files',
  bulky: true,
  personal: true,
  parse,
  validate,
  format: (files) => files.map(({ name }) => name).join(', '),
  swatch: (files) => ({ image: files.find(({ thumbnail }) => thumbnail)?.thumbnail }),
  answer: (files) => files.map(({ name }) => name),
  merge: (...edits) => mergeLists(identity, ...edits),
  typescript: () => '{ hash: string; name: string; size: number; thumbnail?: string; type?: string }[]',
};

export const photo: typeof file = { ...file, name: 'Photos' };

export const documents: FieldType<z.infer<typeof documentsSchema>, Attachment[]> = {
  ...file,
  name: 'Supporting documents',
  validate(files, field, context, stored) {
    const { options } = context.options(field.lookup);
    const untyped =
      options.length > 0 && files.find(({ type }) => type === undefined || readOption(type, field, context) !== type);
    return untyped ? `Say what type of document ${quoted(untyped.name)} is.` : validate(files, field, context, stored);
  },
  format: (files, field, context) =>
    files.map(({ type, name }) => (type ? `${optionText(type, field, context)}: ${name}` : name)).join(', '),
  answer: (files) => files.map(({ type, name }) => type ?? name),
  references: (field) => [{ setting: 'lookup', kind: 'lookup', key: field.lookup }],
};
