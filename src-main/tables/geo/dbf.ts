import iconv from 'iconv-lite';
import { FieldstoneError } from '../../../src-shared/errors';
import { readNumber } from '../../../src-shared/fields/exact-number';
import type { Json, Values } from '../../../src-shared/json';
import type { RowRemark } from '../../../src-shared/operations/units';
import { memorySource } from '../../files/byte-source';
import { distinctNames } from '../table';
import { settleEncoding } from '../text-file';

/** By the header's language byte. 0x57 says only "Windows", and is written whatever the text is. */
const CODE_PAGES: Record<number, string> = {
  0x01: 'cp437',
  0x02: 'cp850',
  0x03: 'cp1252',
  0x4d: 'gbk',
  0x4e: 'cp949',
  0x4f: 'big5',
  0x13: 'shift_jis',
  0x64: 'cp852',
  0x65: 'cp866',
  0x7c: 'windows-874',
  0x7d: 'cp1255',
  0x7e: 'cp1256',
  0xc8: 'cp1250',
  0xc9: 'cp1251',
  0xca: 'cp1254',
  0xcb: 'cp1253',
  0xcc: 'cp1257',
};
const DELETED = 0x2a;

/** A `.cpg` file says `UTF-8`, `1252`, `ANSI 1252` or `88591`. */
export function encodingInCpg(text: string): string | undefined {
  const name = text
    .replace(/^\uFEFF/, '')
    .trim()
    .replace(/^(?:ANSI|OEM)\s*/i, '')
    .replace(/^8859-?/, 'iso-8859-')
    .replace(/^65001$/, 'utf8');
  return iconv.encodingExists(name) ? name : undefined;
}

function valueOf(type: string, text: string): Json {
  if (text === '' || (type !== 'C' && /^[*?]+$/.test(text))) return null;
  if (type === 'N' || type === 'F')
    return readNumber(text.includes('.') ? Number(Number(text).toPrecision(15)) : text) ?? text;
  if (type === 'L') return /^[ty]/i.test(text);
  if (type === 'D') return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return text;
}

/** A Shapefile's table. A row that is marked as deleted is null, and keeps its place. */
export function readDbf(
  bytes: Buffer,
  fileName: string,
  given?: string,
): { rows(): Iterable<Values | null>; count: number; notes: RowRemark[] } {
  const [count, start, length] =
    bytes.length < 33 ? [0, Infinity, 0] : [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)];
  if (start + count * length > bytes.length || length === 0)
    throw new FieldstoneError('bad_file', `${fileName} is damaged or cut short.`);
  const fields: { name: Buffer; type: string; from: number; to: number }[] = [];
  for (let [at, from] = [32, 1]; at + 32 <= start && bytes[at] !== 0x0d; at += 32) {
    const name = bytes.subarray(at, at + 11);
    const to = from + (bytes[at + 16] ?? 0);
    fields.push({
      name: name.subarray(0, name.includes(0) ? name.indexOf(0) : 11),
      type: bytes.toString('latin1', at + 11, at + 12),
      from,
      to,
    });
    from = to;
  }
  const body = memorySource(bytes.subarray(start, start + count * length), fileName);
  const { encoding, notes } = settleEncoding(body, given ?? CODE_PAGES[bytes[29] ?? 0]);
  const decode = (part: Buffer): string => iconv.decode(part, encoding).replaceAll('\0', '').trim();
  const names = distinctNames(fields.map(({ name }) => decode(name)));
  function* rows(): Generator<Values | null> {
    for (let at = start; at < start + count * length; at += length) {
      const cells = fields.map(({ type, from, to }, index) => [
        names[index],
        valueOf(type, decode(bytes.subarray(at + from, at + to))),
      ]);
      yield bytes[at] === DELETED ? null : (Object.fromEntries(cells) as Values);
    }
  }
  return { rows, count, notes };
}
