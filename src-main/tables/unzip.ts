import { createHash } from 'node:crypto';
import { createWriteStream, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import * as zlib from 'node:zlib';
import { type Entry, openPromise } from 'yauzl';
import { FieldstoneError, messageOf, systemCodeOf } from '../../src-shared/errors';
import { counted } from '../../src-shared/text/wording';
import { LEFT_BY_SYSTEMS, zipEntryName } from '../files/zip-names';
import type { Watch } from '../jobs/watch';
import { safeFileName } from '../transfers/transfers';
import { LIMITS, overLimit, sizeText } from './limits';

const WORKBOOK_PART = /^(?:\[Content_Types\]\.xml|mimetype|META-INF\/manifest\.xml)$/i;
/** Ordinary tables shrink to a twentieth at best, and the padding of a Shapefile's table to a few hundredths. */
const MOST_SHRINKING = 500;

export interface Unzipped {
  /** Its name in the zip. */
  name: string;
  path: string;
  size: number;
  hash: string;
}

/** Unpacks a zip into `folder`, under names that cannot lead out of it. A workbook is left packed, and gives null. */
export async function unzip(
  path: string,
  fileName: string,
  folder: () => string,
  watch: Watch,
): Promise<Unzipped[] | null> {
  try {
    const zip = await openPromise(path, { lazyEntries: true, decodeStrings: false, autoClose: false });
    try {
      if (zip.entryCount > LIMITS.zipEntries) throw overLimit(`${fileName} holds`, counted(LIMITS.zipEntries, 'file'));
      const entries: { name: string; entry: Entry }[] = [];
      for await (const entry of zip.eachEntry()) {
        if (entry.isEncrypted())
          throw new FieldstoneError('bad_file', `${fileName} is protected by a password. Save a copy without one.`);
        const name = zipEntryName(entry);
        if (!name.endsWith('/') && !LEFT_BY_SYSTEMS.test(name)) entries.push({ name, entry });
      }
      const total = entries.reduce((sum, { entry }) => sum + entry.uncompressedSize, 0);
      const isWorkbook = entries.some(({ name }) => WORKBOOK_PART.test(name));
      const limit = isWorkbook
        ? LIMITS.unpackedWorkbook
        : Math.max(LIMITS.unpackedWorkbook, zip.fileSize * MOST_SHRINKING);
      if (total > limit)
        throw overLimit(`${fileName} unpacks to`, sizeText(limit), isWorkbook ? 'Save it as CSV.' : '');
      if (isWorkbook) return null;

      const files: Unzipped[] = [];
      for (const { name, entry } of entries) {
        watch('Unpacking', files.length, entries.length);
        const target = join(folder(), ...name.split('/').map(safeFileName));
        mkdirSync(dirname(target), { recursive: true });
        const hash = createHash('sha256');
        // Electron's oldest Node has no CRC.
        const crc32 = Reflect.get(zlib, 'crc32') as typeof zlib.crc32 | undefined;
        let sum = 0;
        const stream = (await zip.openReadStreamPromise(entry)).on('data', (chunk: Buffer) => {
          hash.update(chunk);
          sum = crc32?.(chunk, sum) ?? entry.crc32;
        });
        await pipeline(stream, createWriteStream(target));
        if (sum !== entry.crc32) throw new Error(`the checksum of ${name} is wrong`);
        files.push({ name, path: target, size: entry.uncompressedSize, hash: hash.digest('hex') });
      }
      return files;
    } finally {
      zip.close();
    }
  } catch (error) {
    if (error instanceof FieldstoneError || systemCodeOf(error).startsWith('E')) throw error;
    throw new FieldstoneError(
      'bad_file',
      `${fileName} is damaged (${messageOf(error).replace(/\.( .*|$)/, '')}). Ask for a new copy.`,
    );
  }
}
