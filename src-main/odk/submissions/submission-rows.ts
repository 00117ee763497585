import { type Values } from '../../../src-shared/json';
import { quoted } from '../../../src-shared/text/wording';
import type { ReadRow } from '../../imports/row-reader';
import { type EntityModel, rowFieldsOf } from '../../profiles/entity-model';
import { type Cell, cellText } from '../../tables/cell';
import { unguarded } from '../../tables/csv-text';
import { clocksOf, momentIn } from './clocks';
import { bareInstance, rowId, splitKey, submissionId } from './ids';
import type { Submissions } from './plan';
import { KEPT } from './system-columns';
import { TableRows } from './table-rows';

const TIMES = /(?:^|[-/])(?:start|end|today|starttime|endtime)$/i;

export interface Submission extends ReadRow {
  clocks: Date[];
}

/** The ids of a repeat's row and of its parent, from Central's key for it. */
function idsOfRow(
  model: EntityModel,
  { instance, steps }: ReturnType<typeof splitKey>,
): { id: string; parent: string } | undefined {
  const holder = model.holder();
  const step = steps.at(-1);
  if (!holder || !step) return holder || step ? undefined : { id: submissionId(model, instance), parent: '' };
  const parent = idsOfRow(holder, { instance, steps: steps.slice(0, -1) })?.id;
  const key = rowFieldsOf(holder).find(([, rows]) => rows === model)?.[0] ?? '';
  return parent === undefined ? undefined : { id: rowId(parent, key, step.place), parent };
}

/** Reads the rows of an export's main table, each as a record under the id that its instance ID gives it. */
export class SubmissionRows {
  readonly rows: TableRows;
  /** The columns in which the phone noted the time, the latest first. */
  private readonly times: number[];

  constructor(private readonly submissions: Submissions) {
    const { main, form, media } = submissions;
    this.rows = new TableRows(main, form, media);
    const isCaptured = (column: number): boolean =>
      /^(?:opened|saved)$/.test(main.model.fields.get(main.reading.targets[column] ?? '')?.capture ?? '');
    this.times = [...main.table.headers.keys()].filter(
      (column) => isCaptured(column) || TIMES.test(main.table.headers[column] ?? ''),
    );
  }

  read(cells: Cell[]): Submission {
    const { model, system } = this.submissions.main;
    const text = (column: number): string => unguarded(cellText(cells[column])).trim();
    const [first, latest] = [text(system.instance) || text(system.revision), text(system.revision)];
    const isRow = model.holder() !== undefined;
    const ids = isRow ? idsOfRow(model, splitKey(first)) : first && { id: submissionId(model, first), parent: '' };
    const keys = isRow ? {} : this.keysOf(cells, first, latest);
    const recorded = this.times
      .flatMap((column) => momentIn(cells[column]) ?? [])
      .toSorted()
      .toReversed();
    const submitted = momentIn(keys[KEPT.submitted]);
    // KoboToolbox gives the time of submission in UTC, and does not say so.
    const at = [...recorded, submitted, `${submitted}Z`].find((time) => /T.*(?:Z|[+-]\d\d:\d\d)$/.test(time ?? ''));
    const stamp = { by: keys[KEPT.submitter] ?? system.source, ...(at && { at }) };
    const instances = [first, latest].filter(Boolean).map((each) => bareInstance(splitKey(each).instance));
    const { id, parent } = ids || { id: '', parent: '' };
    const { values, problems } = this.rows.read(id, { cells, instances, keys, stamp });
    // A form that reads its instance ID has a field for it.
    if (!isRow && model.fields.has('instanceID')) values.instanceID ??= `uuid:${bareInstance(latest || first)}`;
    const fault = /decrypted|encrypted/.test(text(system.status))
      ? `ODK Central could not read this submission (${text(system.status)}). Export it again with the form's passphrase.`
      : first === ''
        ? 'This row has no instance ID, so a second import could not recognise it.'
        : !ids && `${quoted(first)} is not the key of such a row.`;
    return {
      id: fault ? '' : id,
      parent,
      values,
      problems: fault ? [{ field: null, message: fault }] : problems,
      clocks: clocksOf(recorded, submitted),
    };
  }

  private keysOf(cells: Cell[], first: string, latest: string): Values {
    const keys: Values = {};
    for (const [column, key] of this.submissions.main.system.all) {
      const text = (key === KEPT.submitted && momentIn(cells[column])) || unguarded(cellText(cells[column])).trim();
      if (key !== null)
        keys[key] = ['', '[]', '{}'].includes(text) || (key === KEPT.edits && Number(text) === 0) ? null : text;
    }
    const isEdited = latest !== '' && bareInstance(latest) !== bareInstance(first);
    return { ...keys, [KEPT.instance]: bareInstance(first), [KEPT.revision]: isEdited ? bareInstance(latest) : null };
  }
}
