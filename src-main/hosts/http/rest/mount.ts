import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { FieldstoneError } from '../../../../src-shared/errors';
import { type OperationName, OPERATIONS, type OutputOf } from '../../../../src-shared/operations/table';
import { admitCaller, admitInput } from '../../../operations/admit';
import { dispatch } from '../../../operations/dispatch';
import type { Application } from '../../../workspace/application';
import { sendFailure } from '../failure';
import { BODY_LIMITS } from '../limits';
import { requireOwnPage } from '../own-site';
import type { RateLimit } from '../rate-limit';
import { apiLine, hasCookies, isBrowser } from './api-line';
import { openApiDocument } from './openapi';
import { readRequest } from './read-request';
import { REFERENCE_POLICY, referencePage } from './reference-page';
import type { Route } from './route';
import { isOpen, ROUTES } from './routes/table';

function bodyLimitOf(route: Route): number {
  // A multipart body is a little more than its file.
  if (route.takesFile) return BODY_LIMITS.file + BODY_LIMITS.open;
  return isOpen(route) ? BODY_LIMITS.open : BODY_LIMITS.json;
}

/** The core's own checks, which it makes again. Here they spare reading the body of a request that is to be refused. */
function admitEarly(route: Route, app: Application, rate: RateLimit) {
  return async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
    const { workspace } = app;
    const { needs } = OPERATIONS[route.operation];
    const line = apiLine(request, reply);
    const { caller } = workspace.accounts.identify(line.token);
    reply.header('cache-control', 'no-store');
    if (!(await rate.admits(request, reply, caller))) return reply;
    if (!isOpen(route) && request.headers.authorization === undefined && hasCookies(request)) requireOwnPage(request);
    admitCaller(workspace, needs, line, caller);
    return admitInput(workspace, needs, caller, request.params);
  };
}

function handlerOf(route: Route, app: Application) {
  return async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
    const asked = await readRequest(route, request);
    const line = apiLine(request, reply);
    const result = await dispatch(app, line, route.operation, route.input(asked));
    if ('error' in result) return sendFailure(reply, result.error);
    const circumstances = { app, grant: isBrowser(request) ? undefined : line.grant };
    const answer = await route.answer?.(result.data as OutputOf<OperationName>, asked, circumstances);
    const { status = route.statuses?.[0] ?? 200, version, headers = {}, bytes, meta } = answer ?? {};
    reply.code(status).headers({ ...headers, ...(version !== undefined && { etag: `"${version}"` }) });
    return reply.send(status === 204 ? undefined : (bytes ?? { data: (answer ?? result).data, meta }));
  };
}

function refuseUnknown(request: FastifyRequest, reply: FastifyReply): never {
  const path = request.url.replace(/\/?(\?.*)?$/s, '');
  const methods = ROUTES.flatMap((route) =>
    new RegExp(`^${route.path.replace(/\{\w+\}/g, '[^/]+')}$`).test(path) ? route.method : [],
  );
  if (methods.length === 0)
    throw new FieldstoneError('not_found', 'The API has nothing at this address. See /api/docs.');
  // The router passes over a route only when a part of the address is longer than it allows.
  if (methods.some((method) => method === request.method))
    throw new FieldstoneError('bad_input', 'A name or value in the address is too long.');
  reply.header('allow', methods.join(', '));
  throw new FieldstoneError('wrong_method', `This address takes ${methods.join(', ')}, and not ${request.method}.`);
}

/** The REST API, with its description. Give it a plugin scope of its own, since it reads bodies in its own way. */
export function routeApi(server: FastifyInstance, app: Application, rate: RateLimit): void {
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  // Node accepts one connection in each turn of its loop. If a turn served every waiting request, busy clients would
  // keep a new one, and the app's own window, waiting for seconds.
  let turn = Promise.resolve();
  server.addHook('preHandler', () => (turn = turn.then(() => nextTurn())));
  for (const route of ROUTES) {
    server.route({
      method: route.method,
      url: route.path.replace(/\{(\w+)\}/g, ':$1'),
      bodyLimit: bodyLimitOf(route),
      onRequest: admitEarly(route, app, rate),
      handler: handlerOf(route, app),
    });
  }
  let described: { json: string; html: string } | undefined;
  const description = (): { json: string; html: string } => {
    if (described) return described;
    const document = openApiDocument(rate.perCaller);
    return (described = { json: JSON.stringify(document), html: referencePage(document) });
  };
  server.get('/api/openapi.json', (_request, reply) => reply.type('application/json').send(description().json));
  server.get('/api/docs', (_request, reply) =>
    reply.type('text/html; charset=utf-8').header('content-security-policy', REFERENCE_POLICY).send(description().html),
  );
  server.get('/api', (_request, reply) => reply.redirect('/api/docs'));
  server.all('/api/*', { onRequest: async (request, reply) => refuseUnknown(request, reply) }, refuseUnknown);
}
