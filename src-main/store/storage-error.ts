import { FieldstoneError, messageOf, systemCodeOf } from '../../src-shared/errors';

const ADVICE: [codes: RegExp, advice: string][] = [
  [/^(SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT)/, 'The disk is full. Free some space and try again.'],
  [
    /^(SQLITE_READONLY|SQLITE_CANTOPEN|EACCES|EPERM|EROFS)/,
    'This place is read-only, or Fieldstone may not use it. Check its permissions, and that the disk can be written.',
  ],
  [/^SQLITE_BUSY/, 'Another program is writing to this workspace. Try again in a moment.'],
  [/^EFBIG/, 'The file is larger than this disk allows. A disk formatted as FAT32 takes at most 4 GB in one file.'],
  [/^(SQLITE_IOERR|EIO)/, 'The disk could not be read or written.'],
  [/^ENOENT/, 'A file or folder is missing.'],
  [/^(ENOTDIR|EEXIST)/, 'A file stands where a folder is needed.'],
  [/^EISDIR/, 'A folder stands where a file is needed.'],
];

export const isCorruption = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(systemCodeOf(error));

export class DamagedDatabase extends FieldstoneError {
  /** `found` is what showed it, in SQLite's words. */
  constructor(readonly found: string) {
    super('storage', `The workspace's database is damaged, and should be restored from a backup. (${found})`);
  }
}

/** Any error as one that can be shown. What has no known cause gets the code `internal`. */
export function explainError(error: unknown): FieldstoneError {
  if (error instanceof FieldstoneError) return error;
  const cause = error instanceof Error && systemCodeOf(error.cause) ? error.cause : error;
  if (isCorruption(cause)) return new DamagedDatabase(messageOf(cause));
  // Node's rmSync gives this one no code.
  const code = systemCodeOf(cause) || (messageOf(cause).includes('Read-only file system') ? 'EROFS' : '');
  const advice = ADVICE.find(([codes]) => codes.test(code))?.[1];
  if (advice) return new FieldstoneError('storage', `${advice} (${messageOf(cause)})`);
  return new FieldstoneError('internal', `Fieldstone met an unexpected problem: ${messageOf(cause)}`);
}
