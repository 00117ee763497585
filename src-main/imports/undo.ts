import { FieldstoneError } from '../../src-shared/errors';
import { sameJson, type Values } from '../../src-shared/json';
import type { UndoReport } from '../../src-shared/operations/imports';
import { quoted } from '../../src-shared/text/wording';
import { Filling } from '../forms/filling';
import { inputsToRestore, labelled } from '../forms/form-runner';
import type { Watch } from '../jobs/watch';
import { type EntityModel, rootModelOf } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import { inTransaction } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { ImportBook } from './import-book';
import { LongWrite } from './long-write';
import { type Span, valuesAfter, writtenIn } from './written';

const KEPT_LISTED = 100;

class Undoing {
  readonly report: UndoReport = { removed: 0, reverted: 0, keptCount: 0, kept: [] };
  /** New records that another of the import's may still link to. */
  private readonly linkedTo = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly model: EntityModel,
    private readonly span: Span,
    private readonly origin: Origin,
  ) {}

  undo(id: string): void {
    const { workspace, model, span } = this;
    const stored = workspace.records.stored(id);
    if (!stored || stored.deleted) return;
    const before = valuesAfter(workspace, model, id, span.firstChange - 1);
    if (stored.lastChange > span.lastChange && !this.isAsImported(id))
      return this.keep(id, 'It has been changed since.');
    if (before) return this.revert(id, before);
    if (workspace.records.indexes.backlinks(id).length > 0) this.linkedTo.add(id);
    else this.remove(id);
  }

  /** Those that only each other link to go together. One that a staying record links to stays, with all that it links to. */
  finish(): void {
    const { records } = this.workspace;
    const rootOf = (id: string): string => {
      const parent = records.stored(id)?.parent;
      return parent ? rootOf(parent) : id;
    };
    for (let size = Infinity; this.linkedTo.size < size;) {
      ({ size } = this.linkedTo);
      for (const id of this.linkedTo) {
        const holder = records.indexes.backlinks(id).find(({ source }) => !this.linkedTo.has(rootOf(source)));
        if (!holder) continue;
        const other = this.model.siblingNumbered(holder.entity);
        this.linkedTo.delete(id);
        this.keep(
          id,
          `${other ? quoted(records.rootOf(other, holder.source).record.title) : 'Another record'} links to it.`,
        );
      }
    }
    for (const id of this.linkedTo) this.remove(id);
  }

  /** As it is after a later import of it has been undone. */
  private isAsImported(id: string): boolean {
    const [then, now] = [this.span.lastChange, Infinity].map((change) =>
      valuesAfter(this.workspace, this.model, id, change),
    );
    return sameJson(then ?? null, now ?? null);
  }

  private remove(id: string): void {
    this.workspace.records.setDeleted(this.model, id, true, this.origin);
    this.report.removed += 1;
  }

  private revert(id: string, before: Values): void {
    const { runner, database } = this.workspace;
    const session = runner.openStored(this.model, id, this.origin);
    try {
      const dropped = Filling.resume(session, inputsToRestore(this.model, before));
      // Faults that the record had before the import come back with it. Only a clash with another record cannot.
      const outcome = inTransaction(database, () =>
        runner.write(session, this.origin, (broken) => [
          ...dropped,
          ...broken.filter(({ duplicate, clash }) => duplicate ?? clash),
        ]),
      );
      if (Array.isArray(outcome))
        this.keep(
          id,
          labelled(session, outcome)
            .map(({ message }) => message)
            .join(' '),
        );
      else this.report.reverted += 1;
    } finally {
      session.close();
    }
  }

  private keep(id: string, reason: string): void {
    if ((this.report.keptCount += 1) <= KEPT_LISTED)
      this.report.kept.push({ id, title: this.workspace.records.get(this.model, id).title, reason });
  }
}

/** Puts an import's new records in the bin, and gives the others their earlier values. No later edit is lost. */
export function undoImport(workspace: Workspace, id: string, origin: Origin, watch: Watch): Promise<UndoReport> {
  const book = new ImportBook(workspace.database);
  return LongWrite.run(workspace, watch, async (write) => {
    const stored = book.get(id);
    const imported = workspace.profiles.allModels().find(({ num }) => num === stored.entity);
    if (stored.undone || !imported)
      throw new FieldstoneError(
        'refused',
        stored.undone ? 'This import has been undone already.' : 'The entity of this import is retired.',
      );
    const model = rootModelOf(imported);
    if (stored.created > 0) workspace.roles.require(origin, 'delete', model);
    const undoing = new Undoing(workspace, model, stored, { ...origin, source: 'import' });
    let done = 0;
    for (const ids of writtenIn(workspace, model, stored)) {
      watch('Undoing', done, stored.created + stored.updated);
      await write.each(ids, (record) => undoing.undo(record));
      done += ids.length;
    }
    undoing.finish();
    const { removed, reverted, keptCount } = undoing.report;
    // It can be tried again once what stood in the way is gone.
    if (removed + reverted > 0 || keptCount === 0) book.markUndone(id);
    write.commit();
    return undoing.report;
  });
}
