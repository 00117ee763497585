import { type Entry, getFileNameLowLevel } from 'yauzl';

export const LEFT_BY_SYSTEMS = /(^|\/)(__MACOSX\/|\._|(\.DS_Store|Thumbs\.db|desktop\.ini)$)/i;

/** macOS writes decomposed UTF-8 names without saying so, and some Windows programs write backslashes. */
export function zipEntryName({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  const utf8 = fileNameRaw.toString('utf8');
  const name = utf8.includes('\uFFFD')
    ? getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false)
    : utf8;
  return name.replaceAll('\\', '/').normalize('NFC');
}
