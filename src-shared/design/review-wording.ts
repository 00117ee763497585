import { counted } from '../text/wording';

/** What a review found, for a count of records or values. */
export const REVIEW_WORDING = {
  holders: (count: number): string => `${counted(count, 'record holds', 'records hold')} a value here.`,
  flagged: (count: number): string =>
    `${counted(count, 'value does', 'values do')} not convert exactly, and will be flagged for review.`,
  failing: (count: number): string =>
    `${counted(count, 'record')} would now fail. Each still opens, and must be mended before it is saved again.`,
  overwritten: (count: number): string =>
    `In ${counted(count, 'record')}, the new rules replace or clear a stored value when the record is next saved. Its history keeps the old one.`,
};
