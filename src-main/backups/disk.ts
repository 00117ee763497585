import { createHash } from 'node:crypto';
import { closeSync, fsyncSync, mkdirSync, mkdtempSync, openSync, readdirSync, rmSync, statfsSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';
import { sizeText } from '../../src-shared/text/size';

/** Work on a backup leaves this much for saves. */
const SPARE_BYTES = 16 * 2 ** 20;

// A folder on a network can hold the work of another computer, whose process numbers mean nothing here.
const PREFIX = `.fieldstone-work-${createHash('sha256').update(hostname()).digest('hex').slice(0, 8)}-`;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}

export const isScratch = (name: string): boolean => name.startsWith(PREFIX) && /^[\w.-]+$/.test(name);

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** Removes the scratch folders of programs that were killed, which can be as large as a backup. */
export function sweepScratch(parent: string): void {
  try {
    for (const name of readdirSync(parent))
      if (isScratch(name) && !isRunning(Number.parseInt(name.slice(PREFIX.length), 10)))
        removeFolder(join(parent, name));
  } catch {
    // What cannot be removed now is in nobody's way.
  }
}

/** A hidden folder that only this user can read, for work that is moved into place once it is whole. */
export function scratchIn(parent: string): string {
  mkdirSync(parent, { recursive: true });
  sweepScratch(parent);
  return mkdtempSync(join(parent, `${PREFIX}${process.pid}-`));
}

/** Better to refuse than to fill the disk on which people are saving. */
export function requireRoom(folder: string, bytes: number): void {
  const { bavail, bsize, blocks } = statfsSync(folder);
  // Some network disks do not tell their size.
  if (blocks === 0 || bavail * bsize >= bytes + SPARE_BYTES) return;
  throw new FieldstoneError(
    'storage',
    `The disk of ${folder} has ${sizeText(bavail * bsize)} free, and ${sizeText(bytes + SPARE_BYTES)} is needed. Free some space and try again.`,
  );
}

/** Makes a file's content, or the names in a folder, survive a power cut. */
export function flush(path: string, kind: 'file' | 'folder'): void {
  // Windows cannot open a folder, and needs no such step.
  if (kind === 'folder' && process.platform === 'win32') return;
  const descriptor = openSync(path, kind === 'file' ? 'r+' : 'r');
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (kind === 'file' || !/^(EINVAL|ENOTSUP)$/.test(systemCodeOf(error))) throw error;
  } finally {
    closeSync(descriptor);
  }
}
