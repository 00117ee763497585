import iconv from 'iconv-lite';
import { FieldstoneError } from '../../src-shared/errors';
import type { Note } from '../../src-shared/operations/imports';
import { quoted } from '../../src-shared/text/wording';
import { type ByteSource, headOf } from '../files/byte-source';
import { damagedUtf8, unicodeEncoding } from '../files/decode-text';
import { Doubt } from './doubt';

const CODE_PAGES = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  shift_jis: 'Japanese',
  cp949: 'Korean',
  macintosh: 'Old Macintosh',
  cp850: 'DOS',
};

/** What other code pages give when read as Western: a run of special letters, a sign within a word, no letter at all, or the Icelandic letters where Turkish has its own. */
const NOT_WESTERN =
  /[^\p{ASCII}\s]{4}|\p{L}[³¹£¥¿¡¯¾¼½¶§¤¦¨¸¬±÷×ƒ†‡ˆ‰˜‚„™¢]\p{L}|(?<![\p{L}\d])[£³¥¯]\p{L}|\p{Ll}[ŠŽŒŸ]|[ðýþÐÝÞ\uFFFD]/u;
const SPECIAL_WORD = /[^\s,;"]{0,20}[\u0080-\u00ff][^\n\r\t,;"]{0,24}/;

export interface TextFile {
  name: string;
  /** With no byte-order mark. */
  texts(): Iterable<string>;
  notes: Note[];
}

function* decoded(source: ByteSource, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  let isFirst = true;
  for (const chunk of source.chunks()) {
    const text = decoder.write(chunk);
    yield isFirst ? text.replace(/^\uFEFF+/, '') : text;
    isFirst = false;
  }
  yield decoder.end() ?? '';
}

function isUtf8(source: ByteSource): boolean {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (const chunk of source.chunks()) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

/** The first word that is not ASCII, or the first that does not look Western, as bytes and with its line. */
function telltale(source: ByteSource): { word: Buffer; line: number; isWestern: boolean } {
  let first: Buffer | undefined;
  let line = 1;
  for (const chunk of source.chunks()) {
    const text = iconv.decode(chunk, 'windows-1252');
    const odd = text.search(NOT_WESTERN);
    const raw = chunk.toString('latin1', odd < 0 ? 0 : Math.max(0, odd - 20));
    const word = SPECIAL_WORD.exec(raw)?.[0];
    first ??= word === undefined ? undefined : Buffer.from(word, 'latin1');
    line += text.slice(0, odd < 0 ? undefined : odd).split(/\r\n?|\n/).length - 1;
    if (odd >= 0) return { word: Buffer.from(word ?? '', 'latin1'), line, isWestern: false };
  }
  return { word: first ?? Buffer.alloc(0), line, isWestern: true };
}

/** Settles a text file's encoding, from all of it. What is not Unicode is taken for Western only if it looks so. */
export function settleEncoding(source: ByteSource, given?: string): { encoding: string; notes: Note[] } {
  const { name } = source;
  const file = (encoding: string, notes: Note[] = []): ReturnType<typeof settleEncoding> => ({ encoding, notes });
  if (given !== undefined && !iconv.encodingExists(given))
    throw new FieldstoneError('bad_input', `${quoted(given)} is no encoding. Give one such as windows-1251.`);
  const wide = unicodeEncoding(headOf(source));
  if (wide) return file(wide);
  if (given !== undefined && /^utf.?(16|32)/i.test(given)) return file(given);
  if (isUtf8(source)) return file('utf8');
  if (given !== undefined && !/^utf/i.test(given)) return file(given);

  // Chinese code pages form some valid UTF-8 by chance.
  const damage = damagedUtf8(decoded(source, 'utf8'), name, { evidence: given === undefined ? 3 : 0 });
  if (damage) throw damage;
  const { word, line, isWestern } = telltale(source);
  const choices = Object.entries(CODE_PAGES)
    .map(([value, region]) => ({ value, label: `${iconv.decode(word, value).trim()} (${region})` }))
    .filter(({ label }) => !label.includes('\uFFFD'));
  if (isWestern) {
    const example = quoted(iconv.decode(word, 'windows-1252'));
    const message = `The file is not Unicode, and is read as Windows-1252. If ${example} looks wrong, name its encoding, or save it as UTF-8.`;
    return file('windows-1252', [
      { row: null, message, question: { setting: 'encoding', message: 'The file is not Unicode.', choices } },
    ]);
  }
  const message = `${name}, line ${line}: the file does not say what encoding its letters are in.`;
  throw new Doubt([{ setting: 'encoding', message, choices }]);
}

export function openText(source: ByteSource, given?: string): TextFile {
  const { encoding, notes } = settleEncoding(source, given);
  return { name: source.name, texts: () => decoded(source, encoding), notes };
}
