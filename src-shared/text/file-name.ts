/** As Windows and macOS compare them, so that a form finds its files wherever it was made. */
export function isSameFileName(a: string, b: string): boolean {
  return a.normalize('NFC').toLowerCase() === b.normalize('NFC').toLowerCase();
}
