import type { Json } from '../../../src-shared/json';
import type { CompetingValue, Conflict } from '../../../src-shared/operations/sync';
import type { HistoryEntry } from '../../../src-shared/operations/records';
import type { EntityModel } from '../../profiles/entity-model';
import type { Logged } from '../../store/change';
import type { Origin } from '../../store/change-log';

export interface Side extends Pick<CompetingValue, 'names'> {
  change: Pick<Logged, 'device' | 'seq' | 'author' | 'at'>;
  value: Json;
  text: string;
  edits?(): HistoryEntry[];
}

/** One open conflict, whatever it is about. */
export interface Contest extends Pick<Conflict, 'kind' | 'title' | 'label' | 'field' | 'profile'> {
  /** The outermost record, where it is about one. Any other conflict is an administrator's. */
  root?: { model: EntityModel; id: string };
  /** Where it is in one of that record's rows. */
  rowEntity?: string;
  /** The one that is shown for now comes first. */
  sides: Side[];
  /** Call it in a transaction. */
  decide(side: Side, origin: Origin): void;
}
