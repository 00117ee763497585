import iconv from 'iconv-lite';
import { FieldstoneError } from '../../src-shared/errors';

export interface DecodedText {
  /** With no byte-order mark, and `\n` for every line end. */
  text: string;
  /** Set where the file does not say what it is and is not Unicode, so that the user can be told. */
  guessedEncoding?: string;
}

export function unicodeEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return 'utf-32be';
  if (a && b === 0 && d === 0) return 'utf-16le';
  if (a === 0 && b && c === 0) return 'utf-16be';
  return undefined;
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Code-page text hardly ever forms valid UTF-8 letters, so a file with mostly those is UTF-8 with a stray byte. */
export function damagedUtf8(texts: Iterable<string>, fileName: string, { evidence = 1 } = {}): FieldstoneError | null {
  let [damaged, sound, line] = [0, 0, 1];
  for (const text of texts) {
    if (damaged === 0) line += (text.split('\uFFFD', 1)[0] ?? '').split('\n').length - 1;
    damaged += text.match(/\uFFFD/g)?.length ?? 0;
    sound += text.match(/[\u0080-\uFFFC]/g)?.length ?? 0;
  }
  if (sound < evidence * damaged) return null;
  return new FieldstoneError(
    'bad_file',
    `${fileName}, line ${line}: a character is not UTF-8, as the rest is. Type it again, and save the file as UTF-8.`,
  );
}

/** Reads a text file however an editor saved it. An XML declaration counts only if the bytes are not Unicode. */
export function decodeText(bytes: Uint8Array, fileName: string): DecodedText {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const clean = (text: string): string => text.replace(/^\uFEFF+/, '').replace(/\r\r\n|\r\n?/g, '\n');
  const wide = unicodeEncoding(bytes);
  const unicode = wide ? iconv.decode(buffer, wide) : strictUtf8(bytes);
  if (unicode !== undefined) return { text: clean(unicode) };

  const damage = damagedUtf8([buffer.toString('utf8')], fileName);
  if (damage) throw damage;
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)["']/.exec(buffer.toString('latin1', 0, 200))?.[1];
  if (declared && !/^utf/i.test(declared)) {
    if (iconv.encodingExists(declared)) return { text: clean(iconv.decode(buffer, declared)) };
    throw new FieldstoneError('bad_file', `${fileName} declares the unknown encoding ${declared}. Save it as UTF-8.`);
  }
  return { text: clean(iconv.decode(buffer, 'windows-1252')), guessedEncoding: 'Windows-1252' };
}
