import { groupBy } from '../../src-shared/group-by';
import { diffValues, type Values } from '../../src-shared/json';
import { versionOf } from '../store/change';
import type { Change, ChangeLog, Origin } from '../store/change-log';
import { Lineage } from './lineage';
import { registersOf, valuesIn } from './registers';

/** The things of one kind that devices share and that are no records, such as users. They merge as records do. */
export class SharedSubjects {
  /** By name, as the log stood when this was made. */
  readonly values: Map<string, Values>;
  private readonly logs: Map<string, Change[]>;

  constructor(
    private readonly changes: ChangeLog,
    private readonly kind: string,
  ) {
    this.logs = groupBy(changes.ofKind(kind), ({ record }) => (record ?? '').slice(kind.length + 1));
    this.values = new Map([...this.logs].map(([name, log]) => [name, valuesIn(registersOf(log))]));
  }

  /** Logs how `values` differ from `before`, and returns the keys that do. */
  write(name: string, values: Values, origin: Origin, before = this.values.get(name) ?? {}): string[] {
    const data = diffValues(before, values);
    const keys = Object.keys(data);
    if (keys.length === 0) return [];
    const parents = new Lineage(this.logs.get(name) ?? []).heads().map(versionOf);
    this.changes.append({ action: 'shared', profile: '', record: `${this.kind}/${name}`, parents, data }, origin);
    return keys;
  }
}
