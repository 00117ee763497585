import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Chunks } from '../files/write-whole';

export interface ZipEntry {
  path: string;
  /** Called when the entries before it have been written. */
  content(): Chunks;
  /** Its content is compressed already. */
  packed?: boolean;
}

/** Higher levels take twice as long over a sheet, and save a tenth. */
const LEVEL = 3;

/** Streams a zip of any size. An entry is asked for only when the one before it has been read. */
export async function* zipOf(entries: Iterable<ZipEntry>): AsyncGenerator<Uint8Array> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): void => void output.destroy(error);
  const waiting = entries[Symbol.iterator]();
  let reading: Readable | undefined;
  const addNext = (): void => {
    try {
      const next = waiting.next();
      if (next.done) return zip.end();
      const { path, content, packed } = next.value;
      zip.addReadStreamLazy(path, { compressionLevel: packed ? 0 : LEVEL }, (give) => {
        reading = Readable.from(lazily(content), { objectMode: false }).once('error', fail).once('end', addNext);
        give(null, reading);
      });
    } catch (error) {
      fail(error as Error);
    }
  };
  zip.on('error', fail);
  addNext();
  try {
    yield* output;
  } finally {
    reading?.destroy();
  }
}

async function* lazily(content: () => Chunks): AsyncGenerator<string | Uint8Array> {
  yield* content();
}
