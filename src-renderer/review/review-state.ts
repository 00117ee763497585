import {
  type Icon,
  IconAlertCircle,
  IconCopy,
  IconHelpCircle,
  IconLayersIntersect,
  IconRefresh,
} from '@tabler/icons-react';
import { create } from 'zustand';
import type { ReviewKind, ReviewSummary } from '../../src-shared/operations/review';

export const KINDS: Record<ReviewKind, { name: string; about: string; none: string; colour: string; icon: Icon }> = {
  failing: {
    name: 'Failing',
    about: "These records break one of today's rules. Open one to mend it.",
    none: 'No record breaks a rule',
    colour: 'red',
    icon: IconAlertCircle,
  },
  clash: {
    name: 'Clashes',
    about: 'Each of these met a record from another device, so nobody was warned. Mend one of the two, or accept it.',
    none: 'No record clashes with one from another device',
    colour: 'yellow',
    icon: IconLayersIntersect,
  },
  unchecked: {
    name: 'Unchecked',
    about: 'Some rules did not run on these records. A check takes the mark off those that now pass.',
    none: 'No record is marked unchecked',
    colour: 'yellow',
    icon: IconHelpCircle,
  },
  duplicate: {
    name: 'Possible duplicates',
    about: 'Each of these records is much like an earlier one, and may have been entered twice.',
    none: 'No record looks like another',
    colour: 'yellow',
    icon: IconCopy,
  },
  outdated: {
    name: 'Outdated',
    about: "Today's rules give these records other values, which they take when they are next saved.",
    none: 'No record is outdated',
    colour: 'gray',
    icon: IconRefresh,
  },
};

export interface ReviewPlace {
  kind?: ReviewKind;
  entity?: string;
  page?: number;
}

/** Where the user is in each profile's review, which is still there on the way back from a record. */
export const useReviewPlaces = create<Record<string, ReviewPlace | undefined>>(() => ({}));

export function countOf({ entities }: ReviewSummary, kind: ReviewKind, entity?: string): number {
  return entities.reduce((sum, each) => sum + (entity === undefined || each.entity === entity ? each[kind] : 0), 0);
}
