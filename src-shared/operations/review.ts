import { z } from 'zod';
import { shownSchema } from './exports';
import { inEntity, needs } from './operation';

/**
 * Why a record waits for review. An outdated one would change if it were saved again. A clash is what no rule refuses
 * and nobody has seen, since its two records were written on different devices.
 */
export const REVIEW_KINDS = ['failing', 'clash', 'unchecked', 'duplicate', 'outdated'] as const;
export type ReviewKind = (typeof REVIEW_KINDS)[number];

/** Being unchecked is a mark on the record, and no finding. */
export type FindingKind = Exclude<ReviewKind, 'unchecked'>;

export type ReviewCounts = Record<ReviewKind, number>;

export interface LastCheck {
  at: string;
  records: number;
  /** Why some rules did not run, if they did not. */
  gap: string | null;
  /** The profile has been changed since. */
  isOld: boolean;
}

export interface ReviewSummary {
  /** Records, and not findings, are counted. */
  entities: ({ entity: string } & ReviewCounts)[];
  /** The records that wait for any reason, each counted once. */
  waiting: number;
  lastCheck: LastCheck | null;
}

export interface ReviewItem {
  entity: string;
  id: string;
  title: string;
  /** `field` is an address in the record's form: a key, after its row's id and a slash if it is in a row. */
  problems: {
    field: string | null;
    message: string;
    /** For a clash: the id of the other record. */
    other?: string;
  }[];
  /** For a duplicate: the record that it is like. */
  other?: { id: string; title: string };
}

export interface CheckReport extends ReviewCounts {
  checked: number;
  /** The unchecked records that now pass, and have lost their mark. */
  cleared: number;
  gap: string | null;
}

export interface Comparison {
  records: { id: string; title: string; entered: { by: string; at: string } | null; linkedFrom: number }[];
  fields: { label: string; texts: string[]; differs: boolean }[];
}

/** How many records one officer entered on one day, which is a local date. */
export interface Entries {
  day: string;
  author: string;
  imported: boolean;
  count: number;
}

export interface Bar {
  label: string;
  count: number;
}

export interface Distribution {
  records: number;
  empty: number;
  /** Values from before the field's type changed. */
  unreadable: number;
  bars: Bar[];
  /** For a number field. */
  figures?: { label: string; text: string }[];
}

const inProfile = { profile: z.string() };
const pair = { ...inEntity, ids: z.tuple([z.string(), z.string()]) };

export const reviewOperations = {
  'review.check': needs('signIn').takes(inProfile).runs<CheckReport>(),
  'review.summary': needs('signIn').takes(inProfile).reads<ReviewSummary>(),
  'review.list': needs('signIn')
    .takes({
      ...inProfile,
      entity: z.string().optional(),
      kind: z.enum(REVIEW_KINDS),
      offset: z.int().min(0),
      limit: z.int().min(1).max(200),
    })
    .reads<ReviewItem[]>(),
  'review.compare': needs('view').takes(pair).reads<Comparison>(),
  /** Says that two records that look alike are different, or takes that back. */
  'review.distinguish': needs('edit')
    .takes({ ...pair, different: z.boolean() })
    .gives(),
  /** Lets what clashes between two records stand, or takes that back. */
  'review.accept': needs('edit')
    .takes({ ...pair, accepted: z.boolean() })
    .gives(),
  /** Saves the outdated records again. */
  'review.update': needs('signIn')
    .takes({ ...inProfile, entity: z.string().optional() })
    .runs<{ updated: number; refused: number }>(),
  'review.entries': needs('signIn')
    .takes({ ...inProfile, since: z.iso.date() })
    .reads<Entries[]>(),
  'review.chart': needs('view')
    .takes({ ...inEntity, field: z.string(), query: shownSchema })
    .reads<Distribution>(),
};
