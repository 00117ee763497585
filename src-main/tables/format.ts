import iconv from 'iconv-lite';
import { unicodeEncoding } from '../files/decode-text';

export type Format = 'delimited' | 'json' | 'workbook' | 'zip' | 'shapefile' | 'sqlite' | 'kml' | 'gpx' | 'other';

const SIGNATURES: [hex: string, format: Format][] = [
  ['504b0304', 'zip'],
  ['504b0506', 'zip'],
  ['d0cf11e0', 'workbook'],
  ['0000270a', 'shapefile'],
  ['53514c69746520666f726d6174', 'sqlite'],
];

const XML_START = String.raw`^\s*(?:<\?[^>]*>\s*|<!--[^]*?-->\s*|<!DOCTYPE[^>]*>\s*)*`;
const BEGINNINGS: [start: RegExp, format: Format][] = [
  [new RegExp(String.raw`${XML_START}<(?:\w+:)?kml\b`, 'i'), 'kml'],
  [new RegExp(String.raw`${XML_START}<gpx\b`, 'i'), 'gpx'],
  // Many systems export a web page or XML, and call it .xls.
  [new RegExp(String.raw`${XML_START}<(?:html|table|(?:\w+:)?workbook|office:document)\b`, 'i'), 'workbook'],
  // JSON under a comment or a code fence is not valid, and is best refused as JSON.
  [/^\s*(?:\/\/|\/\*|```|#)[^\n]*\n\s*(?:\[\s*)?\{\s*"/, 'json'],
  [/^\s*(?:%PDF-|<[?!]|\{\\rtf)/i, 'other'],
  [/^\s*(?:\[\s*(?:[[{\]]|"[^\n]*"\s*[,\]]|-?\d+\s*[,\]]\s*[\d\n$])|\{\s*["}])/, 'json'],
];

/** A file is judged by how it begins, never by its name. */
export function formatOf(head: Buffer): Format {
  const hex = head.toString('hex', 0, 16);
  const signed = SIGNATURES.find(([signature]) => hex.startsWith(signature));
  if (signed) return signed[1];
  const text = iconv.decode(head.subarray(0, 8192), unicodeEncoding(head) ?? 'utf8').replace(/^\uFEFF+/, '');
  const isBinary = /(?![\t\n\r\v\f\u0080-\u009f])\p{Cc}/u.test(text.slice(0, 16)) && text.includes('\0');
  return isBinary ? 'other' : (BEGINNINGS.find(([start]) => start.test(text))?.[1] ?? 'delimited');
}
