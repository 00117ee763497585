import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { FieldstoneError } from '../../../src-shared/errors';
import type { Transfer } from '../../../src-shared/operations/jobs';
import { Roster } from '../../devices/roster';
import { helloOf } from '../../sync/answer';
import { PACKET_TYPE, ROUTES } from '../../sync/protocol';
import { admittedBody } from '../../sync/request-body';
import type { Application } from '../../workspace/application';
import type { RateLimit } from './rate-limit';

/** Lets the other devices of the registry sync with this one. Each packet proves who made it, so none signs in. */
export function routeSync(server: FastifyInstance, app: Application, rate: RateLimit): void {
  server.addHook('onRequest', async (request, reply) =>
    (await rate.admits(request, reply, undefined)) ? undefined : reply,
  );
  server.removeAllContentTypeParsers();
  server.addContentTypeParser(PACKET_TYPE, (_request, body, done) => done(null, body));

  server.get(ROUTES.hello, () => helloOf(app.workspace));

  server.post<{ Body: Readable | undefined }>(ROUTES.exchange, async (request, reply) => {
    const { workspace } = app;
    const { transfers } = workspace;
    const { file, path } = transfers.create('request');
    try {
      const handle = await open(path, 'wx');
      try {
        const { revocations } = new Roster(workspace);
        for await (const chunk of admittedBody(request.body ?? [], workspace.device.registry, revocations))
          await handle.appendFile(chunk);
      } finally {
        await handle.close();
      }
      const answered = await app.runJob('sync.answer', { job: randomUUID(), file }, workspace.origin('sync'));
      if ('error' in answered) throw new FieldstoneError(answered.error.code, answered.error.message);
      const answer = answered.data as Transfer;
      const stream = createReadStream(transfers.pathOf(answer)).on('close', () => transfers.discard(answer.id));
      // Not awaited: the reply never settles if the link breaks, and the request's file would stay.
      return reply.type(PACKET_TYPE).send(stream);
    } finally {
      transfers.discard(file.id);
    }
  });
}
