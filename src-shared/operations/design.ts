import { z } from 'zod';
import type { Dependant } from '../design/dependants';
import { targetSchema } from '../design/target';
import type { Profile } from '../profile/profile';
import { needs } from './operation';
import type { ChangeSource } from './records';

/** How many records, and the first few of them. */
export interface Sample {
  count: number;
  records: { entity: string; id: string; title: string; detail: string }[];
}

export interface ReviewedChange {
  text: string;
  /** How many stored records hold a value in what changes, where that matters. */
  holders?: number;
  /** For a type change: the values that convert exactly, and those that stay and are flagged. */
  conversion?: { exact: Sample; flagged: Sample };
}

export interface Review {
  /** The version that the review was made against. */
  version: string;
  changes: ReviewedChange[];
  /** The records that pass today's rules, or fail them in another way, and would fail the draft's. */
  failing: Sample;
  /** The records in which the draft's rules would replace or clear a stored value, when each is next saved. */
  overwritten: Sample;
}

export interface ProfileVersion {
  number: number;
  author: string;
  source: ChangeSource;
  at: string;
}

const profile = z.string();
const number = z.int().min(1);

export const designOperations = {
  /** The published profile as written, and the draft if there is one. */
  'design.open': needs('viewDefinitions')
    .takes({ profile })
    .reads<{ published: Profile; version: string; draft: Profile | null }>(),
  /** Keeps a draft, valid or not. If it is valid, forms can then be opened on `previewName(profile)`. */
  'design.keep': needs('changeDefinitions')
    .takes({ profile, baseVersion: z.string(), draft: z.unknown() })
    .gives<{ valid: boolean }>(),
  'design.review': needs('viewDefinitions').takes({ profile }).runs<Review>(),
  'design.publish': needs('changeDefinitions').takes({ profile, version: z.string() }).runs(),
  /** What depends on a part, outside the profile itself. */
  'design.dependants': needs('viewDefinitions')
    .takes({ profile, target: targetSchema })
    .reads<{ dependants: Dependant[]; holders: number }>(),
  'design.purge': needs('deleteDefinitions').takes({ profile, target: targetSchema }).gives<{ count: number }>(),
  'design.versions': needs('viewDefinitions').takes({ profile }).reads<ProfileVersion[]>(),
  'design.compare': needs('viewDefinitions').takes({ profile, from: number, to: number }).reads<string[]>(),
  /** An earlier version, made fit to be the next one. */
  'design.earlier': needs('viewDefinitions').takes({ profile, number }).reads<Profile>(),
};
