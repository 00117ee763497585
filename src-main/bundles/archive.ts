import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { LEFT_BY_SYSTEMS, zipEntryName } from '../files/zip-names';
import { PROFILE_FILE_LIMIT } from '../../src-shared/operations/profiles';
import { counted, quoted } from '../../src-shared/text/wording';

/** Files by their paths, with `/` between the parts. */
export type Files = Map<string, Buffer>;

const ENTRY_LIMIT = 10_000;
const DIRECTORY_ENTRY = 'PK\x01\x02';
const UNPACKED_LIMIT = 4 * PROFILE_FILE_LIMIT;
const NOT_PORTABLE = /[\p{Cc}<>:"|?*]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)|[^/]{200}/iu;

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MB`;

export function isArchive(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b;
}

/** Why an archive with these files is refused, if it is. It needs only the archive's directory. */
function faultOf(entries: { path: string; size: number }[]): string | undefined {
  if (entries.length > ENTRY_LIMIT) return `holds over ${counted(ENTRY_LIMIT, 'file')}, the limit for a bundle`;
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  if (total > UNPACKED_LIMIT || entries.some(({ size }) => size > PROFILE_FILE_LIMIT)) {
    return `would unpack to ${megabytes(total)}, which is too large and may be an archive bomb. The limits are ${megabytes(PROFILE_FILE_LIMIT)} for one file and ${megabytes(UNPACKED_LIMIT)} for all`;
  }
  const seen = new Set<string>();
  for (const { path } of entries) {
    if (NOT_PORTABLE.test(path)) return `holds ${quoted(path)}, a name that not every system allows`;
    if (seen.has(path.toLowerCase())) return `holds ${quoted(path)} twice`;
    seen.add(path.toLowerCase());
  }
  return undefined;
}

/** The same files give the same bytes. */
export function pack(files: Files): Buffer {
  const fault = faultOf([...files].map(([path, { length }]) => ({ path, size: length })));
  if (fault) throw new FieldstoneError('refused', `The bundle ${fault}.`);
  const sorted = [...files].toSorted(([a], [b]) => (a < b ? -1 : 1));
  const packed = zipSync(Object.fromEntries(sorted), { mtime: new Date(2000, 0, 1, 12) });
  if (packed.length <= PROFILE_FILE_LIMIT) return Buffer.from(packed);
  throw new FieldstoneError(
    'refused',
    `The bundle would be ${megabytes(packed.length)}, and the limit is ${megabytes(PROFILE_FILE_LIMIT)}. Include fewer records.`,
  );
}

/** Reads a zip into memory. Nothing is unpacked until every name and size has been checked. */
export async function unpack(bytes: Buffer, fileName: string): Promise<Files> {
  const refusal = (cause: string): FieldstoneError => new FieldstoneError('bad_file', `${fileName} ${cause}.`);
  try {
    const zip = await fromBufferPromise(bytes, { lazyEntries: true, decodeStrings: false });
    if (zip.entryCount > 3 * ENTRY_LIMIT)
      throw refusal(`holds over ${counted(ENTRY_LIMIT, 'file')}, and may be an archive bomb`);
    const entries: { path: string; size: number; entry: Entry }[] = [];
    for await (const entry of zip.eachEntry()) {
      const name = zipEntryName(entry);
      const parts = name.split('/').filter((part) => part !== '' && part !== '.');
      if (/^(\/|[a-z]:)/i.test(name) || parts.includes('..'))
        throw refusal(`holds the path ${quoted(name)}, which leads outside the archive`);
      if (isLink(entry)) throw refusal(`holds the link ${quoted(name)}, which could lead outside the archive`);
      if (entry.isEncrypted()) throw refusal('is protected by a password. Zip it again without one');
      // No checksum covers the directory, and a damaged name there would leave a file out.
      if (!(await zip.readLocalFileHeaderPromise(entry)).fileName.equals(entry.fileNameRaw))
        throw new Error(`the name ${quoted(name)} is garbled`);
      if (!name.endsWith('/') && !LEFT_BY_SYSTEMS.test(name))
        entries.push({ path: parts.join('/'), size: entry.uncompressedSize, entry });
    }
    const end = Number(zip.readEntryCursor);
    if (bytes.toString('latin1', end, end + 4) === DIRECTORY_ENTRY) throw new Error('it has more files than it counts');
    const fault = faultOf(entries);
    if (fault) throw refusal(fault);
    const files: Files = new Map();
    for (const { path, entry } of entries) files.set(path, await contentOf(zip, entry, path));
    return files;
  } catch (error) {
    if (error instanceof FieldstoneError) throw error;
    const cause = messageOf(error);
    if (cause.startsWith('too many bytes'))
      throw refusal('unpacks to more than it declares: it is damaged, or an archive bomb');
    throw refusal(`is damaged, or is not a bundle (${cause.replace(/\.( .*|$)/, '')}). Ask for a new copy`);
  }
}

const isLink = (entry: Entry): boolean => ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000;

async function contentOf(zip: ZipFile, entry: Entry, path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of await zip.openReadStreamPromise(entry)) chunks.push(chunk as Buffer);
  const content = Buffer.concat(chunks);
  // yauzl does not check the CRC, and Node 18 computes one only for the end of a gzip stream.
  const gzipped = gzipSync(content, { level: 0 });
  if (gzipped.readUInt32LE(gzipped.length - 8) !== entry.crc32) throw new Error(`the checksum of ${path} is wrong`);
  return content;
}
