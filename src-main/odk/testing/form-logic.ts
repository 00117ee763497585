import { read, utils } from '@e965/xlsx';

// It reads a workbook by itself, so that the importer's faults and repairs stay out of the comparison.

export const LOGIC = [
  'relevant',
  'constraint',
  'calculation',
  'required',
  'read_only',
  'repeat_count',
  'choice_filter',
];
const ALIASES = { relevance: 'relevant', calculate: 'calculation', readonly: 'read_only' };

function rowsOf(book, name) {
  const sheet = book.Sheets[book.SheetNames.find((each) => each.trim().toLowerCase() === name)];
  const rows: object[] = sheet ? utils.sheet_to_json(sheet, { raw: false }) : [];
  return rows.map((row) =>
    Object.fromEntries(
      Object.entries(row).map(([header, cell]) => {
        const plain = header
          .trim()
          .toLowerCase()
          .replace(/^bind:+/, '')
          .replace(' ', '_');
        const isKnown = [...LOGIC, 'type', 'name'].includes(ALIASES[plain] ?? plain);
        // pyxform straightens quotes and evens out spaces.
        const text = String(cell).replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replace(/\s+/g, ' ').trim();
        return [isKnown ? (ALIASES[plain] ?? plain) : header.trim(), text];
      }),
    ),
  );
}

/** A form's questions, groups and repeats as a tree, each with its expressions. */
export function readFormLogic(bytes) {
  const book = read(bytes, { sheets: ['survey', 'Survey'] });
  const root = { name: 'data', kind: 'group', items: [], logic: [] };
  const all = [];
  let open = root;
  for (const row of rowsOf(book, 'survey')) {
    const type = row.type ?? '';
    if (/^end[ _](group|repeat)/.test(type)) open = open.parent;
    if (!type || !row.name || /^end[ _](group|repeat)/.test(type)) continue;
    const kind = /^begin[ _](group|repeat)/.exec(type)?.[1] ?? 'question';
    const logic = LOGIC.filter((column) => row[column] && !/^(yes|no|true|false)(\(\))?$/i.test(row[column]));
    const item = {
      name: row.name,
      kind,
      parent: open,
      items: [],
      logic: logic.map((column) => ({ column, source: row[column] })),
    };
    open.items.push(item);
    all.push(item);
    if (kind === 'group' || kind === 'repeat') open = item;
  }
  return { root, all };
}
