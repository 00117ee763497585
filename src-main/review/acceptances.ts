import { createHash } from 'node:crypto';
import { type Json, sameJson, valueAt } from '../../src-shared/json';
import { Lineage } from '../merge/lineage';
import { registersOf, valuesIn } from '../merge/registers';
import type { RecordStore } from '../records/record-store';
import { versionOf } from '../store/change';
import { ChangeLog, type Origin } from '../store/change-log';
import { type Database, inTransaction, isWritable, prepared } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';

const ACCEPTED = '@accepted/';

/** Two records or rows whose values in one field do not go together, though no rule forbids it. */
export interface Pair {
  ids: [string, string];
  key: string;
}

/** The plus keeps SQLite to the index of subjects, where it would otherwise read the whole log. */
const NEWER = "SELECT num, record FROM changes WHERE record > '@accepted/' AND record < '@accepted0' AND +num > ?";
const QUEUE = 'INSERT OR IGNORE INTO untried (record, entity) SELECT id, entity FROM records WHERE id = ?';

/** Queues both records of each acceptance that is new in the log, whichever device it is from. */
export function queueAccepted(database: Database): void {
  const newer = prepared<{ num: number; record: string }>(database, NEWER).all(
    Number(readProperty(database, 'acceptancesRead')),
  );
  if (newer.length === 0 || !isWritable(database)) return;
  inTransaction(database, () => {
    for (const { record } of newer)
      for (const id of record.slice(ACCEPTED.length).split('/')) prepared(database, QUEUE).run(id);
    writeProperty(
      database,
      'acceptancesRead',
      newer.reduce((last, { num }) => Math.max(last, num), 0),
    );
  });
}

/** The clashes that someone has seen and let stand. They are in the log, so every device comes to know of them. */
export class Acceptances {
  private readonly changes: ChangeLog;

  constructor(private readonly store: { database: Database; records: RecordStore }) {
    this.changes = new ChangeLog(store.database);
  }

  /** Unless the log says otherwise, a clash was seen if one device wrote both values, since its form warned. */
  isUnseen(pair: Pair): boolean {
    const said = valueAt(valuesIn(registersOf(this.changes.ofRecord(this.subjectOf(pair)))), this.markOf(pair));
    if (said !== null) return !said;
    const [first = [], second = []] = pair.ids.map((id) => this.writersOf(id, pair.key));
    return !first.some((device) => second.includes(device));
  }

  set(pair: Pair, accepted: boolean, origin: Origin): void {
    const record = this.subjectOf(pair);
    const parents = new Lineage(this.changes.ofRecord(record)).heads().map(versionOf);
    const data = { [this.markOf(pair)]: accepted };
    this.changes.append({ action: 'shared', profile: '', record, parents, data }, origin);
  }

  /** A value was saved in spite of a warning. One that only lessens a clash in Review leaves it there. */
  noteWarned(pair: Pair, origin: Origin): void {
    const listed = "SELECT 1 FROM findings WHERE record = ? AND other = ? AND kind = 'clash'";
    const isListed = prepared(this.store.database, listed).get(this.rootsOf(pair)) !== undefined;
    if (this.isUnseen(pair) !== isListed) this.set(pair, !isListed, origin);
  }

  private storedValue(id: string, key: string): Json {
    return valueAt(this.store.records.stored(id)?.values ?? {}, key);
  }

  /** The devices that gave a field its present value. Resolving a conflict does not count, since that warns of nothing. */
  private writersOf(id: string, key: string): string[] {
    const value = this.storedValue(id, key);
    return this.changes
      .ofRecord(id)
      .flatMap(({ data, device, source }) => (source !== 'sync' && sameJson(valueAt(data, key), value) ? device : []));
  }

  private rootsOf({ ids }: Pair): string[] {
    return ids.map((id) => this.store.records.settler.rootOf(id));
  }

  private subjectOf(pair: Pair): string {
    return ACCEPTED + this.rootsOf(pair).toSorted().join('/');
  }

  /** It stands for the two values, so an acceptance ends when either of them changes. */
  private markOf({ ids, key }: Pair): string {
    const values = ids.toSorted().map((id) => [id, this.storedValue(id, key)]);
    return createHash('sha256')
      .update(JSON.stringify([key, values]))
      .digest('hex')
      .slice(0, 24);
  }
}
