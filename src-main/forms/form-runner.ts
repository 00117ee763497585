import { v7 as uuidv7 } from 'uuid';
import { FieldstoneError, type Problem } from '../../src-shared/errors';
import { rowsIn } from '../../src-shared/fields/children';
import { typeOf } from '../../src-shared/fields/catalogue';
import { valueAt, type Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import type { RecordRow } from '../../src-shared/operations/records';
import type { Roles } from '../accounts/roles';
import type { CodeBook } from '../codes/code-book';
import { entityLabel, type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import type { RecordStore } from '../records/record-store';
import type { Origin } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import { readProperty } from '../store/properties';
import { Filling } from './filling';
import type { GuestSource } from './guest';
import { type FormProblem, FormSession } from './session';
import type { StoreRule } from './store-rule';
import type { FormWorld } from './world';

/** A save that has been written. `finish` runs the `postSave` hooks: call it once the transaction has committed. */
export interface Written {
  finish(): RecordRow;
}

/** Opens form sessions and saves them: the only path by which values reach the store. */
export class FormRunner {
  private readonly rulesFor = memo((model: EntityModel) => this.rules.filter((rule) => rule.appliesTo(model)));

  constructor(
    private readonly database: Database,
    private readonly records: RecordStore,
    private readonly codes: CodeBook,
    readonly extensions: GuestSource,
    private readonly rules: StoreRule[],
    private readonly roles: Roles,
  ) {}

  /** A runner for the same store under other extensions, such as those of a bundle that is not installed yet. */
  under(extensions: GuestSource): FormRunner {
    return new FormRunner(this.database, this.records, this.codes, extensions, this.rules, this.roles);
  }

  /** For the entity's records, or for their rows. */
  hasStoreRules(model: EntityModel): boolean {
    return this.rulesFor(model).length > 0 || rowFieldsOf(model).some(([, rows]) => this.hasStoreRules(rows));
  }

  world(user: string): FormWorld {
    return {
      user,
      device: () => String(readProperty(this.database, 'device')),
      codes: this.codes,
      guestsFor: (model) => this.extensions.guestsFor(model, { name: user }),
      load: (model, id) => this.records.find(model, id)?.values,
      findingsOn: (node) => {
        const rules = this.rulesFor(node.model);
        return rules.length === 0
          ? []
          : rules.flatMap((rule) => rule.check(node, { database: this.database, records: this.records }));
      },
      holderOf: (...query) => {
        const holder = this.records.holderOf(...query);
        return holder ? { id: holder.id, title: holder.title } : null;
      },
    };
  }

  /** `stored` has the rows' values too, and is null for a new record. The extensions must be ready. */
  open(model: EntityModel, id: string, stored: Values | null, { author }: Origin): FormSession {
    const holder = model.holder();
    if (holder) {
      throw new FieldstoneError(
        'refused',
        `${entityLabel(model)} records are entered inside their ${entityLabel(holder)}.`,
      );
    }
    return new FormSession(model, id, stored, this.world(author));
  }

  openStored(model: EntityModel, id: string, origin: Origin): FormSession {
    return this.open(model, id, this.records.withRows(model, this.records.get(model, id).values), origin);
  }

  /**
   * Draws the session's codes, checks it and writes it. Call it in a transaction. `obstacles` says which of the
   * session's problems stop the save, and can add others.
   */
  write(
    session: FormSession,
    origin: Origin,
    obstacles = (problems: FormProblem[]): FormProblem[] => problems,
  ): Written | FormProblem[] {
    const { records } = this;
    const { model, id, root, codes } = session;
    this.roles.require(origin, root.stored ? 'edit' : 'create', model);
    let written: RecordRow | undefined;
    try {
      codes.assign();
      const problems = obstacles(session.validate());
      if (problems.length > 0) return problems;
      const record = records.put(
        model,
        id,
        root.values({ by: origin.author, at: new Date().toISOString() }),
        session.unchecked,
        origin,
      );
      codes.confirm();
      session.warnings?.forEach((warning) => warning.onSaved?.(origin));
      written = record;
    } finally {
      if (!written) codes.withdraw();
    }
    const record = written;
    return {
      finish() {
        session.postSave((node) => records.withRows(node.model, records.get(node.model, node.id).values));
        const { unchecked } = session;
        if (unchecked !== record.unchecked) records.setUnchecked(id, unchecked);
        return { ...record, unchecked };
      },
    };
  }

  /** Saves values with no screen. With an `id` it updates that record, and leaves alone the fields not supplied. */
  submit(model: EntityModel, values: Values, origin: Origin, id?: string): Promise<RecordRow> {
    return this.submitDecided(model, origin, () => ({ id, values }));
  }

  /** `submit`, where `decide` says what to save from inside the transaction, so that what it read still holds. */
  async submitDecided(
    model: EntityModel,
    origin: Origin,
    decide: () => { id?: string; values: Values },
  ): Promise<RecordRow> {
    await this.extensions.ready();
    let values: Values = {};
    const open = (): FormSession => {
      const decided = decide();
      values = decided.values;
      return decided.id === undefined
        ? this.open(model, uuidv7(), null, origin)
        : this.openStored(model, decided.id, origin);
    };
    return this.save(open, origin, (session) => Filling.supply(session, values));
  }

  /** Saves a record's earlier values as a new change. They must meet today's rules, which also recompute. */
  async restore(model: EntityModel, id: string, earlier: Values, origin: Origin): Promise<RecordRow> {
    await this.extensions.ready();
    const open = (): FormSession => this.openStored(model, id, origin);
    return this.save(open, origin, (session) => Filling.resume(session, inputsToRestore(model, earlier)));
  }

  /**
   * `submit` for a script, in the caller's transaction and with the extensions ready. A fault that the record had
   * before does not stop the save, or one old record would block a migration for good.
   */
  submitNow(model: EntityModel, values: Values, origin: Origin, id?: string): RecordRow {
    const session = id === undefined ? this.open(model, uuidv7(), null, origin) : this.openStored(model, id, origin);
    let old: FormProblem[] = [];
    const fill = (): Problem[] => {
      if (id !== undefined) old = session.validate();
      return Filling.supply(session, values);
    };
    const isNew = ({ field, message }: Problem): boolean =>
      Object.hasOwn(values, field ?? '') || !old.some((each) => each.field === field && each.message === message);
    return this.save(() => session, origin, fill, isNew);
  }

  /**
   * Saves a record from another workspace under its own id, in the caller's transaction and with the extensions
   * ready. It keeps its codes and read-only values, and what is computed is computed again. A `provisional` save is
   * not checked, and the caller must follow it with a full one before the transaction ends.
   */
  adopt(model: EntityModel, id: string, values: Values, origin: Origin, { provisional = false } = {}): RecordRow {
    const open = (): FormSession =>
      this.records.find(model, id) ? this.openStored(model, id, origin) : this.open(model, id, null, origin);
    const fill = (session: FormSession): Problem[] => {
      // Only supplying sets a code, and only resuming sets a read-only field.
      Filling.supply(session, values);
      const dropped = Filling.resume(session, inputsToRestore(model, values, { givenOnly: true }));
      return provisional ? [] : dropped;
    };
    return this.save(open, origin, fill, () => !provisional);
  }

  private save(
    open: () => FormSession,
    origin: Origin,
    fill: (session: FormSession) => Problem[],
    counts: (problem: Problem) => boolean = () => true,
  ): RecordRow {
    let session: FormSession | undefined;
    try {
      return inTransaction(this.database, () => {
        session = open();
        const dropped = fill(session);
        const outcome = this.write(session, origin, (broken) => withDropped(dropped, broken.filter(counts)));
        if (Array.isArray(outcome)) throw refusal(session, outcome);
        return outcome;
      }).finish();
    } finally {
      session?.close();
    }
  }
}

/** A field whose value the rules did not keep needs no second complaint. */
export function withDropped(dropped: Problem[], broken: FormProblem[]): FormProblem[] {
  return [...dropped, ...broken.filter(({ field }) => !dropped.some((each) => each.field === field))];
}

/** Every field as it was, also those that were empty, but for what never goes back. */
export function inputsToRestore(model: EntityModel, earlier: Values, { givenOnly = false } = {}): Values {
  const inputs: Values = {};
  for (const [key, field] of model.fields) {
    if (typeOf(field).permanent || (givenOnly && !Object.hasOwn(earlier, key))) continue;
    const rowModel = field.type === 'children' && model.related(field.entity);
    const value = valueAt(earlier, key);
    inputs[key] = rowModel
      ? rowsIn(value).map(({ id, values }) => ({ id, values: inputsToRestore(rowModel, values, { givenOnly }) }))
      : value;
  }
  return inputs;
}

/** Each problem with its field's label, for a reader who has no form in front of them. */
export function labelled(session: FormSession, problems: Problem[]): Problem[] {
  return problems.map(({ field, message }) => {
    const slot = field === null ? undefined : session.slotAt(field);
    let outermost = slot;
    while (outermost?.node.holder) outermost = outermost.node.holder;
    return { field: outermost?.field.key ?? field, message: slot ? `${slot.title}: ${message}` : message };
  });
}

function refusal(session: FormSession, problems: FormProblem[]): FieldstoneError {
  const code = problems.every((problem) => problem.duplicate) ? 'duplicate' : 'broken_rule';
  return new FieldstoneError(
    code,
    'The record does not meet the rules, and was not saved.',
    labelled(session, problems),
  );
}
