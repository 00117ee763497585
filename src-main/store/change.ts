import type { Json, Values } from '../../src-shared/json';
import type { ChangeSource } from '../../src-shared/operations/records';

export const RECORD_ACTIONS = ['create', 'update', 'delete', 'restore'] as const;
export const ACTIONS = [...RECORD_ACTIONS, 'document', 'profile', 'purge', 'template', 'shared', 'basis'] as const;
export type Action = (typeof ACTIONS)[number];
export type RecordAction = (typeof RECORD_ACTIONS)[number];

/** How many of each device's changes are had. They never have a gap. */
export type Vector = Record<string, number>;

/** A setting of a profile that two versions changed differently. With an empty path, the two cannot be joined. */
export interface Clash {
  path: string[];
  /** A side that has no such setting has no value. */
  sides: { version: string; value?: Json }[];
}

/** What merging needs to know of a change, beside its data. */
export interface Extra {
  /** For a new child record: its parent's id, and the field that lists it. */
  in?: [parent: string, field: string];
  /** By field, the versions whose competing values this change leaves standing. */
  keeps?: Record<string, string[]>;
  /** It follows from another change, and takes no side on whether the record should exist. */
  quiet?: boolean;
  /** The fields that need no conflict: those that are computed, and lists that only grow. */
  soft?: Record<string, 'computed' | 'growing'>;
  /** Its record has been purged. */
  erased?: boolean;
  /** For a profile: the changes that its publisher had, and the clashes that are still open. */
  has?: Vector;
  clashes?: Clash[];
}

/** One write, as it is the same on every device. */
export interface Logged {
  device: string;
  seq: number;
  action: Action;
  /** Empty for what belongs to no profile. */
  profile: string;
  entity: string | null;
  /** A record's id, or the name of another subject, which starts with `@`. */
  record: string | null;
  /** The versions that this change replaces, or must wait for. */
  parents: string[];
  author: string;
  source: ChangeSource;
  at: string;
  data: Values;
  extra: Extra | null;
}

/** A version is named for the change that made it. */
export function versionOf(change: Pick<Logged, 'device' | 'seq'>): string {
  return `${change.device}:${change.seq}`;
}

export function parseVersion(version: string): Pick<Logged, 'device' | 'seq'> {
  const [device = '', seq] = version.split(':');
  return { device, seq: Number(seq) };
}

/** What was changed on several devices at once has all of their versions, joined by `+`. */
export const headsIn = (version: string): string[] => version.split('+');

export const isRecordAction = (action: Action): action is RecordAction =>
  (RECORD_ACTIONS as readonly Action[]).includes(action);

export const covers = (has: Vector, { device, seq }: Pick<Logged, 'device' | 'seq'>): boolean =>
  (has[device] ?? 0) >= seq;

export function joinVectors(vectors: Vector[]): Vector {
  const joined: Vector = {};
  for (const vector of vectors)
    for (const [device, seq] of Object.entries(vector)) joined[device] = Math.max(joined[device] ?? 0, seq);
  return joined;
}

/** How many changes `has` holds that `other` lacks. */
export const countLacking = (has: Vector, other: Vector): number =>
  Object.entries(has).reduce((sum, [device, seq]) => sum + Math.max(0, seq - (other[device] ?? 0)), 0);
