import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { systemCodeOf } from '../../src-shared/errors';
import { attachmentsIn } from '../../src-shared/fields/attachments';
import type { Values } from '../../src-shared/json';
import { quoted } from '../../src-shared/text/wording';

/** Where an attachment lies, in a workspace and in a backup alike. */
export const placeOf = (hash: string): string => `files/${hash.slice(0, 2)}/${hash}`;

export const hashOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).toSorted();
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test(systemCodeOf(error))) return [];
    throw error;
  }
}

/** Every file under a folder, as a path within it. Links are followed. */
export function* filesUnder(folder: string, above: string[] = []): Generator<string> {
  for (const name of namesIn(folder)) {
    const path = join(folder, name);
    const found =
      name === '.git' || name.startsWith('.import-') ? undefined : statSync(path, { throwIfNoEntry: false });
    if (found?.isFile()) yield name;
    if (!found?.isDirectory() || above.includes(realpathSync(path))) continue;
    for (const within of filesUnder(path, [...above, realpathSync(folder)])) yield `${name}/${within}`;
  }
}

/** The attachments in a workspace's folder, without holding all their names at once. */
export function* storedHashes(folder: string): Generator<string> {
  for (const start of namesIn(join(folder, 'files')))
    for (const name of namesIn(join(folder, 'files', start)))
      if (/^[\da-f]{64}$/.test(name) && name.slice(0, 2) === start) yield name;
}

export function storedTotals(folder: string): { count: number; bytes: number } {
  const totals = { count: 0, bytes: 0 };
  for (const hash of storedHashes(folder)) {
    totals.count += 1;
    totals.bytes += statSync(join(folder, placeOf(hash)), { throwIfNoEntry: false })?.size ?? 0;
  }
  return totals;
}

/** Its content, unless it is missing, lies on a bad part of the disk, or no longer matches its name. */
export function readSound(folder: string, hash: string): Buffer | undefined {
  try {
    const bytes = readFileSync(join(folder, placeOf(hash)));
    return hashOf(bytes) === hash ? bytes : undefined;
  } catch (error) {
    if (/^(ENOENT|ENOTDIR|EISDIR|EIO)$/.test(systemCodeOf(error))) return undefined;
    throw error;
  }
}

export interface NamedFile {
  hash: string;
  name: string;
  record: string;
  isThumbnail: boolean;
}

const NAMING = {
  records: `SELECT id AS record, data FROM records WHERE instr(data, '"hash"')`,
  history: `SELECT record, data FROM changes WHERE record IS NOT NULL AND instr(data, '"hash"')`,
  drafts: `SELECT id AS record, inputs AS data FROM drafts WHERE instr(inputs, '"hash"')`,
};

/** Each mention of an attachment. Nothing else may use the connection meanwhile. */
export function* namedFiles(sqlite: Sqlite.Database, where: keyof typeof NAMING): Generator<NamedFile> {
  for (const { record, data } of sqlite.prepare<[], { record: string; data: string }>(NAMING[where]).iterate()) {
    for (const value of Object.values(JSON.parse(data) as Values)) {
      for (const { hash, name, thumbnail } of typeof value === 'object' ? attachmentsIn(value) : []) {
        yield { hash, name, record, isThumbnail: false };
        if (thumbnail && thumbnail !== hash) yield { hash: thumbnail, name, record, isThumbnail: true };
      }
    }
  }
}

/** The names of the attachments of records for which `isAbsent` holds, by their hash. */
export function absentFiles(sqlite: Sqlite.Database, isAbsent: (hash: string) => boolean): Map<string, string> {
  const absent = new Map<string, string>();
  for (const { hash, name, isThumbnail } of namedFiles(sqlite, 'records'))
    if (!isThumbnail && isAbsent(hash)) absent.set(hash, name);
  return absent;
}

/** The first few, for a message. */
export function someOf(names: Iterable<string>): string {
  const all = [...names];
  return all.slice(0, 5).map(quoted).join(', ') + (all.length > 5 ? ', …' : '');
}
