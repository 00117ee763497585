import type { ParentsLayout } from '../../src-shared/operations/units';
import type { PlacedUnit, UnitIndex } from '../../src-shared/profile/admin-units';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { comparable } from '../../src-shared/units/codes';
import type { TextTable } from '../tables/text-table';
import type { ListedUnits, Mention } from './listed-units';

const DEPTH_LIMIT = 50;

/** How databases export the parent of a top-level unit. */
const NO_PARENT = /^(|0|-1?|null|none|n\/?a|\\n)$/i;

interface Entry extends Mention {
  parent: string;
}

function entriesOf(
  { rows }: TextTable,
  layout: ParentsLayout,
  { problems }: ListedUnits,
): [Entry[], Map<string, Entry>] {
  const entries: Entry[] = [];
  const byCode = new Map<string, Entry>();
  for (const { number: row, cells } of rows) {
    const [name = '', code = '', parent = ''] = [cells[layout.name], cells[layout.code], cells[layout.parent]];
    const earlier = byCode.get(comparable(code));
    if (name === '') problems.addEach(row, 'The name is blank.');
    else if (earlier && comparable(earlier.parent) !== comparable(parent)) {
      problems.add(row, `The code ${code} has another parent in row ${earlier.row}. Give each unit a code of its own.`);
    } else entries.push({ row, name, code, parent });
    if (code !== '' && !earlier) byCode.set(comparable(code), { row, name, code, parent });
  }
  return [entries, byCode];
}

/** Reads rows that each give one unit and its parent's code. The parent can be in the file, or in the profile. */
export function readParents(
  table: TextTable,
  layout: ParentsLayout,
  listed: ListedUnits,
  stored: UnitIndex,
  language: string,
): void {
  const [entries, byCode] = entriesOf(table, layout, listed);
  const storedByCode = new Map<string, PlacedUnit | 'several'>();
  for (const placed of stored.all) {
    const code = comparable(placed.unit.code);
    storedByCode.set(code, storedByCode.has(code) ? 'several' : placed);
  }

  const lineDownTo = (entry: Entry): Mention[] | void => {
    const line = [entry];
    for (let top = entry; line.length <= DEPTH_LIMIT; line.unshift(top)) {
      const { row, code, parent } = top;
      if (comparable(parent) === comparable(code)) return line;
      const next = byCode.get(comparable(parent));
      if (next) {
        top = next;
        continue;
      }
      const known = storedByCode.get(comparable(parent));
      if (known === 'several') return listed.problems.add(row, `Several units have the parent code ${quoted(parent)}.`);
      if (known)
        return [...known.line.map((unit) => ({ row, code: unit.code, name: labelIn(unit.label, language) })), ...line];
      if (NO_PARENT.test(parent)) return line;
      return listed.problems.add(row, `No unit has the parent code ${quoted(parent)}.`);
    }
    listed.problems.add(
      entry.row,
      `The parents of ${quoted(entry.name)} run in a circle, or over ${DEPTH_LIMIT} deep.`,
    );
  };

  for (const entry of entries) listed.place(lineDownTo(entry) ?? []);
}
