import serveStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ATTACHMENT_LIMIT } from '../../../src-shared/fields/attachments';
import { propertyOf } from '../../../src-shared/json';
import type { Transfer } from '../../../src-shared/operations/jobs';
import { PROFILE_FILE_LIMIT } from '../../../src-shared/operations/profiles';
import type { AppEvent } from '../../../src-shared/operations/table';
import { dispatch } from '../../operations/dispatch';
import type { Application } from '../../workspace/application';
import { attachmentReply } from '../attachment-reply';
import { developmentServer, pageHeaders } from '../page-policy';
import { transferReply } from '../transfer-reply';
import { windowLine } from './window-line';

export const EVENT_STREAM = '/app/events';

/** A file crosses as base64. */
const BODY_LIMIT = Math.max(PROFILE_FILE_LIMIT, ATTACHMENT_LIMIT) * 1.5;

/** What the app calls when it runs in a browser. `isLocal` says that only this computer's own user gets this far. */
export function routeOperations(server: FastifyInstance, app: Application, kind: { isLocal: boolean }): void {
  /** The window that started each running job. */
  const jobs = new Map<unknown, string>();
  const streams = new Set<() => void>();
  const isSignedIn = (token: string | undefined): boolean =>
    app.workspace.accounts.identify(token).caller !== undefined;

  server.post<{ Params: { name: string } }>('/app/call/:name', { bodyLimit: BODY_LIMIT }, async (request, reply) => {
    const line = windowLine(request, reply, kind);
    const job = propertyOf(request.body, 'job');
    const startsJob = job !== undefined && !jobs.has(job);
    if (startsJob) jobs.set(job, line.client);
    const result = await dispatch(app, line, request.params.name, request.body);
    if (startsJob) jobs.delete(job);
    const code = 'error' in result ? result.error.code : undefined;
    return reply.code(code === 'unauthenticated' ? 401 : code === 'forbidden' ? 403 : 200).send(result);
  });

  const onRequest = async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> =>
    isSignedIn(windowLine(request, reply, kind).token)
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

  server.get(EVENT_STREAM, { onRequest: kind.isLocal ? [] : onRequest }, (request, reply) => {
    const { client, token } = windowLine(request, reply, kind);
    const stream = reply.hijack().raw;
    const write = (event: AppEvent): void => void stream.write(`data: ${JSON.stringify(event)}\n\n`);
    const send = (event: AppEvent): void => {
      if (kind.isLocal) return write(event);
      if (!isSignedIn(token)) {
        // The window asks who it is, and so finds its way to the sign-in.
        write({ changed: 'accounts' });
        return end();
      }
      // The menu is that of the window on this computer, and a job is its starter's business.
      if ('changed' in event || ('job' in event && jobs.get(event.job) === client)) write(event);
    };
    const end = (): void => {
      if (!streams.delete(end)) return;
      app.events.off('event', send);
      app.disconnect(client);
      stream.end();
    };
    stream.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store', ...pageHeaders() });
    stream.write('retry: 1000\n\n');
    streams.add(end);
    app.events.on('event', send);
    stream.on('close', end);
  });
  server.addHook('preClose', async () => streams.forEach((end) => end()));
}

export async function routePage(server: FastifyInstance, pageFolder: string): Promise<void> {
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
