import { v7 as uuidv7 } from 'uuid';
import { FieldstoneError, type Problem } from '../../src-shared/errors';
import { valueAt, type Values } from '../../src-shared/json';
import type { RecordRow } from '../../src-shared/operations/records';
import { labelIn } from '../../src-shared/profile/label';
import type { EntityModel } from '../profiles/entity-model';
import type { RecordStore } from '../records/record-store';
import type { Origin } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import type { GuestSource } from './guest';
import { type FormProblem, FormSession } from './session';
import { notKept, supply } from './supply';

/** Opens form sessions and saves them: the only path by which values reach the store. */
export class FormRunner {
  constructor(
    private readonly database: Database,
    private readonly records: RecordStore,
    private readonly extensions: GuestSource,
  ) {}

  /** `stored` is null for a new record. The extensions must be ready. */
  open(model: EntityModel, id: string, stored: Values | null, { author }: Origin): FormSession {
    return new FormSession({
      model,
      id,
      stored,
      extensions: this.extensions.guestsFor(model, { name: author }),
      holderOf: (key, value) => {
        const holder = this.records.holderOf(model, key, value, id);
        return holder ? { id: holder.id, title: holder.title } : null;
      },
    });
  }

  /** Stores a valid session. Call it in the transaction that validated it, and `finish` after that has committed. */
  store(session: FormSession, origin: Origin): { finish(): RecordRow } {
    const { model, id } = session;
    const previous = this.records.find(model, id);
    const record = this.records.put(model, id, session.values(), session.unchecked, origin);
    return {
      finish: () => {
        session.postSave({ id, values: record.values }, previous ? { id, values: previous.values } : null);
        const { unchecked } = session;
        if (unchecked !== record.unchecked) this.records.setUnchecked(id, unchecked);
        return { ...record, unchecked };
      },
    };
  }

  /** Saves values with no screen. With an `id` it updates that record, and leaves alone the fields not supplied. */
  submit(model: EntityModel, values: Values, origin: Origin, id?: string): Promise<RecordRow> {
    return this.saveFilled(model, id, origin, (session) => supply(session, values));
  }

  /** Saves a record's earlier values as a new change. They must meet today's rules, which also recompute. */
  restore(model: EntityModel, id: string, earlier: Values, origin: Origin): Promise<RecordRow> {
    return this.saveFilled(model, id, origin, (session) => {
      session.resume(Object.fromEntries([...model.fields.keys()].map((key) => [key, valueAt(earlier, key)])));
      return notKept(session, earlier, (slot) => slot.enabled);
    });
  }

  private async saveFilled(
    model: EntityModel,
    id: string | undefined,
    origin: Origin,
    fill: (session: FormSession) => Problem[],
  ): Promise<RecordRow> {
    await this.extensions.ready();
    let session: FormSession | undefined;
    try {
      return inTransaction(this.database, () => {
        session = this.open(
          model,
          id ?? uuidv7(),
          id === undefined ? null : this.records.get(model, id).values,
          origin,
        );
        const dropped = fill(session);
        const broken = session.validate().filter(({ field }) => !dropped.some((each) => each.field === field));
        if (dropped.length + broken.length > 0) throw refusal(model, [...dropped, ...broken]);
        return this.store(session, origin);
      }).finish();
    } finally {
      session?.close();
    }
  }
}

function refusal({ fields, context }: EntityModel, problems: FormProblem[]): FieldstoneError {
  const details: Problem[] = problems.map(({ field, message }) => {
    const label = labelIn(fields.get(field ?? '')?.label, context.language);
    return { field, message: label ? `${label}: ${message}` : message };
  });
  const code = problems.every((problem) => problem.duplicate) ? 'duplicate' : 'broken_rule';
  return new FieldstoneError(code, 'The record does not meet the rules, and was not saved.', details);
}
