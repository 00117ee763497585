import { v7 as uuidv7 } from 'uuid';
import { FieldstoneError } from '../../src-shared/errors';
import { rawText } from '../../src-shared/fields/values';
import type { Values } from '../../src-shared/json';
import type { PreviewRow } from '../../src-shared/operations/imports';
import { quoted } from '../../src-shared/text/wording';
import { Filling } from '../forms/filling';
import { withDropped } from '../forms/form-runner';
import type { RecordNode } from '../forms/record-node';
import type { FormProblem, FormSession } from '../forms/session';
import { type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import { inTransaction } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { findTarget, type Target, throughRoot, wasUndone } from './find-target';
import type { Plan } from './plan';
import type { RowPlaces } from './row-places';
import { type ReadProblem, type ReadRow, valuesOfNew } from './row-reader';

export type Outcome =
  | { kind: 'rejected'; problems: ReadProblem[] }
  | { kind: Exclude<PreviewRow['outcome'], 'rejected'>; unchecked?: boolean; emptied?: string[] };

type Attempt =
  | { problems: (ReadProblem & { holder?: string })[] }
  | { id: string; unchecked: boolean; changed: boolean; emptied: string[] };

const rejected = (...problems: ReadProblem[]): Outcome => ({ kind: 'rejected', problems });

/** The labels of the fields that the rules have emptied, though the row said nothing of them. */
const emptiedBeside = (given: Values, node: RecordNode | undefined): string[] =>
  [...(node?.slots.values() ?? [])]
    .filter((slot) => slot.stored !== null && slot.value === null && !slot.unreadable && !slot.field.compute)
    .flatMap(({ field, label }) => (Object.hasOwn(given, field.key) ? [] : label));

/** Saves rows one by one through a form, in the caller's transaction. It runs no `postSave`. */
export class RowSaver {
  /** Rows that link to others further down. They are saved without those links until all rows are in. */
  readonly unfinished: { number: number; id: string; links: Values }[] = [];
  private readonly ownLinks: string[];

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
    private readonly places: RowPlaces,
    private readonly origin: Origin,
    private readonly supply = (session: FormSession, values: Values) => Filling.supply(session, values),
  ) {
    const { fields, entity } = plan.model;
    this.ownLinks = [...fields.values()].flatMap((field) =>
      field.type === 'link' && field.entity === entity.key ? field.key : [],
    );
  }

  /** With `mayCreate` false, a row that would make a record is passed over. */
  save(row: ReadRow, number: number, { mayCreate = true } = {}): Outcome {
    const target = findTarget(this.workspace, this.plan.model, row, this.plan.match);
    if ('message' in target) return rejected(target, ...row.problems);
    if (!target.exists && !mayCreate) return { kind: 'alreadyImported' };
    const earlier = target.exists ? this.places.rowOf(target.id ?? '') : undefined;
    if (earlier !== undefined) {
      const field = row.id === target.id ? 'id' : (this.plan.match ?? null);
      const value = field === 'id' ? row.id : rawText(row.values[field ?? ''] ?? null);
      return rejected({
        field,
        message: `${quoted(value)} is also in row ${earlier}, so two rows are about one record.`,
      });
    }
    return this.saveAs(target, row, number);
  }

  /** Puts in the links of an unfinished row. */
  finish({ id, links }: RowSaver['unfinished'][number]): ReadProblem[] {
    const attempt = this.attempt({ id, exists: true }, '', links, []);
    return 'problems' in attempt ? attempt.problems : [];
  }

  private saveAs(target: Target, row: ReadRow, number: number): Outcome {
    const values = target.exists ? row.values : valuesOfNew(this.plan.model, row, this.plan.reading.style);
    let attempt = this.attempt(target, row.parent, values, row.problems);
    if ('problems' in attempt) {
      const { problems } = attempt;
      // A code is never given out twice, so the record that had it before the undo comes back.
      const former = problems.find(({ holder }) => holder !== undefined && wasUndone(this.workspace, holder))?.holder;
      if (former !== undefined && target.id === undefined)
        return this.saveAs({ id: former, exists: false }, row, number);
      const waiting = this.ownLinks.filter((key) => values[key] && problems.some(({ field }) => field === key));
      if (waiting.length === 0 || this.plan.model.holder())
        return rejected(...problems.map(({ field, message }) => ({ field, message })));
      const split = (isWaiting: boolean): Values =>
        Object.fromEntries(Object.entries(values).filter(([key]) => waiting.includes(key) === isWaiting));
      attempt = this.attempt(target, row.parent, split(false), row.problems, waiting);
      if ('problems' in attempt) return rejected(...attempt.problems.map(({ field, message }) => ({ field, message })));
      this.unfinished.push({ number, id: attempt.id, links: split(true) });
      attempt.changed = true;
    }
    this.places.note(attempt.id, number);
    return {
      kind: target.exists ? (attempt.changed ? 'updated' : 'unchanged') : 'created',
      unchecked: attempt.unchecked,
      emptied: attempt.emptied,
    };
  }

  private attempt(
    { id = uuidv7(), exists }: Target,
    parent: string,
    values: Values,
    unread: ReadProblem[],
    excused: string[] = [],
  ): Attempt {
    const { runner, records, changes, database } = this.workspace;
    const root = throughRoot(records, this.plan.model, { id, parent, values });
    if ('message' in root) return { problems: [root, ...unread] };
    const isStored = exists || root.id !== id;
    const session = isStored
      ? runner.openStored(root.model, root.id, this.origin)
      : runner.open(root.model, id, null, this.origin);
    try {
      const before = changes.latest();
      const dropped = this.supply(session, root.values);
      const ownKey = ({ field }: FormProblem): string => field?.replace(`${id}/`, '') ?? '';
      const write = (): ReturnType<typeof runner.write> =>
        runner.write(session, this.origin, (broken) => [
          ...withDropped(dropped, broken).filter(
            (each) => !excused.includes(ownKey(each)) && !unread.some(({ field }) => field === ownKey(each)),
          ),
          ...unread.map(({ message }) => ({ field: '', message })),
        ]);
      // A record with rows is several writes, and a later one can fail.
      const outcome = rowFieldsOf(root.model).length > 0 ? inTransaction(database, write) : write();
      if (!Array.isArray(outcome)) {
        const emptied = exists ? emptiedBeside(values, session.form.nodes.get(id)) : [];
        return { id, unchecked: session.unchecked !== null, changed: changes.latest() > before, emptied };
      }
      return {
        problems: [
          ...unread,
          ...outcome.filter(({ field }) => field !== '').map((each) => this.worded(session, root.model, id, each)),
        ],
      };
    } catch (error) {
      if (error instanceof FieldstoneError && error.code === 'conflict')
        return { problems: [{ field: null, message: error.message }] };
      throw error;
    } finally {
      session.close();
    }
  }

  /** For a reader with a file in front of them, and no form. */
  private worded(
    session: FormSession,
    root: EntityModel,
    id: string,
    { field, message, holder }: FormProblem,
  ): ReadProblem & { holder?: string } {
    const slot = field === null ? undefined : session.slotAt(field);
    if (!slot) return { field, message };
    let own = slot;
    while (own.node.id !== id && own.node.holder) own = own.node.holder;
    const title = slot.node.id === id ? slot.label : slot.title;
    const value =
      slot.type.secret || slot.input === null || typeof slot.input === 'object' ? '' : quoted(rawText(slot.input));
    const key = own.node.id === id ? own.field.key : null;
    if (holder === undefined) {
      const isQuoted = value === '' || message.includes('“') || !slot.unreadable;
      return { field: key, message: `${title}: ${isQuoted ? '' : `${value} cannot be read. `}${message}` };
    }
    const row = this.places.rowOf(holder) ?? this.places.rowOf(this.workspace.records.stored(holder)?.parent ?? '');
    const other = this.workspace.records.find(root.related(slot.node.model.entity.key) ?? root, holder);
    const place =
      row === undefined
        ? `the ${other?.deleted ? 'deleted' : 'stored'} record ${quoted(other?.title ?? holder)}`
        : `row ${row}`;
    return {
      field: key,
      holder,
      message: `${title}: ${value || 'This value'} is already in ${place}, and must be unique.`,
    };
  }
}
