import { FieldstoneError } from '../../src-shared/errors';
import { attachmentsIn } from '../../src-shared/fields/attachments';
import type { Field } from '../../src-shared/fields/catalogue';
import { idsIn } from '../../src-shared/fields/pointer';
import { valueAt } from '../../src-shared/json';
import type { HeldFile, Upload } from '../../src-shared/operations/data';
import type { RecordRow } from '../../src-shared/operations/records';
import type { FileStore } from '../attachments/file-store';
import { entityLabel, type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import type { RecordStore } from '../records/record-store';

const fileFields = ({ fields }: EntityModel): Field[] =>
  [...fields.values()].filter(({ type }) => type === 'file' || type === 'photo' || type === 'documents');

/** The attachments of a record and of its rows. */
export function heldFiles(records: RecordStore, model: EntityModel, { id, values }: RecordRow): HeldFile[] {
  return [
    ...[...fileFields(model), ...[...model.fields.values()].filter(({ type }) => type === 'signature')].flatMap(
      ({ key }) => attachmentsIn(valueAt(values, key)).map((file) => ({ ...file, field: key, record: id })),
    ),
    ...rowFieldsOf(model).flatMap(([key, rows]) =>
      idsIn(valueAt(values, key)).flatMap((row) => heldFiles(records, rows, records.get(rows, row))),
    ),
  ];
}

/** The key can be left out where the entity has only one field for files. */
export function fileFieldOf(model: EntityModel, key: string | undefined): string {
  const keys = fileFields(model).map((field) => field.key);
  const chosen = key ?? (keys.length === 1 ? keys[0] : undefined);
  if (chosen !== undefined && keys.includes(chosen)) return chosen;
  const message =
    keys.length > 0
      ? `Name a field that takes files. Choose from: ${keys.join(', ')}.`
      : `${entityLabel(model)} has no field that takes files.`;
  throw new FieldstoneError('broken_rule', message, [{ field: key ?? null, message }]);
}

export async function storeUpload(files: FileStore, name: string, base64: string): Promise<Upload> {
  const bytes = Buffer.from(base64, 'base64');
  // Some programs send the path that the file had on their computer.
  const bare = name.replace(/^.*[\\/]/s, '').replace(/\p{Cc}/gu, ' ');
  return { hash: await files.add(bytes), name: bare.normalize('NFC').trim() || 'file', size: bytes.length };
}
