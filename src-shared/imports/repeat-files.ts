/** ODK Central names the table of a repeat after the form's own: `house.csv` and `house-rooms.csv`. */
export function repeatFilesOf(main: string, names: string[]): string[] {
  const stem = /^(.+)\.csv$/i.exec(main)?.[1];
  return stem === undefined ? [] : names.filter((name) => name.startsWith(`${stem}-`) && /\.csv$/i.test(name));
}
