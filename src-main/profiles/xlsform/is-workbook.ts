import { unzipSync } from 'fflate';
import { formatOf } from '../../tables/format';
import { LIMITS, overLimit, sizeText } from '../../tables/limits';

const WORKBOOK_PART = /^(?:xl[/\\]workbook\.(?:xml|bin)|content\.xml)$/i;

/** By its content. Only a zip that is too damaged to list goes by its name. */
export function isWorkbook(bytes: Buffer, fileName: string): boolean {
  const format = formatOf(bytes);
  if (format !== 'zip') return format === 'workbook';
  const parts: { name: string; originalSize: number }[] = [];
  try {
    unzipSync(bytes, { filter: (part) => parts.push(part) < 0 });
  } catch {
    return /\.(xls[xmb]?|ods)$/i.test(fileName);
  }
  if (!parts.some(({ name }) => WORKBOOK_PART.test(name))) return false;
  if (parts.reduce((sum, { originalSize }) => sum + originalSize, 0) > LIMITS.unpackedWorkbook)
    throw overLimit(`${fileName} unpacks to`, sizeText(LIMITS.unpackedWorkbook));
  return true;
}
