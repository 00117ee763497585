import type { Json } from '../../src-shared/json';
import { quoted } from '../../src-shared/text/wording';
import type { Cell } from '../tables/cell';
import { isRecordId } from './match-columns';
import type { Plan } from './plan';
import { type ReadRow, RowReader, valuesOfNew } from './row-reader';

interface ChildSheet {
  key: string;
  plan: Plan;
  rows: PlanRows;
  byParent: Map<string, { number: number; cells: Cell[] }[]>;
}

/** Reads a plan's rows, each with the rows that other sheets have for it. */
export class PlanRows {
  private readonly reader: RowReader;
  private readonly sheets: ChildSheet[];
  private readonly seen = new Set<string>();

  constructor(private readonly plan: Plan) {
    this.reader = new RowReader(plan.model, plan.reading);
    this.sheets = plan.children.map(({ key, plan: child }) => {
      const rows = new PlanRows(child);
      const byParent: ChildSheet['byParent'] = new Map();
      for (const row of child.table.rows()) {
        const parent = rows.reader.parentOf(row.cells);
        if (!byParent.get(parent)?.push(row)) byParent.set(parent, [row]);
      }
      return { key, plan: child, rows, byParent };
    });
  }

  read(cells: Cell[]): ReadRow {
    const row = this.reader.read(cells);
    if (this.sheets.length === 0) return row;
    if (row.id !== '' && this.seen.has(row.id))
      row.problems.push({ field: null, message: `Two rows have the id ${quoted(row.id)}.` });
    this.seen.add(row.id);
    for (const { key, plan, rows, byParent } of this.sheets) {
      const own = row.id === '' ? [] : (byParent.get(row.id) ?? []);
      const items = own.map(({ number, cells: ownCells }): Json => {
        const child = rows.read(ownCells);
        const place = `Sheet ${quoted(plan.part.sheet ?? '')}, row ${number}`;
        row.problems.push(...child.problems.map(({ message }) => ({ field: key, message: `${place}, ${message}` })));
        const isStored = isRecordId(child.id);
        return {
          id: isStored ? child.id : null,
          values: isStored ? child.values : valuesOfNew(plan.model, child, plan.reading.style),
        };
      });
      // An export lists every row that a record has. A sheet that someone has left empty says nothing.
      if (items.length > 0 || isRecordId(row.id)) row.values[key] = items.length > 0 ? items : null;
    }
    // It only tied the sheets together.
    return isRecordId(row.id) ? row : { ...row, id: '' };
  }

  /** Once all rows have been read: those of other sheets that name no parent among them. */
  orphans(): { row: number; field: string; message: string }[] {
    return this.sheets.flatMap(({ key, plan, rows, byParent }) => [
      ...[...byParent].flatMap(([parent, own]) => {
        if (parent !== '' && this.seen.has(parent)) return [];
        const fault =
          parent === ''
            ? 'names no parent'
            : `has the parent ${quoted(parent)}, which is the id of no row in ${quoted(this.plan.part.sheet ?? '')}`;
        return own.map(({ number }) => ({
          row: number,
          field: key,
          message: `This row of the sheet ${quoted(plan.part.sheet ?? '')} ${fault}.`,
        }));
      }),
      ...rows.orphans().map((orphan) => ({ ...orphan, field: key })),
    ]);
  }
}
