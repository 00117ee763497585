import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { inflateRawSync } from 'node:zlib';
import { FieldstoneError } from '../../../src-shared/errors';
import { propertyOf } from '../../../src-shared/json';
import { isSound, ownerOf } from '../../devices/certificates';
import { isSignedBy } from '../../devices/keys';
import { UNWATCHED } from '../../jobs/watch';
import { type Key, Unopened, unseal } from '../../sealed/seal';
import { decodeChanges } from './change-frames';
import {
  damaged,
  type Envelope,
  ENVELOPE_LIMIT,
  envelopeSchema,
  FRAME_LIMIT,
  FRAMES,
  type Head,
  headSchema,
  type Item,
  packetStatement,
  SIGNATURE_BYTES,
  SYNC_FORMAT,
  SYNC_FORMAT_VERSION,
} from './format';

/** A packet's bytes, which are read more than once. `name` starts a sentence about it. */
export interface PacketSource {
  name: string;
  size: number;
  read(start: number, end: number): AsyncIterable<Uint8Array>;
}

export function packetFile(path: string, name = basename(path)): PacketSource {
  const stat = statSync(path, { throwIfNoEntry: false });
  if (!stat?.isFile()) throw new FieldstoneError('not_found', `There is no file ${path}.`);
  return {
    name,
    size: stat.size,
    async *read(start, end) {
      if (end > start) yield* createReadStream(path, { start, end: end - 1, highWaterMark: 2 ** 18 });
    },
  };
}

export const packetBytes = (bytes: Uint8Array, name: string): PacketSource => ({
  name,
  size: bytes.length,
  async *read(start, end) {
    for (let at = start; at < end; at += 2 ** 18) yield bytes.subarray(at, Math.min(end, at + 2 ** 18));
  },
});

function orDamaged<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch {
    throw damaged(name);
  }
}

/** From a packet's first bytes. Its signature has yet to be checked. */
export function envelopeIn(start: Buffer, name: string): { envelope: Envelope; length: number } {
  if (!start.subarray(0, 64).includes(`"${SYNC_FORMAT}"`))
    throw new FieldstoneError('bad_file', `${name} is not a Fieldstone sync file or invitation. Nothing was changed.`);
  const length = start.indexOf('\n') + 1;
  const line = orDamaged(name, (): unknown => JSON.parse(start.subarray(0, length).toString()));
  if (Number(propertyOf(line, 'formatVersion')) > SYNC_FORMAT_VERSION)
    throw new FieldstoneError('newer_format', `${name} was made by a newer Fieldstone. Update Fieldstone to read it.`);
  const envelope = envelopeSchema.safeParse(line).data;
  if (!envelope || !isSound(envelope.chain)) throw damaged(name);
  return { envelope, length };
}

async function* framesIn(plain: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<[number, Buffer]> {
  let [pieces, held, wanted]: [Uint8Array[], number, number] = [[], 0, 5];
  for await (const piece of plain) {
    pieces.push(piece);
    if ((held += piece.length) < wanted) continue;
    let bytes = Buffer.concat(pieces);
    while (bytes.length >= (wanted = bytes.length < 5 ? 5 : 5 + bytes.readUInt32BE(1))) {
      const packed = bytes.subarray(5, wanted);
      const options = { maxOutputLength: FRAME_LIMIT, chunkSize: 2 ** 18 };
      yield [bytes.readUInt8(0), orDamaged(name, () => inflateRawSync(packed, options))];
      bytes = bytes.subarray(wanted);
    }
    if (wanted > FRAME_LIMIT) throw damaged(name);
    [pieces, held] = [[bytes], bytes.length];
  }
  if (held > 0) throw damaged(name);
}

/** A packet that its maker has signed. Whether the maker is welcome is for the caller to say. */
export class SignedPacket {
  private constructor(
    readonly source: PacketSource,
    readonly envelope: Envelope,
    private readonly start: number,
  ) {}

  /** It reads the whole packet once, so that nothing of a damaged one is ever used. */
  static async check(source: PacketSource, watch = UNWATCHED): Promise<SignedPacket> {
    const { name, size } = source;
    const { envelope, length } = envelopeIn(await buffer(source.read(0, Math.min(size, ENVELOPE_LIMIT))), name);
    const end = size - SIGNATURE_BYTES;
    if (end <= length) throw damaged(name);
    const hash = createHash('sha256');
    let done = 0;
    for await (const chunk of source.read(0, end)) {
      hash.update(chunk);
      watch('Checking the file', (done += chunk.length), end);
    }
    const signature = await buffer(source.read(end, size));
    if (!isSignedBy(ownerOf(envelope.chain).signer, packetStatement(hash.digest('hex')), signature))
      throw damaged(name);
    return new SignedPacket(source, envelope, length);
  }

  /** `wrongKey` is what is thrown if the key does not open it. Call `close` unless `items` is read to its end. */
  async open(
    key: Key,
    wrongKey: FieldstoneError,
  ): Promise<{ head: Head; items: AsyncIterable<Item>; close(): Promise<unknown> }> {
    const { name, size } = this.source;
    const sealed = this.source.read(this.start, size - SIGNATURE_BYTES);
    const frames = (async function* () {
      try {
        yield* framesIn(unseal(sealed, key), name);
      } catch (error) {
        throw error instanceof Unopened ? (error.reason === 'wrong_key' ? wrongKey : damaged(name)) : error;
      }
    })();
    const { value: first } = await frames.next();
    const head = orDamaged(name, () => headSchema.parse(JSON.parse(String(first?.[1]))));
    async function* items(): AsyncGenerator<Item> {
      for await (const [type, content] of frames) {
        if (type === FRAMES.attachment) yield { attachment: content };
        else if (type === FRAMES.changes) yield { changes: orDamaged(name, () => decodeChanges(content)) };
        else throw damaged(name);
      }
    }
    return { head, items: items(), close: () => frames.return() };
  }
}
