import { valueAt } from '../../src-shared/json';
import { Filling } from '../forms/filling';
import { FormSession } from '../forms/session';
import type { FormWorld } from '../forms/world';
import { type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import { type NewRecord, uniqueKeysOf } from '../records/new-records';
import { idMaker } from '../records/record-ids';
import type { Origin } from '../store/change-log';
import type { Cell } from '../tables/cell';
import type { Workspace } from '../workspace/workspace';
import { isRecordId } from './match-columns';
import { type ReadingPlan, RowReader, valuesOfNew } from './row-reader';

/** A record that meets the rules if its id and its unique values are free. Null where only a real save can tell. */
export type Verdict = NewRecord | null;

function reaches(from: EntityModel, goal: EntityModel, seen = new Set<EntityModel>()): boolean {
  return [...from.fields.values()].some((field) => {
    const target = 'entity' in field ? from.related(field.entity) : undefined;
    return target === goal || (target !== undefined && !seen.has(target) && reaches(target, goal, seen.add(target)));
  });
}

/** Whether a new record's rules depend on no other record of its entity, but for unique values. */
export function standsAlone({ runner }: Workspace, model: EntityModel): boolean {
  return (
    model.codeKeys.length === 0 &&
    rowFieldsOf(model).length === 0 &&
    !model.holder() &&
    !runner.hasStoreRules(model) &&
    !reaches(model, model)
  );
}

/**
 * Runs rows through the same forms as any save, and writes nothing. Since no row depends on an earlier one, two
 * threads can do this at once, and the records can be written in bulk. It never rejects a row: the real save does.
 */
export class Judge {
  private readonly reader: RowReader;
  private readonly world: FormWorld;
  private readonly uniqueKeys: string[];
  /** Its extensions look at their own entity, which the import is changing. */
  isUseless = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly model: EntityModel,
    private readonly plan: ReadingPlan,
    private readonly origin: Origin,
  ) {
    this.reader = new RowReader(model, plan);
    this.world = { ...workspace.runner.world(origin.author), holderOf: () => null, isHeadless: true };
    this.uniqueKeys = uniqueKeysOf(model);
  }

  verdicts(rows: Cell[][]): Verdict[] {
    const stamp = { by: this.origin.author, at: new Date().toISOString() };
    const newId = idMaker();
    return rows.map((cells) =>
      this.isUseless || this.workspace.extensions.needsLoad ? null : this.verdict(cells, stamp, newId),
    );
  }

  private verdict(cells: Cell[], stamp: { by: string; at: string }, newId: () => string): Verdict {
    const { model, workspace } = this;
    const row = this.reader.read(cells);
    if (row.problems.length > 0 || (row.id !== '' && !isRecordId(row.id))) return null;
    const lookups = workspace.extensions.lookupsFrom(model);
    const before = lookups.get(model.num);
    const session = new FormSession(model, row.id || newId(), null, this.world);
    try {
      const passes =
        Filling.supply(session, valuesOfNew(model, row, this.plan.style)).length === 0 &&
        session.validate().length === 0;
      this.isUseless = lookups.get(model.num) !== before;
      if (!passes || this.isUseless || session.unchecked !== null) return null;
      const values = session.root.values(stamp);
      const words = workspace.records.indexes.wordsOf(model, values, true);
      const record: NewRecord = [session.id, JSON.stringify(values), words];
      for (const key of this.uniqueKeys) record.push(valueAt(values, key));
      return record;
    } finally {
      session.close();
    }
  }
}
