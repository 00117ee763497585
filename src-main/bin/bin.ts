import { eq } from 'drizzle-orm';
import { FieldstoneError, type Problem } from '../../src-shared/errors';
import { idsIn } from '../../src-shared/fields/pointer';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { type FormRunner, labelled, type Written } from '../forms/form-runner';
import type { FormProblem, FormSession } from '../forms/session';
import { entityLabel, type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import { type Dependant, dependantsOf } from '../records/dependants';
import type { RecordStore } from '../records/record-store';
import type { Origin } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import { severedLinks } from '../store/schema';

/** Moves records into the bin and out of it, all or none, so that no record outside it links to one inside. */
export class Bin {
  constructor(
    private readonly database: Database,
    private readonly records: RecordStore,
    private readonly runner: FormRunner,
  ) {}

  /**
   * Links to the records are taken out, under the linking records' own rules. If those refuse, nothing is deleted.
   * `precondition` runs inside the transaction, and throws to refuse.
   */
  async delete(model: EntityModel, ids: string[], origin: Origin, precondition = (): void => {}): Promise<number> {
    await this.runner.extensions.ready();
    return this.deleteNow(model, ids, origin, precondition);
  }

  /** `delete`, with the extensions ready. */
  deleteNow(model: EntityModel, ids: string[], origin: Origin, precondition = (): void => {}): number {
    const { records, database } = this;
    return this.withRelinking(model, origin, (relink) => {
      precondition();
      const live = [...new Set(ids)].filter((id) => !records.get(model, id).deleted);
      const problems = dependantsOf(records, model, live).flatMap((dependant) => {
        for (const target of dependant.targets)
          database.insert(severedLinks).values({ target, source: dependant.id, field: dependant.field.key }).run();
        return relink(dependant, (held) => held.filter((id) => !dependant.targets.includes(id)));
      });
      if (problems.length > 0)
        throw new FieldstoneError(
          'conflict',
          'Nothing was deleted, since other records need these. Change or delete those first.',
          problems,
        );
      for (const id of live) records.setDeleted(model, id, true, origin);
      return live.length;
    });
  }

  /** The links that the deletion took out are put back, where their place is still free. */
  async restore(model: EntityModel, ids: string[], origin: Origin): Promise<number> {
    const { records, database } = this;
    await this.runner.extensions.ready();
    return this.withRelinking(model, origin, (relink) => {
      const binned = [...new Set(ids)].filter((id) => records.get(model, id).deleted);
      for (const id of binned) records.setDeleted(model, id, false, origin);
      const problems = binned.flatMap((id) => {
        const { title } = records.get(model, id);
        return [...this.obstacles(model, id, title), ...this.clashes(model, id, title, origin)];
      });
      if (problems.length > 0) throw new FieldstoneError('conflict', 'Nothing was restored.', problems);
      for (const target of binned) {
        for (const { source, field: key } of database
          .delete(severedLinks)
          .where(eq(severedLinks.target, target))
          .returning()
          .all()) {
          const stored = records.stored(source);
          const sourceModel = stored && !stored.deleted ? model.siblingNumbered(stored.entity) : undefined;
          const field = sourceModel?.fields.get(key);
          if (!sourceModel || field?.type !== 'link') continue;
          relink({ model: sourceModel, id: source, field }, (held) =>
            field.multiple || held.length === 0 ? [...held, target] : held,
          );
        }
      }
      return binned.length;
    });
  }

  private withRelinking(model: EntityModel, origin: Origin, work: (relink: Relink) => number): number {
    const holder = model.holder();
    if (holder)
      throw new FieldstoneError(
        'refused',
        `${entityLabel(model)} records are added and removed inside their ${entityLabel(holder)}.`,
      );
    const sessions: FormSession[] = [];
    const saves: Written[] = [];
    const relink: Relink = ({ model: sourceModel, id, field }, change) => {
      const root = this.records.rootOf(sourceModel, id);
      const session = this.runner.openStored(root.model, root.record.id, origin);
      sessions.push(session);
      const slot = session.form.nodes.get(id)?.slots.get(field.key);
      if (!slot) return [];
      // What was wrong with the record before is no reason to refuse now.
      const known = new Set(session.validate().map(describe));
      // The user chose no other record, so what the link once prefilled or preloaded stays as it is.
      session.form.reactions.removeAllOf(slot.node);
      session.set(slot, slot.canonical(change(idsIn(slot.held))));
      const outcome = this.runner.write(session, origin, (problems) =>
        problems.filter((problem) => !known.has(describe(problem))),
      );
      if (!Array.isArray(outcome)) saves.push(outcome);
      const name = `${entityLabel(root.model)} ${quoted(root.record.title)}`;
      return labelled(session, Array.isArray(outcome) ? outcome : []).map((problem) => ({
        ...problem,
        message: `${name}, ${problem.message}`,
      }));
    };
    try {
      const count = inTransaction(this.database, () => work(relink));
      for (const save of saves) save.finish();
      return count;
    } finally {
      for (const session of sessions) session.close();
    }
  }

  /** What the store rules hold against a record, since others may have taken its place. */
  private clashes(model: EntityModel, id: string, title: string, origin: Origin): Problem[] {
    if (!this.runner.hasStoreRules(model)) return [];
    const session = this.runner.openStored(model, id, origin);
    try {
      return session.root
        .tree()
        .flatMap((node) => session.form.world.findingsOn(node))
        .flatMap(({ key, message, warning }) =>
          warning ? [] : { field: key, message: `${quoted(title)}: ${message}` },
        );
    } finally {
      session.close();
    }
  }

  /** Why a record, or one of its rows, cannot stay out of the bin. */
  private obstacles(model: EntityModel, id: string, title: string): Problem[] {
    const { records } = this;
    const values: Values = records.get(model, id).values;
    const own = [...model.fields.values()].flatMap((field): Problem[] => {
      const value: Json = valueAt(values, field.key);
      const label = labelIn(field.label, model.context.language);
      const holder = field.unique && value !== null && records.holderOf(model, field.key, value, [id]);
      if (holder)
        return [{ field: field.key, message: `${quoted(title)} has the same ${label} as ${quoted(holder.title)}.` }];
      const targets =
        field.type === 'link' ? idsIn(value).map((target) => model.context.directory?.record(field, target)) : [];
      const binned = targets.find((target) => target?.deleted);
      return binned
        ? [
            {
              field: field.key,
              message: `${quoted(title)} links to ${quoted(binned.name)}, which is in the bin. Restore that first.`,
            },
          ]
        : [];
    });
    return [
      ...own,
      ...rowFieldsOf(model).flatMap(([key, rowModel]) =>
        idsIn(valueAt(values, key)).flatMap((row) => this.obstacles(rowModel, row, title)),
      ),
    ];
  }
}

/** Changes the ids in one link field, and returns why the rules refuse that, if they do. */
type Relink = (link: Pick<Dependant, 'model' | 'id' | 'field'>, change: (held: string[]) => string[]) => Problem[];

const describe = ({ field, message }: FormProblem): string => `${field} ${message}`;
