import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { FieldstoneError, type Problem } from '../../../../src-shared/errors';
import { refreshCookieOf } from './api-line';
import { readFile, readJson } from './read-body';
import type { Asked, Route } from './route';

const NO_QUERY = z.strictObject({});

function invalid(part: string, details: Problem[]): FieldstoneError {
  const [first] = details;
  return new FieldstoneError(
    'bad_input',
    `The ${part} is not valid. ${first?.field ? `${first.field}: ` : ''}${first?.message}`,
    details,
  );
}

function parse<T>(schema: z.ZodType<T>, sent: unknown, part: 'query' | 'body'): T {
  const { data, error } = schema.safeParse(sent, {
    error: (issue) => (issue.code === 'invalid_type' && issue.input === undefined ? 'This is missing.' : undefined),
  });
  if (!error) return data;
  throw invalid(
    part,
    error.issues.flatMap((issue): Problem[] =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((field) => ({ field, message: `The ${part} takes nothing of this name here.` }))
        : [{ field: issue.path.join('.') || null, message: issue.message }],
    ),
  );
}

/** The versions in If-Match. A proxy may have marked them weak, and a person may have left the quotes off. */
function versionsIn(header: string | undefined): string[] | undefined {
  return header?.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1'));
}

export async function readRequest(route: Route, request: FastifyRequest): Promise<Asked> {
  const { query = NO_QUERY, body, tidy = (sent: unknown): unknown => sent } = route;
  const [path = '', ...search] = request.url.split('?');
  const pairs = [...new URLSearchParams(search.join('?'))];
  const own = route.hasFilters ? pairs.filter(([name]) => Object.hasOwn(query.shape, name)) : pairs;
  const repeated = own.find(([name], index) => own.findIndex(([each]) => each === name) < index);
  if (repeated) throw invalid('query', [{ field: repeated[0], message: 'Give it only once.' }]);
  const sent = Object.fromEntries(own);
  return {
    path,
    params: { ...(request.params as object) },
    query: parse(query, body ? sent : tidy(sent), 'query'),
    pairs,
    body: body && parse(body, tidy(readJson(request)), 'body'),
    file: route.takesFile ? await readFile(request) : { name: undefined, bytes: Buffer.alloc(0) },
    ifVersion: versionsIn(request.headers['if-match']),
    refreshCookie: refreshCookieOf(request),
  };
}
