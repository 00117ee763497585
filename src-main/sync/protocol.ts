import { z } from 'zod';
import { FieldstoneError } from '../../src-shared/errors';
import { type Chain, chainSchema, publicKeysSchema, registryOf } from '../devices/certificates';
import type { Revocations } from '../devices/revocations';
import { SYNC_FORMAT } from './packet/format';

// How a device exchanges changes with another laptop's server, or with a hub. Neither side remembers a conversation:
// each packet says what its maker has, and the answer holds a page of what it lacks.

export const ROUTES = { hello: '/sync/v1/hello', exchange: '/sync/v1/exchange', enrol: '/sync/v1/enrol' } as const;
export const PACKET_TYPE = 'application/vnd.fieldstone.sync';

/** A page ends after this much, or as soon after as a record is whole. */
export const PAGE = { changes: 20_000, bytes: 16 * 2 ** 20 };
export type PageLimit = typeof PAGE;
/** A record with many large attachments can make a page much longer. */
export const MESSAGE_LIMIT = 2 ** 30;

/** The answer to `GET hello`. A hub that belongs to no registry yet has keys, and no chain. */
export const helloSchema = z.object({
  format: z.literal(SYNC_FORMAT),
  formatVersion: z.int(),
  kind: z.enum(['laptop', 'hub']),
  chain: chainSchema.nullable(),
  keys: publicKeysSchema,
});
export type Hello = z.infer<typeof helloSchema>;

/** The body of `POST enrol`, which a hub takes once. It answers with its hello, whoever has enrolled it. */
export const enrolSchema = z.object({ chain: chainSchema });

/** Refuses whoever is not, or is no longer, of this registry. `name` starts a sentence about what they sent. */
export function admit(chain: Chain, registry: string, revocations: Revocations, name: string): void {
  if (registryOf(chain) !== registry)
    throw new FieldstoneError('refused', `${name} is from another registry. Nothing was changed.`);
  if (revocations.bar(chain))
    throw new FieldstoneError('refused', `${name} is from a device that has been revoked. Nothing was changed.`);
}

/** Two histories of one device: it was put back to an older state in a way that it could not notice. */
export const twoHistories = (device: string): FieldstoneError =>
  new FieldstoneError(
    'conflict',
    `${device} was put back to an older state, and has been used since. Nothing was changed. Import a sync file on it, or sync from it over a network: it then carries on as a new device, and keeps its work.`,
  );
