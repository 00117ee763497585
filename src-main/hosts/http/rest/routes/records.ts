import { z } from 'zod';
import { type DataRecord, dataRecordSchema, valuesSchema } from '../../../../../src-shared/operations/data';
import { flag, listAnswer, pageAnswer, pageSchema, pagingQuery, totalSchema, windowOf } from '../paging';
import { type Answer, route, type Section } from '../route';

export const ENTITY = '/api/v1/profiles/{profile}/entities/{entity}';
export const RECORD = `${ENTITY}/records/{id}`;
const BY_VALUE = `${ENTITY}/records/by/{field}/{value}`;

const display = flag('Adds each value as a user reads it, under `display`.');
const reading = z.strictObject({ display });
const listing = z.strictObject({
  search: z.string().max(500).optional().describe('Words that a record must have, as in the app.'),
  sort: z
    .string()
    .optional()
    .describe('A field key, `createdAt` or `updatedAt`, with `-` in front for descending. Ties go oldest first.'),
  ...pagingQuery,
  display,
});

const writing = {
  query: reading,
  body: z.strictObject({ values: valuesSchema }, 'Give an object with "values".').meta({ id: 'RecordInput' }),
  /** A record that was read can be sent back as it is. */
  tidy: (sent: unknown): unknown =>
    typeof sent === 'object' && sent !== null && 'values' in sent
      ? Object.fromEntries(Object.entries(sent).filter(([key]) => key === 'values' || !(key in dataRecordSchema.shape)))
      : sent,
  data: dataRecordSchema,
};

const historySchema = z
  .object({
    version: z.string(),
    action: z.enum(['create', 'update', 'delete', 'restore']),
    author: z.string(),
    at: z.string(),
    source: z.string(),
    device: z.string(),
    fields: z.array(z.object({ label: z.string(), before: z.string(), after: z.string() })),
  })
  .meta({ id: 'Change' });

const recordAnswer = (record: DataRecord): Answer => ({ data: record, version: record.version });

const createdAnswer = (record: DataRecord, path: string): Answer => ({
  ...recordAnswer(record),
  status: 201,
  headers: { location: `${path.split('/', 8).join('/')}/${record.id}` },
});

export const records: Section = {
  name: 'Records',
  about:
    'Values go in and out as in a JSON export. Every write runs the rules and the extensions, and is on the disk before its reply. A secret can be written, and never read.',
  routes: [
    route({
      id: 'listRecords',
      method: 'GET',
      path: `${ENTITY}/records`,
      summary: 'List records',
      description:
        'Oldest first, unless sorted. Any other name in the query is a filter, and a record must pass them all.',
      operation: 'data.list',
      query: listing,
      hasFilters: true,
      data: z.array(dataRecordSchema),
      meta: pageSchema,
      input: ({ params, query, pairs }) => ({
        ...params,
        ...windowOf(query),
        search: query.search,
        sort: query.sort,
        display: query.display,
        conditions: pairs.filter(([name]) => !Object.hasOwn(listing.shape, name)),
      }),
      answer: pageAnswer,
    }),
    route({
      id: 'createRecord',
      method: 'POST',
      path: `${ENTITY}/records`,
      summary: 'Create a record',
      description: 'A broken rule is a 422, and a unique value that is taken a 409. Both name the fields.',
      operation: 'data.create',
      ...writing,
      statuses: [201],
      input: ({ params, query, body }) => ({ ...params, ...query, ...body }),
      answer: (record, { path }) => createdAnswer(record, path),
    }),
    route({
      id: 'getRecord',
      method: 'GET',
      path: RECORD,
      summary: 'Get a record',
      operation: 'data.get',
      query: reading,
      data: dataRecordSchema,
      input: ({ params, query }) => ({ ...params, ...query }),
      answer: recordAnswer,
    }),
    route({
      id: 'changeRecord',
      method: 'PATCH',
      path: RECORD,
      summary: 'Change a record',
      description: 'Sent keys are set, `null` clears, and the rest stay. A required field cannot be cleared.',
      operation: 'data.update',
      ...writing,
      isConditional: true,
      input: ({ params, query, body, ifVersion }) => ({ ...params, ...query, ...body, ifVersion }),
      answer: recordAnswer,
    }),
    route({
      id: 'deleteRecord',
      method: 'DELETE',
      path: RECORD,
      summary: 'Delete a record',
      description:
        'It goes to the bin, and links to it are taken out. If another record needs its link, this is a 409.',
      operation: 'data.delete',
      isConditional: true,
      statuses: [204],
      input: ({ params, ifVersion }) => ({ ...params, ifVersion }),
    }),
    route({
      id: 'findRecord',
      method: 'GET',
      path: BY_VALUE,
      summary: 'Get a record by a unique value',
      operation: 'data.find',
      query: reading,
      data: dataRecordSchema,
      input: ({ params, query }) => ({ ...params, ...query }),
      answer: recordAnswer,
    }),
    route({
      id: 'upsertRecord',
      method: 'PUT',
      path: BY_VALUE,
      summary: 'Create or change a record by a unique value',
      description: 'Merges into the record that has the value (200), or else creates one with it (201), in one step.',
      operation: 'data.upsert',
      ...writing,
      isConditional: true,
      statuses: [200, 201],
      meta: z.object({ created: z.boolean() }),
      input: ({ params, query, body, ifVersion }) => ({ ...params, ...query, ...body, ifVersion }),
      answer: ({ record, created }, { path }) => ({
        ...(created ? createdAnswer(record, path) : recordAnswer(record)),
        meta: { created },
      }),
    }),
    route({
      id: 'getHistory',
      method: 'GET',
      path: `${RECORD}/history`,
      summary: "List a record's changes",
      description: 'Newest first, with the values as a user reads them.',
      operation: 'data.history',
      data: z.array(historySchema),
      meta: totalSchema,
      input: ({ params }) => params,
      answer: (entries) => listAnswer(entries.map((entry) => historySchema.parse(entry))),
    }),
  ],
};
