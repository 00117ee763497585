import { FieldstoneError } from '../../src-shared/errors';
import { idsIn } from '../../src-shared/fields/pointer';
import { rawText, textOf } from '../../src-shared/fields/values';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import type { HistoryEntry } from '../../src-shared/operations/records';
import { captionIn } from '../../src-shared/profile/label';
import { titleOf } from '../../src-shared/profile/title';
import { Lineage } from '../merge/lineage';
import type { Settled } from '../merge/record-tree';
import { competing } from '../merge/registers';
import type { EntityModel } from '../profiles/entity-model';
import { covers, headsIn, isRecordAction, versionOf } from '../store/change';
import type { Change, ChangeLog } from '../store/change-log';
import type { Database } from '../store/database';
import { RecordLogs } from './record-logs';
import { withRows } from './with-rows';

type Line = HistoryEntry['fields'][number];
type State = Map<string, Settled>;

/** A record and its rows as whoever made these versions had them. */
function stateAt(logs: RecordLogs, lineage: Lineage<Change>, versions: string[]): State {
  const past = lineage.pastOf(versions);
  return logs.settled((change) => covers(past, change));
}

/** How a record differs between two of its states. */
function linesOf(model: EntityModel, id: string, from: State, to: State, within: string): Line[] {
  const [before, after] = [from.get(id)?.values ?? {}, to.get(id)?.values ?? {}];
  const { context, entity } = model;
  const fields = new Map([...entity.fields, ...model.fields.values()].map((field) => [field.key, field]));
  const keys = new Set([...fields.keys(), ...Object.keys(before), ...Object.keys(after)]);
  return [...keys].flatMap((key): Line[] => {
    const field = fields.get(key);
    const label = within + captionIn(field?.label ?? key, context.language);
    const [was, is] = [valueAt(before, key), valueAt(after, key)];
    const rowModel = field?.type === 'children' ? model.related(field.entity) : undefined;
    const rowTitle = (row: string, state: State): string =>
      rowModel ? titleOf(state.get(row)?.values ?? {}, rowModel.entity, context) : '';
    const text = (value: Json, state: State): string => {
      if (rowModel)
        return idsIn(value)
          .map((row) => rowTitle(row, state))
          .join(', ');
      return field ? textOf(value, field, context) : rawText(value);
    };
    const decided = to.get(id)?.conflicts.has(key) ? [] : competing(key, from.get(id)?.conflicts.get(key) ?? []);
    if (decided.length > 0 && !to.get(id)?.deleted)
      return [
        { label, before: decided.map(({ value }) => text(value, from) || 'empty').join(' or '), after: text(is, to) },
      ];
    const own = sameJson(was, is) ? [] : [{ label, before: text(was, from), after: text(is, to) }];
    if (!rowModel) return own;
    return [
      ...own,
      ...idsIn(is).flatMap((row) => linesOf(rowModel, row, from, to, `${label}, ${rowTitle(row, to)}, `)),
    ];
  });
}

/** Reads records' pasts from the change log. */
export class History {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
  ) {}

  /** A record's changes, newest first, with old and new values as the user reads them. Its rows' changes are among them. */
  of(model: EntityModel, id: string): HistoryEntry[] {
    const logs = new RecordLogs(this.database, id);
    const lineage = new Lineage(logs.own);
    const entries = logs.own.flatMap((change): HistoryEntry[] => {
      const { action, author, at, source, device, parents } = change;
      if (!isRecordAction(action)) return [];
      const version = versionOf(change);
      const fields = linesOf(model, id, stateAt(logs, lineage, parents), stateAt(logs, lineage, [version]), '');
      return [{ version, action, author, at, source, device, onThisDevice: device === this.changes.device, fields }];
    });
    return entries.toReversed();
  }

  /** With its rows as they were then. */
  valuesAtVersion(model: EntityModel, id: string, version: string): Values {
    const logs = new RecordLogs(this.database, id);
    const lineage = new Lineage(logs.own);
    if (!headsIn(version).every((head) => lineage.has(head)))
      throw new FieldstoneError('not_found', `This record has no version ${version}.`);
    const state = stateAt(logs, lineage, headsIn(version));
    return withRows(model, state.get(id)?.values ?? {}, (row) => state.get(row)?.values);
  }
}
