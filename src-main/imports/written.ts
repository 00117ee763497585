import type { Values } from '../../src-shared/json';
import { Filling } from '../forms/filling';
import { inputsToRestore } from '../forms/form-runner';
import { type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import { RecordLogs } from '../records/record-logs';
import type { Origin } from '../store/change-log';
import { prepared } from '../store/database';
import type { Workspace } from '../workspace/workspace';

const PAGE = 500;

/** A run of the change log. */
export interface Span {
  firstChange: number;
  lastChange: number;
}

/** The records of one entity that a run of changes wrote, each once, a page at a time and the newest first. */
export function* writtenIn(
  { database }: Workspace,
  model: EntityModel,
  { firstChange, lastChange }: Span,
): Generator<string[]> {
  const source = `SELECT num, record FROM changes AS own WHERE num BETWEEN ? AND ? AND entity = ? AND NOT EXISTS
    (SELECT 1 FROM changes WHERE record = own.record AND num >= ? AND num < own.num) ORDER BY num DESC LIMIT ${PAGE}`;
  for (let last = lastChange; last >= firstChange;) {
    const page = prepared<{ num: number; record: string }>(database, source).all(
      firstChange,
      last,
      model.entity.key,
      firstChange,
    );
    last = (page.at(-1)?.num ?? 0) - 1;
    yield page.map(({ record }) => record);
  }
}

/** A record with its rows as it was after one change, or null if it did not exist then or was in the bin. */
export function valuesAfter({ database }: Workspace, model: EntityModel, id: string, change: number): Values | null {
  const record = new RecordLogs(database, id).after(model, change);
  return record && !record.deleted ? record.values : null;
}

export function hasPostSave(workspace: Workspace, model: EntityModel): boolean {
  return (
    workspace.extensions.registrationsFor(model).some(({ hooks }) => hooks.postSave !== null) ||
    rowFieldsOf(model).some(([, rows]) => hasPostSave(workspace, rows))
  );
}

/**
 * Runs `postSave` for a record that has been committed. An import cannot keep a million forms open until then, so
 * the form is opened again as it was, and given the saved values.
 */
export function announce(
  workspace: Workspace,
  model: EntityModel,
  id: string,
  { firstChange }: Span,
  origin: Origin,
): void {
  const { records, runner } = workspace;
  const record = records.get(model, id);
  if (record.deleted) return;
  const session = runner.open(model, id, valuesAfter(workspace, model, id, firstChange - 1), origin);
  try {
    const saved = records.withRows(model, record.values);
    Filling.supply(session, saved);
    Filling.resume(session, inputsToRestore(model, saved));
    session.validate();
    session.postSave((node) => records.withRows(node.model, records.find(node.model, node.id)?.values ?? {}));
    if (session.unchecked !== null) records.setUnchecked(id, session.unchecked);
  } finally {
    session.close();
  }
}
