import type { Values } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';
import type { Controls } from './controls';

export interface SavedRecord {
  id: string;
  values: Values;
}

/** An extension failed. It has been logged, and the form carries on without it. */
export class GuestFailure extends Error {}

/** One extension class at work on one form. Its hooks throw only `GuestFailure`. */
export interface Guest {
  /** The module's file name. */
  readonly file: string;
  /** False once its sandbox has been replaced. */
  readonly alive: boolean;
  start(controls: Controls): void;
  validate(): boolean;
  postSave(record: SavedRecord, previous: SavedRecord | null): void;
  close(): void;
}

export interface GuestList {
  guests: Guest[];
  /** The modules that should run on this entity, and cannot. */
  absent: string[];
}

export interface User {
  name: string;
}

/** Where forms get their extensions. */
export interface GuestSource {
  /** Counts reloads, so that an open form can tell that its rules are out of date. */
  readonly generation: number;
  /** Wait for it before asking for guests. */
  ready(): Promise<void>;
  guestsFor(model: EntityModel, user: User): GuestList;
}
