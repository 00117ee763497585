import { Readable } from 'node:stream';
import Fastify, { type FastifyInstance } from 'fastify';
import { FieldstoneError, messageOf } from '../../../src-shared/errors';
import type { ServerSettings } from '../../../src-shared/operations/serving';
import type { Hub } from '../../hub/hub';
import { DatabaseFailure } from '../../hub/postgres';
import { PACKET_TYPE, ROUTES } from '../../sync/protocol';
import type { RunningServer } from '../../workspace/serving';
import { closingGently } from './closing';
import { sendThrown } from './failure';
import { BODY_LIMITS } from './limits';
import { listenAt, tlsOf } from './listening';

/** As long as a device waits for a page to cross. */
const REQUEST_MS = 30 * 60_000;

export interface HubServing extends Omit<ServerSettings, 'insecure'> {
  report(message: string): void;
}

/** Serves the sync protocol, and nothing else. Each page is sealed and signed, so plain HTTP is allowed anywhere. */
export async function serveHub(hub: Hub, { report, ...settings }: HubServing): Promise<RunningServer> {
  const https = tlsOf({ ...settings, insecure: true });
  const server = Fastify({
    https,
    forceCloseConnections: true,
    requestTimeout: REQUEST_MS,
    bodyLimit: BODY_LIMITS.open,
  }) as unknown as FastifyInstance;
  const close = closingGently(server);
  server.setErrorHandler((error, request, reply) => {
    if (!request.is404) report(`${request.socket.remoteAddress ?? 'A link broke'}: ${messageOf(error)}`);
    // Anyone can ask, so where the database is and what it said stay here.
    const vague = new FieldstoneError('storage', 'The hub cannot use its database just now. Try again later.');
    return sendThrown(error instanceof DatabaseFailure ? vague : error, request, reply);
  });
  server.setNotFoundHandler(() => {
    throw new FieldstoneError(
      'not_found',
      'This is a Fieldstone hub. Give its address on the Sync screen of a device.',
    );
  });

  server.get(ROUTES.hello, () => hub.hello());
  server.post(ROUTES.enrol, (request) => hub.enrol(request.body));
  await server.register(async (packets) => {
    packets.removeAllContentTypeParsers();
    packets.addContentTypeParser(PACKET_TYPE, (_request, body, done) => done(null, body));
    packets.post<{ Body: Readable | undefined }>(ROUTES.exchange, async (request, reply) => {
      // A body that is refused halfway stays open, so that its sender can be told why.
      const answer = await hub.exchange(request.body?.iterator({ destroyOnReturn: false }) ?? []);
      // The stream is closed also when the link breaks, after which the reply never settles.
      const bytes = Readable.from(answer.read(0, answer.size), { objectMode: false });
      bytes.once('close', () => void answer.close().catch((error: unknown) => report(messageOf(error))));
      return reply.type(PACKET_TYPE).header('content-length', answer.size).send(bytes);
    });
  });
  return { address: await listenAt(server, settings, https !== null), close };
}
