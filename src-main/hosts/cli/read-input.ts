import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { FieldstoneError } from '../../../src-shared/errors';
import { isSameFileName } from '../../../src-shared/text/file-name';
import { checkProfileFileSize } from '../../profiles/profile-file';

/** A file that a profile command is given. Its size is checked before it is read. */
export function readInput(path: string): Buffer {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found || found.isDirectory()) throw new FieldstoneError('not_found', `There is no file ${path}.`);
  checkProfileFileSize(found.size, basename(path));
  return readFileSync(path);
}

/** Finds a file that a form names: in the form's folder, or in the media folder that ODK keeps beside a form. */
export function filesBeside(path: string): (name: string) => Buffer | undefined {
  const folders = ['', `${parse(path).name}-media`, 'media'].map((folder) => join(dirname(path), folder));
  return (name) => {
    for (const folder of folders.filter((each) => statSync(each, { throwIfNoEntry: false })?.isDirectory())) {
      // Only a listed name is opened, so a form cannot lead to any other folder.
      const listed = readdirSync(folder).filter((each) => isSameFileName(each, name));
      const found = listed.includes(name) ? name : listed[0];
      if (found) return readInput(join(folder, found));
    }
    return undefined;
  };
}
