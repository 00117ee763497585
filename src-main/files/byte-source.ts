import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';

const CHUNK = 256 * 1024;

/** A file that can be read from its start as often as needed, and never all at once. */
export interface ByteSource {
  name: string;
  size: number;
  chunks(): Iterable<Buffer>;
}

export function fileSource(path: string, name = basename(path)): ByteSource {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile()) throw new FieldstoneError('not_found', `There is no file ${path}.`);
  return {
    name,
    size: found.size,
    *chunks() {
      const file = openSync(path, 'r');
      try {
        for (let length = CHUNK; length > 0;) {
          const chunk = Buffer.allocUnsafe(CHUNK);
          length = readSync(file, chunk);
          if (length > 0) yield chunk.subarray(0, length);
        }
      } finally {
        closeSync(file);
      }
    },
  };
}

export function memorySource(bytes: Uint8Array, name: string): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return {
    name,
    size: buffer.length,
    *chunks() {
      for (let at = 0; at < buffer.length; at += CHUNK) yield buffer.subarray(at, at + CHUNK);
    },
  };
}

export function headOf(source: ByteSource): Buffer {
  for (const chunk of source.chunks()) return chunk;
  return Buffer.alloc(0);
}

export const wholeOf = (source: ByteSource): Buffer => Buffer.concat([...source.chunks()]);
