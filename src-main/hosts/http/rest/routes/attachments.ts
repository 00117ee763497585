import { z } from 'zod';
import { FieldstoneError } from '../../../../../src-shared/errors';
import { dataRecordSchema, heldFileSchema, uploadSchema } from '../../../../../src-shared/operations/data';
import { attachmentReply } from '../../../attachment-reply';
import { savedAs } from '../../../transfer-reply';
import { listAnswer, totalSchema } from '../paging';
import { route, type Section, type SentFile } from '../route';
import { ENTITY, RECORD } from './records';

const name = z.string().optional().describe("The file's name, unless a multipart body has it.");

function fileInput(file: SentFile, given: string | undefined): { name: string; base64: string } {
  const chosen = given ?? file.name;
  if (chosen) return { name: chosen, base64: file.bytes.toString('base64') };
  const message = 'Give the name of the file, as in ?name=deed.pdf.';
  throw new FieldstoneError('bad_input', message, [{ field: 'name', message }]);
}

export const attachments: Section = {
  name: 'Attachments',
  about:
    'Send a file as the body itself, or as the one part of a multipart body. To take one off a record, PATCH its field without it.',
  routes: [
    route({
      id: 'listAttachments',
      method: 'GET',
      path: `${RECORD}/attachments`,
      summary: "List a record's attachments",
      description: 'Those of its child records are among them.',
      operation: 'data.attachments',
      data: z.array(heldFileSchema),
      meta: totalSchema,
      input: ({ params }) => params,
      answer: listAnswer,
    }),
    route({
      id: 'attachFile',
      method: 'POST',
      path: `${RECORD}/attachments`,
      summary: 'Attach a file to a record',
      operation: 'data.attach',
      query: z.strictObject({
        name,
        field: z.string().optional().describe('Its key, where the entity has several fields for files.'),
        type: z.string().optional().describe('For a supporting document: the code of its type.'),
      }),
      takesFile: true,
      isConditional: true,
      statuses: [201],
      data: dataRecordSchema,
      meta: z.object({ file: uploadSchema }),
      input: ({ params, query, file, ifVersion }) => ({
        ...params,
        ...query,
        ...fileInput(file, query.name),
        ifVersion,
      }),
      answer: ({ record, file }, { path }) => ({
        data: record,
        meta: { file },
        version: record.version,
        headers: { location: `${path.replace(/\/$/, '')}/${file.hash}` },
      }),
    }),
    route({
      id: 'downloadAttachment',
      method: 'GET',
      path: `${RECORD}/attachments/{hash}`,
      summary: 'Download an attachment',
      description: 'Only through a record that holds it now.',
      operation: 'data.attachment',
      data: 'file',
      input: ({ params }) => params,
      async answer(file, { params }, { app }) {
        const { status, headers, body } = await attachmentReply(app, params.hash);
        if (status === 404) throw new FieldstoneError('not_found', String(body));
        return { bytes: body, headers: { ...headers, 'content-disposition': savedAs(file.name) } };
      },
    }),
    route({
      id: 'uploadFile',
      method: 'POST',
      path: `${ENTITY}/files`,
      summary: 'Upload a file for a new record',
      description: "Put the reply's data in the list of a field for files, in a record or in one of its rows.",
      operation: 'data.upload',
      query: z.strictObject({ name }),
      takesFile: true,
      statuses: [201],
      data: uploadSchema,
      input: ({ params, query, file }) => ({ ...params, ...fileInput(file, query.name) }),
    }),
  ],
};
