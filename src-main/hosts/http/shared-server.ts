import cookie from '@fastify/cookie';
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { FieldstoneError } from '../../../src-shared/errors';
import type { ServerSettings } from '../../../src-shared/operations/serving';
import { notSignedIn } from '../../operations/admit';
import type { Application } from '../../workspace/application';
import type { RunningServer } from '../../workspace/serving';
import { pageHeaders } from '../page-policy';
import { EVENT_STREAM, routeOperations, routePage } from './app-routes';
import { closingGently } from './closing';
import { sendThrown } from './failure';
import { BODY_LIMITS } from './limits';
import { hostOf, listenAt, tlsOf } from './listening';
import { ownSiteOnly, requireOwnPage } from './own-site';
import { RateLimit } from './rate-limit';
import { routeApi } from './rest/mount';
import { routeSync } from './sync-routes';
import { windowLine } from './window-line';

const REQUEST_MS = 5 * 60_000;

export interface SharedOptions extends ServerSettings {
  pageFolder: string;
  /** Further names by which it is reached. */
  allowHost?: string[];
  /** Requests a minute, for each user or token. */
  rateLimit?: number;
}

function guardWindows(server: FastifyInstance, app: Application, rate: RateLimit): void {
  server.addHook('onRequest', async (request, reply) => {
    requireOwnPage(request);
    const { caller } = app.workspace.accounts.identify(windowLine(request, reply, { isLocal: false }).token);
    if (!(await rate.admits(request, reply, caller))) return reply;
    const { 'content-length': length = 0, 'transfer-encoding': isStreamed } = request.headers;
    // Nothing that works without a sign-in is large, so a stranger's large body is not even read.
    if (!caller && (isStreamed || Number(length) > BODY_LIMITS.open)) throw notSignedIn();
    return undefined;
  });
}

/** Serves the REST API and the app to whoever signs in. Port 0 takes any free one. */
export async function serveWorkspace(app: Application, options: SharedOptions): Promise<RunningServer> {
  const https = tlsOf(options);
  const host = hostOf(options);
  const server = Fastify({
    https,
    forceCloseConnections: true,
    requestTimeout: REQUEST_MS,
    routerOptions: { maxParamLength: 4000, ignoreTrailingSlash: true },
    frameworkErrors: (error: unknown, request: FastifyRequest, reply: FastifyReply) =>
      void sendThrown(error, request, reply),
  }) as unknown as FastifyInstance;
  await server.register(cookie);
  server.addHook('onRequest', async (_request, reply) => void reply.headers(pageHeaders()));
  const close = closingGently(server, EVENT_STREAM);
  const address = (): string | null | undefined => app.workspace.accounts.security?.address;
  server.addHook('onRequest', ownSiteOnly({ host, hasTls: https !== null, names: options.allowHost ?? [], address }));
  server.setErrorHandler(sendThrown);
  server.setNotFoundHandler(() => {
    throw new FieldstoneError('not_found', 'There is nothing at this address.');
  });
  const rate = new RateLimit(options.rateLimit);
  await server.register(async (windows) => {
    guardWindows(windows, app, rate);
    routeOperations(windows, app, { isLocal: false });
  });
  await server.register(async (api) => routeApi(api, app, rate));
  await server.register(async (sync) => routeSync(sync, app, rate));
  await routePage(server, options.pageFolder);
  return { address: await listenAt(server, options, https !== null), close };
}
