import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflateRaw, deflateRawSync } from 'node:zlib';
import type { Chain } from '../../devices/certificates';
import type { Keys } from '../../devices/keys';
import { type Lock, seal } from '../../sealed/seal';
import { encodeChanges } from './change-frames';
import {
  type Envelope,
  FRAMES,
  type Head,
  type Item,
  packetStatement,
  SYNC_FORMAT,
  SYNC_FORMAT_VERSION,
} from './format';

const SAMPLE = 2 ** 14;

export interface Packet {
  maker: { chain: Chain; keys: Keys };
  lock: Lock;
  head: Head;
  items: Iterable<Item> | AsyncIterable<Item>;
}

/** Photos are packed already, and trying again only takes time. */
function isWorthPacking(bytes: Buffer): boolean {
  const sample = bytes.subarray(bytes.length / 2, bytes.length / 2 + SAMPLE);
  return bytes.length < SAMPLE * 2 || deflateRawSync(sample).length < SAMPLE * 0.9;
}

async function frameOf(type: number, content: Buffer): Promise<Buffer> {
  const packed = await promisify(deflateRaw)(content, { level: isWorthPacking(content) ? 4 : 0, chunkSize: 2 ** 18 });
  const start = Buffer.alloc(5, type);
  start.writeUInt32BE(packed.length, 1);
  return Buffer.concat([start, packed]);
}

async function* framesOf({ head, items }: Packet): AsyncGenerator<Buffer> {
  yield await frameOf(FRAMES.head, Buffer.from(JSON.stringify(head)));
  for await (const item of items)
    yield await ('changes' in item
      ? frameOf(FRAMES.changes, encodeChanges(item.changes))
      : frameOf(FRAMES.attachment, item.attachment));
}

/** A packet's bytes: its envelope, its sealed frames, and its maker's signature over both. */
export async function* writePacket(packet: Packet): AsyncGenerator<Uint8Array> {
  const { maker, head, lock } = packet;
  const kind = head.invitation ? 'invitation' : 'changes';
  const envelope: Envelope = { format: SYNC_FORMAT, formatVersion: SYNC_FORMAT_VERSION, kind, chain: maker.chain };
  const line = Buffer.from(`${JSON.stringify(envelope)}\n`);
  const hash = createHash('sha256').update(line);
  yield line;
  for await (const chunk of seal(framesOf(packet), lock)) {
    hash.update(chunk);
    yield chunk;
  }
  yield maker.keys.sign(packetStatement(hash.digest('hex')));
}
