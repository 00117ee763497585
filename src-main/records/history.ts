import { FieldstoneError } from '../../src-shared/errors';
import { idsIn } from '../../src-shared/fields/pointer';
import { rawText, textOf } from '../../src-shared/fields/values';
import { applyDiff, type Json, valueAt, type Values } from '../../src-shared/json';
import type { HistoryEntry } from '../../src-shared/operations/records';
import { labelIn } from '../../src-shared/profile/label';
import { titleOf } from '../../src-shared/profile/title';
import type { EntityModel } from '../profiles/entity-model';
import { type Change, type ChangeLog, versionOf } from '../store/change-log';
import { withRows } from './with-rows';

type Line = HistoryEntry['fields'][number];

/** Reads records' pasts from the change log. */
export class History {
  private readonly logs = new Map<string, Change[]>();

  constructor(private readonly changes: ChangeLog) {}

  /** A record's changes, newest first, with old and new values as the user reads them. Its rows' changes are among them. */
  of(model: EntityModel, id: string): HistoryEntry[] {
    const log = this.logOf(id);
    const entries = log.flatMap((change, index): HistoryEntry[] => {
      const { action, author, at, source, device, num } = change;
      if (action !== 'create' && action !== 'update' && action !== 'delete' && action !== 'restore') return [];
      const fields = this.lines(model, id, log[index - 1]?.num ?? 0, num, '');
      return [
        {
          version: versionOf(change),
          action,
          author,
          at,
          source,
          device,
          onThisDevice: device === this.changes.device,
          fields,
        },
      ];
    });
    return entries.toReversed();
  }

  /** With its rows as they were then. */
  valuesAtVersion(model: EntityModel, id: string, version: string): Values {
    const change = this.logOf(id).find((each) => versionOf(each) === version);
    if (!change) throw new FieldstoneError('not_found', `This record has no version ${version}.`);
    return withRows(model, this.valuesAfter(id, change.num), (row) => this.valuesAfter(row, change.num));
  }

  private logOf(id: string): Change[] {
    const log = this.logs.get(id) ?? this.changes.ofRecord(id);
    this.logs.set(id, log);
    return log;
  }

  private valuesAfter(id: string, num: number): Values {
    return this.logOf(id).reduce<Values>(
      (values, change) => (change.num <= num ? applyDiff(values, change.data) : values),
      {},
    );
  }

  /** How a record differs between two points of the log. */
  private lines(model: EntityModel, id: string, from: number, to: number, within: string): Line[] {
    const [before, after] = [this.valuesAfter(id, from), this.valuesAfter(id, to)];
    const { context, entity } = model;
    const fields = new Map([...entity.fields, ...model.fields.values()].map((field) => [field.key, field]));
    const keys = new Set([...fields.keys(), ...Object.keys(before), ...Object.keys(after)]);
    return [...keys].flatMap((key): Line[] => {
      const field = fields.get(key);
      const label = within + labelIn(field?.label ?? key, context.language);
      const [was, is] = [valueAt(before, key), valueAt(after, key)];
      const rowModel = field?.type === 'children' ? model.related(field.entity) : undefined;
      const rowTitle = (row: string, num: number): string =>
        rowModel ? titleOf(this.valuesAfter(row, num), rowModel.entity, context) : '';
      const text = (value: Json, num: number): string => {
        if (rowModel)
          return idsIn(value)
            .map((row) => rowTitle(row, num))
            .join(', ');
        return field ? textOf(value, field, context) : rawText(value);
      };
      const own =
        JSON.stringify(was) === JSON.stringify(is) ? [] : [{ label, before: text(was, from), after: text(is, to) }];
      return rowModel
        ? [
            ...own,
            ...idsIn(is).flatMap((row) => this.lines(rowModel, row, from, to, `${label}, ${rowTitle(row, to)}, `)),
          ]
        : own;
    });
  }
}
