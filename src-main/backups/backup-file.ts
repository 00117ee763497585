import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';
import { propertyOf } from '../../src-shared/json';
import { seal, Unopened, unseal } from '../sealed/seal';
import { DATABASE_FILE, WORKSPACE_FORMAT_VERSION } from '../store/database';
import { type Bytes, entriesOf, type Entry, tarOf } from './tar';

const FORMAT = 'fieldstone-backup';
const FORMAT_VERSION = 1;
const MANIFEST = 'backup.json';
/** The last entry: the SHA-256 of the name, size and content of all the others. */
const DIGEST = 'backup.sha256';
const TEXT_LIMIT = 64 * 1024;

const manifestSchema = z.object({
  workspaceFormat: z.int().min(1),
  release: z.string(),
  workspaceName: z.string(),
  madeAt: z.iso.datetime(),
  /** A daily backup has none, and leans on those of its workspace. */
  hasAttachments: z.boolean(),
});
export type Manifest = z.infer<typeof manifestSchema>;

/** A database is what an upgrade or a restore leaves among the backups. */
export type BackupKind = 'plain' | 'encrypted' | 'database';

const STARTS: [start: string, kind: BackupKind][] = [
  ['\x1f\x8b', 'plain'],
  ['age-encryption.org/', 'encrypted'],
  ['SQLite format 3\0', 'database'],
];

const notABackup = (path: string): FieldstoneError =>
  new FieldstoneError('bad_file', `${basename(path)} is not a Fieldstone backup.`);

export const damagedBackup = (path: string): FieldstoneError =>
  new FieldstoneError('bad_file', `${basename(path)} is damaged, cut short or altered, so it cannot be used.`);

const aboutPassphrase = (message: string): FieldstoneError =>
  new FieldstoneError('refused', message, [{ field: 'passphrase', message: 'Give the one that it was made with.' }]);

/** By its first bytes, whatever it is called. */
export async function kindOf(path: string): Promise<BackupKind> {
  if (!(await stat(path).catch(() => null))?.isFile())
    throw new FieldstoneError('not_found', `There is no file ${path}.`);
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(32), 0, 32, 0).finally(() => file.close());
  const kind = STARTS.find(([start]) => buffer.toString('latin1').startsWith(start))?.[1];
  if (!kind) throw notABackup(path);
  return kind;
}

/** Whether a backup may hold a file under this name. None can lead out of the workspace. */
export function isEntryName(name: string): boolean {
  if (name === DATABASE_FILE || /^files\/([\da-f]{2})\/\1[\da-f]{62}$/.test(name)) return true;
  const odd = process.platform === 'win32' ? /^[. ]*$|[\\:\p{Cc}]/u : /^\.{0,2}$|[\\\p{Cc}]/u;
  return /^(extensions|basemaps)\//.test(name) && !name.split('/').some((part) => odd.test(part));
}

function digester(): { pass(entry: Entry): Entry & { content: Bytes }; hex(): string } {
  const hash = createHash('sha256');
  async function* through({ name, size, content }: Entry): Bytes {
    hash.update(`${name}\0${size}\0`);
    for await (const chunk of content) {
      hash.update(chunk);
      yield chunk;
    }
  }
  return { pass: (entry) => ({ ...entry, content: through(entry) }), hex: () => hash.digest('hex') };
}

export const entryOf = (name: string, bytes: Uint8Array): Entry => ({ name, size: bytes.length, content: [bytes] });

/** The bytes of a backup: a gzipped tar, within an age file if there is a passphrase. */
export function backupBytes(manifest: Manifest, entries: AsyncIterable<Entry>, passphrase?: string): Bytes {
  async function* framed(): AsyncGenerator<Entry> {
    const digest = digester();
    const head = JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, ...manifest }, null, 2);
    yield digest.pass(entryOf(MANIFEST, Buffer.from(head)));
    for await (const entry of entries) yield digest.pass(entry);
    yield entryOf(DIGEST, Buffer.from(digest.hex()));
  }
  return passphrase ? seal(tarOf(framed()), { passphrase }) : tarOf(framed());
}

function readManifest(source: string, path: string): Manifest {
  const head: unknown = JSON.parse(source);
  if (propertyOf(head, 'format') !== FORMAT) throw notABackup(path);
  const isAbove = (name: string, ours: number): boolean => Number(propertyOf(head, name)) > ours;
  if (isAbove('formatVersion', FORMAT_VERSION) || isAbove('workspaceFormat', WORKSPACE_FORMAT_VERSION))
    throw new FieldstoneError(
      'newer_format',
      `${basename(path)} was made by a newer Fieldstone. Update Fieldstone to restore it.`,
    );
  return manifestSchema.parse(head);
}

interface Reading {
  passphrase?: string;
  /** It need not read the content. What it makes of it must not be used until `readBackup` has returned. */
  onEntry?(entry: Entry & { content: Bytes }): Promise<void>;
  onProgress(read: number, total: number): void;
}

/** Reads a backup to its end, and throws unless all of it is as it was written. */
export async function readBackup(path: string, { passphrase, onEntry, onProgress }: Reading): Promise<Manifest> {
  const isEncrypted = (await kindOf(path)) === 'encrypted';
  if (isEncrypted && !passphrase) throw aboutPassphrase(`${basename(path)} is encrypted, and needs its passphrase.`);
  const { size: total } = await stat(path);
  async function* stored(): Bytes {
    const file = createReadStream(path, { highWaterMark: 256 * 1024 });
    for await (const chunk of file) {
      onProgress(file.bytesRead, total);
      yield chunk as Buffer;
    }
  }
  const digest = digester();
  let manifest: Manifest | undefined;
  let [hasDatabase, isSound] = [false, false];
  try {
    for await (const entry of entriesOf(isEncrypted && passphrase ? unseal(stored(), { passphrase }) : stored())) {
      if (!manifest) {
        if (entry.name !== MANIFEST || entry.size > TEXT_LIMIT) throw notABackup(path);
        manifest = readManifest(await text(digest.pass(entry).content), path);
      } else if (entry.name === DIGEST && entry.size < TEXT_LIMIT && !isSound) {
        isSound = (await text(entry.content)) === digest.hex();
        if (!isSound) break;
      } else {
        if (isSound || !isEntryName(entry.name)) throw damagedBackup(path);
        hasDatabase ||= entry.name === DATABASE_FILE;
        const passed = digest.pass(entry);
        await onEntry?.(passed);
        for await (const _unread of passed.content);
      }
    }
  } catch (error) {
    if (error instanceof Unopened && error.reason === 'wrong_key')
      throw aboutPassphrase(`That passphrase does not open ${basename(path)}.`);
    // Two entries under one name are the file's fault, and not the disk's.
    const isTheDisk = /^E(?!EXIST|NOTDIR|NAMETOOLONG)[A-Z]+$/.test(systemCodeOf(error));
    throw error instanceof FieldstoneError || isTheDisk ? error : damagedBackup(path);
  }
  if (!manifest || !hasDatabase || !isSound) throw damagedBackup(path);
  return manifest;
}
