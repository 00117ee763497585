import { createHash } from 'node:crypto';
import { z } from 'zod';
import { FieldstoneError } from '../../../src-shared/errors';
import { chainSchema } from '../../devices/certificates';
import type { Logged } from '../../store/change';
import type { RawChange } from '../../store/change-log';

// A packet is a sync file, an invitation, or one message of an exchange over a network. docs/sync.md has its layout.

export const SYNC_FORMAT = 'fieldstone-sync';
export const SYNC_FORMAT_VERSION = 1;

export const SIGNATURE_BYTES = 64;
export const ENVELOPE_LIMIT = 2 ** 16;
/** For one frame, packed or not. A change or an attachment is never split. */
export const FRAME_LIMIT = 128 * 2 ** 20;
export const FRAMES = { head: 0x48, changes: 0x43, attachment: 0x41 } as const;

export const deviceIdSchema = z.string().regex(/^[\da-f]{12}$/);
export const vectorSchema = z.record(deviceIdSchema, z.int().min(0));

/** The first line, which anyone can read. */
export const envelopeSchema = z.object({
  format: z.literal(SYNC_FORMAT),
  formatVersion: z.literal(SYNC_FORMAT_VERSION),
  kind: z.enum(['changes', 'invitation']),
  /** Its maker's. */
  chain: chainSchema,
});

export const headSchema = z.object({
  /** All that its maker has, which may be more than it holds. */
  has: vectorSchema,
  /** Some of its maker's changes, by which a reader sees whether the two have the same history of a device. */
  marks: z.array(z.tuple([deviceIdSchema, z.int().min(1), z.string()])),
  /** About how many changes it holds. */
  count: z.int().min(0),
  /** What its maker knows of others. */
  peers: z.array(z.object({ device: deviceIdSchema, has: vectorSchema, heardAt: z.iso.datetime().nullable() })),
  at: z.iso.datetime(),
  invitation: z
    .object({
      name: z.string(),
      stem: z.string().regex(/^[A-Z\d]+$/),
      seed: z.string(),
      chain: chainSchema,
      registrySeed: z.string(),
      settings: z.record(z.string(), z.string()),
    })
    .optional(),
});

export type Envelope = z.infer<typeof envelopeSchema>;
export type Head = z.infer<typeof headSchema>;

/** What follows the head. An attachment comes before the first change that names it. */
export type Item = { changes: RawChange[] } | { attachment: Buffer };

/** It leaves out the data, which a purge can alter. */
export const markOf = ({ at, action, record }: Pick<Logged, 'at' | 'action' | 'record'>): string =>
  createHash('sha256').update(`${at} ${action} ${record}`).digest('hex').slice(0, 12);

export const packetStatement = (digest: string): unknown[] => ['packet', digest];

/** The hashes that a change's data may name. A photo has a second one for its thumbnail. */
export const attachmentsNamed = (data: string): string[] =>
  data.includes('"hash"') ? (data.match(/(?<=")[\da-f]{64}(?=")/g) ?? []) : [];

export const damaged = (name: string): FieldstoneError =>
  new FieldstoneError('bad_file', `${name} is damaged, or has been altered. Nothing was changed. Ask for a new one.`);
