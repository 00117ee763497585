import { z } from 'zod';
import { version } from '../../../../package.json';
import { GENERAL_RIGHTS } from '../../../../src-shared/accounts/rights';
import { OPERATIONS } from '../../../../src-shared/operations/table';
import { STATUSES } from '../failure';
import { BODY_LIMITS, RATE_LIMITS } from '../limits';
import { paramsOf, type Route } from './route';
import { isOpen, SECTIONS } from './routes/table';

export type Schema = z.core.JSONSchema.BaseSchema;

export interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header';
  required: boolean;
  description?: string;
  schema: Schema;
}

type Content = Record<string, { schema: Schema }>;

export interface DescribedRoute {
  operationId: string;
  tags: string[];
  summary: string;
  description: string;
  security?: never[];
  parameters: Parameter[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, { description: string; content?: Content } | { $ref: string }>;
}

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description: string };
  servers: { url: string }[];
  security: Record<string, never[]>[];
  tags: { name: string; description: string }[];
  paths: Record<string, Record<string, DescribedRoute>>;
  components: {
    schemas: Record<string, Schema>;
    responses: Record<string, { description: string; content: Content }>;
    securitySchemes: object;
  };
}

const errorSchema = z
  .object({
    error: z.object({
      code: z.enum(Object.keys(STATUSES)),
      message: z.string(),
      details: z.array(z.object({ field: z.string().nullable(), message: z.string() })),
      retryAfter: z.int().optional().describe('In a 429: the seconds to wait.'),
    }),
  })
  .meta({ id: 'Error' });

const FAILURES: Record<number, string> = {
  400: 'The query or the body is not valid.',
  401: 'The token or the password is missing, wrong or has ended.',
  403: 'The role lacks a right, or the request came from another site.',
  404: 'There is no such thing, or it was deleted.',
  409: 'A unique value is taken, or something else stands in the way.',
  412: 'It has changed since the version in If-Match.',
  413: 'The body is too large.',
  422: 'A rule is broken. The details name each field.',
  429: 'There have been too many requests. Retry-After says how long to wait.',
};
const SUCCESSES: Record<number, string> = { 200: 'Done.', 201: 'Created.', 204: 'Done, with nothing to say.' };
const FILTERS =
  'Such as `income__gte=50`: a field key, alone or with `__eq`, `__ne`, `__in`, `__gt`, `__gte`, `__lt`, `__lte`, `__contains` or `__isnull`.';
const BYTES: Schema = { type: 'string', contentMediaType: 'application/octet-stream' };

/** Turns zod's schemas into the document's, and gathers those that have a name. */
class Schemas {
  readonly named: Record<string, Schema> = {};

  of(source: z.core.$ZodType, io: 'input' | 'output' = 'input'): Schema {
    const text = JSON.stringify(z.toJSONSchema(source, { io }), (key, value: unknown) => {
      if (key === '$schema' || (key === 'id' && typeof value === 'string')) return undefined;
      if (Math.abs(Number(typeof value === 'number' && value)) === Number.MAX_SAFE_INTEGER) return undefined;
      // Any JSON at all, which zod spells as a nameless schema that refers to itself.
      if (key === '$ref')
        return String(value).includes('__schema') ? undefined : String(value).replace('$defs', 'components/schemas');
      return key.startsWith('__schema') ? undefined : value;
    });
    const { $defs, ...schema } = JSON.parse(text) as Schema;
    Object.assign(this.named, $defs);
    return schema;
  }

  /** Inside an object, since a schema at the root would be spelled out and not named. */
  json(source: z.ZodType): Content {
    return { 'application/json': { schema: this.of(z.object({ source })).properties?.source as Schema } };
  }
}

function rightsFor(route: Route): string {
  if (isOpen(route)) return 'It needs no sign-in.';
  const rights = OPERATIONS[route.operation].needs.flatMap((need) => {
    if (need === 'signIn' || need === 'administer') return [];
    return Object.hasOwn(GENERAL_RIGHTS, need) ? String(Reflect.get(GENERAL_RIGHTS, need)) : `${need} these records`;
  });
  if (rights.length > 0) return `It needs the right to ${rights.join(' and to ')}.`;
  return OPERATIONS[route.operation].needs.includes('administer') ? 'It needs an administrator.' : 'Any role may ask.';
}

function parametersOf(route: Route, schemas: Schemas): Parameter[] {
  const text: Schema = { type: 'string' };
  const { properties = {}, required = [] } = route.query ? schemas.of(route.query, 'output') : {};
  const optional = (name: string, place: Parameter['in'], description: string, schema = text): Parameter[] => [
    { name, in: place, required: false, description, schema },
  ];
  return [
    ...paramsOf(route.path).map((name): Parameter => ({ name, in: 'path', required: true, schema: text })),
    ...Object.entries(properties).map(([name, property]): Parameter => {
      const { description, ...schema } = property as Schema;
      return { name, in: 'query', required: required.includes(name), description, schema };
    }),
    ...(route.hasFilters ? optional('filters', 'query', FILTERS, { type: 'object', additionalProperties: text }) : []),
    ...(route.isConditional ? optional('If-Match', 'header', 'An ETag. It writes only at that version.') : []),
  ];
}

function describe(route: Route, tag: string, schemas: Schemas): DescribedRoute {
  const { data, meta, statuses = [200], describedBody: body = route.body, takesFile } = route;
  const content =
    data === 'file' ? { '*/*': { schema: BYTES } } : data && schemas.json(z.object({ data, ...(meta && { meta }) }));
  const writes = route.method !== 'GET';
  const applies = {
    404: route.path.includes('{'),
    409: writes,
    412: route.isConditional,
    413: writes,
    422: writes || route.path.includes('/by/'),
  };
  const failures = Object.keys(FAILURES).filter((status) => !(status in applies) || Reflect.get(applies, status));
  const upload = {
    'application/octet-stream': { schema: BYTES },
    'multipart/form-data': { schema: { type: 'object', properties: { file: BYTES } } satisfies Schema },
  };
  return {
    operationId: route.id,
    tags: [tag],
    summary: route.summary,
    description: [route.description, rightsFor(route)].filter(Boolean).join(' '),
    ...(isOpen(route) && { security: [] }),
    parameters: parametersOf(route, schemas),
    ...(body && { requestBody: { required: true, content: schemas.json(body) } }),
    ...(takesFile && { requestBody: { required: true, content: upload } }),
    responses: Object.fromEntries([
      ...statuses.map((status) => [status, { description: SUCCESSES[status], content }]),
      ...failures.map((status) => [status, { $ref: `#/components/responses/${status}` }]),
    ]),
  };
}

/** The API's description, from the table that serves it. It says nothing of any workspace. */
export function openApiDocument(ratePerCaller = RATE_LIMITS.caller): OpenApiDocument {
  const schemas = new Schemas();
  const paths: OpenApiDocument['paths'] = {};
  for (const { name, routes } of SECTIONS)
    for (const route of routes) (paths[route.path] ??= {})[route.method.toLowerCase()] = describe(route, name, schemas);
  const description = [
    'Send `Authorization: Bearer TOKEN` with an API token, or with the access token of a sign-in. A reply has `data`, and for a list `meta`. A failure has `error`, with a code, a message and details.',
    `A JSON body can be ${BODY_LIMITS.json >> 20} MB (${BODY_LIMITS.open >> 10} KB before a sign-in), and a file ${BODY_LIMITS.file >> 20} MB. Each user or token can make ${ratePerCaller.toLocaleString('en')} requests a minute, and each address ${RATE_LIMITS.stranger} without one.`,
  ];
  const responses = Object.entries(FAILURES).map(([status, text]) => [
    status,
    { description: text, content: schemas.json(errorSchema) },
  ]);
  return {
    openapi: '3.1.0',
    info: { title: 'Fieldstone REST API', version, description: description.join('\n\n') },
    servers: [{ url: '/' }],
    security: [{ token: [] }],
    tags: SECTIONS.map(({ name, about }) => ({ name, description: about })),
    paths,
    components: {
      schemas: schemas.named,
      responses: Object.fromEntries(responses),
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}
