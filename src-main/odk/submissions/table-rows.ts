import { Unreadable } from '../../../src-shared/fields/field-type';
import { KEYS_FIELD } from '../../../src-shared/fields/keys';
import type { Json, Values } from '../../../src-shared/json';
import { labelIn } from '../../../src-shared/profile/label';
import { quoted } from '../../../src-shared/text/wording';
import { type ReadRow, RowReader, valuesOfNew } from '../../imports/row-reader';
import { cellText } from '../../tables/cell';
import type { TableRow } from '../../tables/table';
import { type AnswerReader, answerReader, type RowContext } from './answer-reader';
import { rowId, splitKey } from './ids';
import type { Media } from './media';
import type { PhoneForm } from './phone-form';
import type { TablePlan } from './table-plan';

interface RepeatTable {
  key: string;
  rows: TableRows;
  byParent: Map<string, TableRow[]>;
}

type Answers = Pick<ReadRow, 'values' | 'problems'>;

/** Reads the answers in one table's rows, each with the rows that the tables of its repeats have for it. */
export class TableRows {
  private readonly reader: RowReader;
  private readonly answers: { lead: number; key: string; read: AnswerReader }[];
  private readonly repeats: RepeatTable[];
  private readonly seen = new Set<string>();

  constructor(
    private readonly plan: TablePlan,
    private readonly form: PhoneForm,
    media: Media,
  ) {
    const { model, isLabelled } = plan;
    this.reader = new RowReader(model, plan.reading);
    this.answers = plan.answers.map((answer) => ({
      lead: answer.lead,
      key: answer.field.key,
      read: answerReader(answer, { model, isLabelled, media }),
    }));
    this.repeats = plan.children.map(({ key, plan: child }) => {
      const rows = new TableRows(child, form, media);
      const byParent: RepeatTable['byParent'] = new Map();
      for (const row of child.table.rows()) {
        const parent = cellText(row.cells[child.system.parent]).trim();
        if (!byParent.get(parent)?.push(row)) byParent.set(parent, [row]);
      }
      // Someone may have sorted the table, and a row's id goes by its place.
      for (const own of byParent.values()) own.sort((a, b) => rows.placeOf(a) - rows.placeOf(b));
      return { key, rows, byParent };
    });
  }

  read(id: string, row: RowContext): Answers {
    const { model, system, absent } = this.plan;
    const cells = [...row.cells];
    const problems: Answers['problems'] = [];
    for (const { lead, key, read } of this.answers) {
      const cell = read(row);
      cells[lead] = cell instanceof Unreadable ? undefined : cell;
      const label = labelIn(model.fields.get(key)?.label, model.context.language);
      if (cell instanceof Unreadable) problems.push({ field: key, message: `${label}: ${cell.message}` });
    }
    const own = this.reader.read(cells);
    const { values } = own;
    problems.push(...own.problems);
    const tie = cellText(row.cells[system.own]).trim();
    // KoboToolbox numbers its rows, so two of one number would share their repeats.
    if (this.repeats.length > 0 && this.seen.has(tie) && system.own !== system.instance)
      problems.push({
        field: null,
        message: `Two rows have the key ${quoted(tie)}, so their repeats cannot be told apart.`,
      });
    if (this.repeats.length > 0 && tie !== '') this.seen.add(tie);
    for (const repeat of this.repeats) values[repeat.key] = this.rowsOf(repeat, id, tie, row, problems);
    for (const key of absent.empty) values[key] = null;
    if (Object.keys(row.keys).length > 0) values[KEYS_FIELD] = row.keys;
    return { values, problems };
  }

  /** Once all rows have been read: those of a repeat's table that name no parent among them. */
  orphans(): { row: number; field: string; message: string }[] {
    return this.repeats.flatMap(({ key, rows, byParent }) => [
      ...[...byParent].flatMap(([parent, own]) => {
        const message = `This row of ${rows.name} belongs to ${quoted(parent)}, which is not in ${this.name}.`;
        return this.seen.has(parent) ? [] : own.map(({ number }) => ({ row: number, field: key, message }));
      }),
      ...rows.orphans().map((orphan) => ({ ...orphan, field: key })),
    ]);
  }

  private get name(): string {
    return quoted(this.plan.part.sheet ?? this.plan.table.name);
  }

  private placeOf({ cells, number }: TableRow): number {
    const tie = cellText(cells[this.plan.system.own]);
    return splitKey(tie).steps.at(-1)?.place ?? (Number(tie) || number);
  }

  private rowsOf(
    { key, rows, byParent }: RepeatTable,
    parent: string,
    tie: string,
    around: RowContext,
    problems: Answers['problems'],
  ): Json {
    const { model, system, table } = rows.plan;
    const taken = new Set<string>();
    const items = (tie === '' ? [] : (byParent.get(tie) ?? [])).map(({ number, cells }, index): Values => {
      const place = splitKey(cellText(cells[system.own])).steps.at(-1)?.place ?? index + 1;
      const id = rowId(parent, key, place);
      const row = rows.read(id, { ...around, cells, keys: {} });
      if (taken.has(id)) row.problems.push({ field: null, message: 'Another row has the same key.' });
      taken.add(id);
      for (const { message } of row.problems)
        problems.push({ field: key, message: `In ${rows.name}, row ${number}: ${message}` });
      return { id, values: valuesOfNew(this.form.modelOf(model), { ...row, id, parent }, table.style) };
    });
    return items.length > 0 ? items : null;
  }
}
