import type { LevelsLayout } from '../../src-shared/operations/units';
import type { TextTable } from '../tables/text-table';
import type { ListedUnits, Mention } from './listed-units';

const isFilled = ({ name, code }: Mention): boolean => name !== '' || code !== '';

/** Reads rows that give a unit at each level. Returns whether any begins with a blank level. */
export function readLevels(
  { columns, rows }: TextTable,
  { levels, fillDown }: LevelsLayout,
  listed: ListedUnits,
): boolean {
  let above: Mention[] = [];
  let hasBlankLevels = false;
  for (const { number: row, cells } of rows) {
    const own = levels.map(({ name, code }) => ({
      row,
      name: cells[name] ?? '',
      code: code === null ? '' : (cells[code] ?? ''),
    }));
    const first = own.findIndex(isFilled);
    if (first < 0) {
      listed.notes.addEach(row, 'This row has nothing in the chosen columns, and is left out.');
      continue;
    }
    hasBlankLevels ||= first > 0;
    const line = own
      .slice(0, own.findLastIndex(isFilled) + 1)
      .map((mention, depth) => (fillDown && depth < first ? (above[depth] ?? mention) : mention));
    const blank = levels[line.findIndex((mention) => !isFilled(mention))];
    if (blank) listed.problems.addEach(row, `${columns[blank.name]} is blank, but a level below it is filled in.`);
    else listed.place(line);
    above = line;
  }
  return hasBlankLevels;
}
