import { randomBytes } from 'node:crypto';
import cookie from '@fastify/cookie';
import serveStatic from '@fastify/static';
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { FieldstoneError, systemCodeOf } from '../../../src-shared/errors';
import { ATTACHMENT_LIMIT } from '../../../src-shared/fields/attachments';
import { PROFILE_FILE_LIMIT } from '../../../src-shared/operations/profiles';
import type { Transfer } from '../../../src-shared/operations/jobs';
import type { AppEvent } from '../../../src-shared/operations/table';
import { dispatch } from '../../operations/dispatch';
import type { Application } from '../../workspace/application';
import { attachmentReply } from '../attachment-reply';
import { developmentServer, pageHeaders } from '../page-policy';
import { transferReply } from '../transfer-reply';
import { admission } from './admission';
import { windowLine } from './window-line';

/** A file crosses as base64. */
const BODY_LIMIT = Math.max(PROFILE_FILE_LIMIT, ATTACHMENT_LIMIT) * 1.5;

export interface RunningServer {
  /** With the secret in it. */
  address: string;
  close(): Promise<void>;
}

/** Serves the app to a browser on this machine. Port 0 takes any free one. */
export async function serveApp(app: Application, pageFolder: string, port: number): Promise<RunningServer> {
  const secret =
    process.env.FIELDSTONE_DEV_KEY && developmentServer()
      ? process.env.FIELDSTONE_DEV_KEY
      : randomBytes(24).toString('base64url');
  const server = Fastify({
    bodyLimit: BODY_LIMIT,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 1000 },
  });
  await server.register(cookie);
  server.addHook('onRequest', async (_request, reply) => void reply.headers(pageHeaders()));
  server.addHook('onRequest', admission(secret));
  server.setErrorHandler(({ statusCode = 500, message }: FastifyError, _request, reply) =>
    reply.code(statusCode).send({ error: { code: statusCode < 500 ? 'bad_input' : 'internal', message, details: [] } }),
  );
  routeOperations(server, app);
  await routePage(server, pageFolder);
  try {
    const origin = await server.listen({ host: '127.0.0.1', port });
    return { address: `${origin}/?key=${secret}`, close: () => server.close() };
  } catch (error) {
    if (systemCodeOf(error) !== 'EADDRINUSE') throw error;
    throw new FieldstoneError('refused', `Port ${port} is in use. Choose another with --port.`);
  }
}

function routeOperations(server: FastifyInstance, app: Application): void {
  server.post<{ Params: { name: string }; Querystring: { client?: string } }>(
    '/app/call/:name',
    async (request, reply) => {
      const result = await dispatch(
        app,
        windowLine(request, reply, { isLocal: true }),
        request.params.name,
        request.body,
      );
      const code = 'error' in result ? result.error.code : undefined;
      return reply.code(code === 'unauthenticated' ? 401 : code === 'forbidden' ? 403 : 200).send(result);
    },
  );

  const onRequest = async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> =>
    app.workspace.accounts.identify(windowLine(request, reply, { isLocal: true }).token).caller
      ? undefined
      : reply.code(401).type('text/plain').send('Sign in first.');

  server.get<{ Params: { hash: string } }>('/files/:hash', { onRequest }, async (request, reply) => {
    const { status, headers, body } = await attachmentReply(app, request.params.hash);
    return reply.code(status).headers(headers).send(body);
  });

  server.get<{ Params: Transfer }>('/transfers/:id/:name', { onRequest }, (request, reply) => {
    const { headers, body } = transferReply(app, { ...request.params });
    return reply.headers(headers).send(body);
  });

  server.get<{ Querystring: { client?: string } }>('/app/events', (request, reply) => {
    const stream = reply.hijack().raw;
    const send = (event: AppEvent): void => void stream.write(`data: ${JSON.stringify(event)}\n\n`);
    stream.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store', ...pageHeaders() });
    stream.write('retry: 1000\n\n');
    app.events.on('event', send);
    stream.on('close', () => {
      app.events.off('event', send);
      app.disconnect(String(request.query.client));
    });
  });
}

async function routePage(server: FastifyInstance, pageFolder: string): Promise<void> {
  const development = developmentServer();
  if (!development) return void (await server.register(serveStatic, { root: pageFolder }));
  server.get('/*', async (request, reply) => {
    const response = await fetch(development + request.url, { headers: { accept: request.headers.accept ?? '*/*' } });
    const type = response.headers.get('content-type') ?? 'text/plain';
    return reply
      .code(response.status)
      .type(type)
      .send(Buffer.from(await response.arrayBuffer()));
  });
}
