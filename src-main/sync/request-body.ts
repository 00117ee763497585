import { FieldstoneError } from '../../src-shared/errors';
import type { Revocations } from '../devices/revocations';
import { ENVELOPE_LIMIT } from './packet/format';
import { envelopeIn } from './packet/read-packet';
import { admit, MESSAGE_LIMIT } from './protocol';

const NAME = 'What was sent';

/** A request's bytes. One from a stranger is refused at its first line, so that the rest need not be kept. */
export async function* admittedBody(
  body: Iterable<Buffer> | AsyncIterable<Buffer>,
  registry: string,
  revocations: Revocations,
): AsyncGenerator<Buffer> {
  let start: Buffer | undefined = Buffer.alloc(0);
  let size = 0;
  for await (const chunk of body) {
    if ((size += chunk.length) > MESSAGE_LIMIT)
      throw new FieldstoneError('too_large', `${NAME} is over ${MESSAGE_LIMIT / 2 ** 30} GB. Use a sync file for it.`);
    start &&= Buffer.concat([start, chunk]);
    if (start && (start.includes('\n') || start.length >= ENVELOPE_LIMIT)) {
      admit(envelopeIn(start, NAME).envelope.chain, registry, revocations, NAME);
      start = undefined;
    }
    yield chunk;
  }
}
