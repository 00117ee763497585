import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGunzip, deflateRawSync, gzip } from 'node:zlib';
import { extract, pack } from 'tar-stream';

export type Bytes = AsyncIterable<Uint8Array>;

export interface Entry {
  name: string;
  size: number;
  content: Bytes | Iterable<Uint8Array>;
}

const CHUNK = 256 * 1024;
const BLOCK = 2 ** 20;
const SAMPLE = 16 * 1024;

/** The library's streams act as Node's do, but are not typed as such. */
const asNodeStream = (stream: unknown): NodeJS.ReadWriteStream => stream as NodeJS.ReadWriteStream;

async function* blocksOf(bytes: Bytes): AsyncGenerator<Buffer> {
  let [held, size]: [Uint8Array[], number] = [[], 0];
  for await (const chunk of bytes) {
    for (let at = 0; at < chunk.length; at += BLOCK) {
      const piece = chunk.subarray(at, at + BLOCK);
      held.push(piece);
      if ((size += piece.length) < BLOCK) continue;
      yield Buffer.concat(held);
      [held, size] = [[], 0];
    }
  }
  if (size > 0) yield Buffer.concat(held);
}

/** Each block is a gzip member of its own. Compressing photos would take most of the time, so a sample decides. */
async function* compressed(bytes: Bytes): Bytes {
  for await (const block of blocksOf(bytes)) {
    const sample = block.subarray(-SAMPLE);
    const shrinks = block.length < BLOCK || deflateRawSync(sample, { level: 1 }).length < 0.9 * sample.length;
    yield await promisify(gzip)(block, { level: shrinks ? 1 : 0, chunkSize: CHUNK });
  }
}

/** Streams a gzipped tar of any size. An entry is asked for only when the one before it has been read. */
export async function* tarOf(entries: AsyncIterable<Entry>): Bytes {
  const tar = pack();
  const fill = async (): Promise<void> => {
    for await (const { name, size, content } of entries)
      await pipeline(content, asNodeStream(tar.entry({ name, size })));
    tar.finalize();
  };
  const filled = fill().catch((error: Error) => tar.destroy(error));
  try {
    yield* compressed(tar as Bytes);
  } finally {
    tar.destroy();
    await filled;
  }
}

/** The files of a gzipped tar. Each must be read to its end before the next comes. */
export async function* entriesOf(bytes: Bytes): AsyncGenerator<Entry & { content: Bytes }> {
  const tar = extract();
  const gunzip = createGunzip({ chunkSize: CHUNK });
  let given = 0;
  async function* counted(): Bytes {
    for await (const chunk of bytes) {
      given += chunk.length;
      yield chunk;
    }
  }
  const failure = pipeline(counted(), gunzip, asNodeStream(tar)).then(
    () => (given === gunzip.bytesWritten ? null : new Error('there is more after its end')),
    (error: unknown) => error,
  );
  try {
    for await (const entry of tar) {
      const { name, size = 0, type } = entry.header;
      if (type !== 'file') throw new Error(`${name} is not a file`);
      yield { name, size, content: entry as Bytes };
    }
    // The checksum of gzip, and the seal of an encrypted file, come after the last entry.
    const error = await failure;
    if (error) throw error;
  } finally {
    tar.destroy();
    await failure;
  }
}
