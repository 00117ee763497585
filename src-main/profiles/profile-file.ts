import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';
import { FieldstoneError } from '../../src-shared/errors';
import { PROFILE_FILE_LIMIT } from '../../src-shared/operations/profiles';
import type { ImportNote } from '../../src-shared/profile/import-note';
import { parseProfile } from '../../src-shared/profile/parse';
import type { Profile } from '../../src-shared/profile/profile';
import { decodeText } from '../files/decode-text';
import { readStc } from './stc/read-stc';

export interface ReadProfile {
  profile: Profile;
  notes: ImportNote[];
  missingFiles?: string[];
}

export function checkProfileFileSize(bytes: number, fileName: string): void {
  if (bytes <= PROFILE_FILE_LIMIT) return;
  throw new FieldstoneError(
    'bad_file',
    `${fileName} is over ${PROFILE_FILE_LIMIT / 2 ** 20} MB, the limit for a profile.`,
  );
}

/** A profile as a file. Publishing has put its settings in the schema's order, so equal profiles give equal bytes. */
export function profileText(source: Profile): string {
  return `${JSON.stringify(source, null, 2)}\n`;
}

/** Reads the profiles in a file, whose kind is judged by its content. */
export function readProfileFile(bytes: Uint8Array, fileName: string): ReadProfile[] {
  checkProfileFileSize(bytes.length, fileName);
  const { text, guessedEncoding } = decodeText(bytes, fileName);
  const read = readText(text, fileName);
  if (!guessedEncoding) return read;
  const message = `The file is not Unicode, and was read as ${guessedEncoding}. If letters look wrong, save it as UTF-8 and import it again.`;
  return read.map(({ profile, notes }) => ({ profile, notes: [{ place: fileName, message }, ...notes] }));
}

function readText(text: string, fileName: string): ReadProfile[] {
  const start = text.trimStart().charAt(0);
  if (start === '<') return readStc(text, fileName);
  if (/[{[/]/.test(start)) return [{ profile: parseProfile(readJson(text, fileName), fileName), notes: [] }];
  const cause =
    start === ''
      ? 'is empty'
      : 'is neither a Fieldstone profile (.json) nor an STDM configuration (.stc) nor an XLSForm workbook';
  throw new FieldstoneError('bad_file', `${fileName} ${cause}.`);
}

/** Takes the comments and trailing commas that people leave in a file that they edit. */
export function readJson(text: string, fileName: string): unknown {
  const errors: ParseError[] = [];
  let data: unknown;
  try {
    data = parse(text, errors, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new FieldstoneError('bad_file', `${fileName} is nested too deeply to be a profile.`);
  }
  const [first] = errors;
  if (!first) return data;
  const lines = text.slice(0, first.offset).split('\n');
  const cause = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
  throw new FieldstoneError('bad_file', `${fileName}, ${place}: this is not valid JSON (${cause}).`);
}
