import { randomBytes } from 'node:crypto';
import cookie from '@fastify/cookie';
import Fastify from 'fastify';
import type { Application } from '../../workspace/application';
import type { RunningServer } from '../../workspace/serving';
import { developmentServer, pageHeaders } from '../page-policy';
import { admission } from './admission';
import { routeOperations, routePage } from './app-routes';
import { sendThrown } from './failure';
import { listen } from './listening';

/** Serves the app to a browser on this machine, at an address with a secret in it. Port 0 takes any free one. */
export async function serveApp(app: Application, pageFolder: string, port: number): Promise<RunningServer> {
  const secret =
    process.env.FIELDSTONE_DEV_KEY && developmentServer()
      ? process.env.FIELDSTONE_DEV_KEY
      : randomBytes(24).toString('base64url');
  const server = Fastify({ forceCloseConnections: true, routerOptions: { maxParamLength: 1000 } });
  await server.register(cookie);
  server.addHook('onRequest', async (_request, reply) => void reply.headers(pageHeaders()));
  server.addHook('onRequest', admission(secret));
  server.setErrorHandler(sendThrown);
  routeOperations(server, app, { isLocal: true });
  await routePage(server, pageFolder);
  const origin = `http://127.0.0.1:${await listen(server, '127.0.0.1', port)}`;
  return { address: `${origin}/?key=${secret}`, close: () => server.close() };
}
