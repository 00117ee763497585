import type { Json } from '../../../src-shared/json';
import type { Conflict } from '../../../src-shared/operations/sync';
import type { EntityModel } from '../../profiles/entity-model';
import type { Logged } from '../../store/change';
import type { Origin } from '../../store/change-log';

export interface Side {
  change: Pick<Logged, 'device' | 'seq' | 'author' | 'at'>;
  value: Json;
  text: string;
}

/** One open conflict, whatever it is about. */
export interface Contest extends Pick<Conflict, 'kind' | 'title' | 'label' | 'field' | 'profile'> {
  /** The outermost record, where it is about one. Any other conflict is an administrator's. */
  root?: { model: EntityModel; id: string };
  /** The one that is shown for now comes first. */
  sides: Side[];
  /** Call it in a transaction. */
  decide(side: Side, origin: Origin): void;
}
