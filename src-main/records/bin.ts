import { FieldstoneError, type Problem } from '../../src-shared/errors';
import { valueAt } from '../../src-shared/json';
import type { RecordRow } from '../../src-shared/operations/records';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import type { EntityModel } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import type { RecordStore } from './record-store';

/** Moves records into the bin and out of it, all or none. */
export class Bin {
  constructor(
    private readonly database: Database,
    private readonly records: RecordStore,
  ) {}

  delete(model: EntityModel, ids: string[], origin: Origin): number {
    return inTransaction(this.database, () => {
      const live = this.recordsOf(model, ids).filter((record) => !record.deleted);
      for (const record of live) this.records.setDeleted(model, record, true, origin);
      return live.length;
    });
  }

  restore(model: EntityModel, ids: string[], origin: Origin): number {
    return inTransaction(this.database, () => {
      const binned = this.recordsOf(model, ids).filter((record) => record.deleted);
      const problems = binned.flatMap((record) => {
        const clashes = this.clashesOf(model, record);
        this.records.setDeleted(model, record, false, origin);
        return clashes;
      });
      if (problems.length > 0) {
        throw new FieldstoneError('duplicate', 'Nothing was restored, since a unique value is now in use.', problems);
      }
      return binned.length;
    });
  }

  private recordsOf(model: EntityModel, ids: string[]): RecordRow[] {
    return [...new Set(ids)].map((id) => this.records.get(model, id));
  }

  private clashesOf(model: EntityModel, record: RecordRow): Problem[] {
    return [...model.fields.values()].flatMap(({ key, unique, label }) => {
      const value = valueAt(record.values, key);
      const holder = unique && value !== null && this.records.holderOf(model, key, value, record.id);
      if (!holder) return [];
      const name = labelIn(label, model.context.language);
      return [{ field: key, message: `${quoted(record.title)} has the same ${name} as ${quoted(holder.title)}.` }];
    });
  }
}
