import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { FieldstoneError } from '../../../src-shared/errors';
import { checkProfileFileSize } from '../../profiles/profile-file';

/** A file that a profile command is given. Its size is checked before it is read. */
export function readInput(path: string): Buffer {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found || found.isDirectory()) throw new FieldstoneError('not_found', `There is no file ${path}.`);
  checkProfileFileSize(found.size, basename(path));
  return readFileSync(path);
}
