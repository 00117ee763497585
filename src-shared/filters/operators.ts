export const OPERATOR_NAMES = {
  contains: 'contains',
  equals: 'equals',
  at_least: 'is at least',
  at_most: 'is at most',
  between: 'is between',
  includes: 'includes the day',
  any_of: 'is any of',
  within: 'is within',
  is_empty: 'is empty',
  not_empty: 'is not empty',
} as const;

export type Operator = keyof typeof OPERATOR_NAMES;

/** For values that have an order. */
export const ORDERED: Operator[] = ['equals', 'at_least', 'at_most', 'between'];
