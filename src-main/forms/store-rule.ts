import type { Origin } from '../store/change-log';
import type { Database } from '../store/database';
import type { RecordStore } from '../records/record-store';
import type { EntityModel } from '../profiles/entity-model';
import type { RecordNode } from './record-node';

/** What a store rule says of one field. A warning is told, and does not stop the save. */
export interface Finding {
  key: string;
  message: string;
  warning?: boolean;
  /** The stored records or rows that it is about, with what would be said of each alone. */
  others?: { id: string; message?: string }[];
  /** For a warning: the record has been written all the same, and its transaction is still open. */
  onSaved?(origin: Origin): void;
}

/** A rule that holds a record against the other stored records. It runs in the transaction of the save. */
export interface StoreRule {
  appliesTo(model: EntityModel): boolean;
  check(node: RecordNode, store: { database: Database; records: RecordStore }): Finding[];
}
