import type { Database } from '../store/database';
import type { RecordStore } from '../records/record-store';
import type { EntityModel } from '../profiles/entity-model';
import type { RecordNode } from './record-node';

/** What a store rule says of one field. A warning is told, and does not stop the save. */
export interface Finding {
  key: string;
  message: string;
  warning?: boolean;
}

/** A rule that holds a record against the other stored records. It runs in the transaction of the save. */
export interface StoreRule {
  appliesTo(model: EntityModel): boolean;
  check(node: RecordNode, store: { database: Database; records: RecordStore }): Finding[];
}
