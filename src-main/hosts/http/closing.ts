import { setTimeout as pause } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { FieldstoneError } from '../../../src-shared/errors';

/** How long the requests under way get to finish when the server stops. */
const CLOSING_MS = 5000;

/** Returns what closes the server: it turns new requests away, and lets those under way be answered first. */
export function closingGently(server: FastifyInstance, endlessRoute?: string): () => Promise<void> {
  let [underWay, isClosing] = [0, false];
  server.addHook('onRequest', async (request, reply) => {
    if (isClosing) throw new FieldstoneError('workspace_busy', 'The server is stopping. Nothing was done.');
    if (endlessRoute && request.routeOptions.url === endlessRoute) return;
    underWay += 1;
    reply.raw.once('close', () => (underWay -= 1));
  });
  return async () => {
    isClosing = true;
    for (const end = performance.now() + CLOSING_MS; underWay > 0 && performance.now() < end;) await pause(10);
    await server.close();
  };
}
