import { humanise, term } from '../text/wording';

const NAMES: Record<string, string> = {
  min: 'Minimum',
  max: 'Maximum',
  minLength: 'Shortest length',
  maxLength: 'Longest length',
  minCount: 'At least',
  maxCount: 'At most',
  scale: 'Decimal places',
  precision: 'Digits in all',
  fixed: 'Always show every decimal place',
  keep: 'Keep the value for the next record',
  mode: 'Access',
  compute: 'Computed as',
  defaultFrom: 'Default, computed once as',
  trigger: 'Set when another field changes',
  capture: 'Fill a new record with',
  rowCount: 'Number of rows, computed as',
  optionsFrom: 'Offer only the answers in',
  formattedLabel: 'Label in Markdown',
  formattedHint: 'Hint in Markdown',
  requiredMessage: 'Message when left empty',
  singleColumn: 'One field a line',
  notation: 'Notation in expressions',
  parentField: 'Cascades from',
  optionFilter: 'Offer only options where',
  display: 'Name a record by',
  filter: 'Narrow by a field',
  target: 'Must equal the linked record’s',
  multiple: 'Several can be chosen',
  create: 'Offer to create the record in place',
  showOnTarget: 'Show on the linked record',
  editable: 'A code can be typed instead',
  after: 'Followed by',
  test: 'Must be true',
  srid: 'Coordinate system',
  overlap: 'Overlap with other records',
  multipleParties: 'Several parties on one unit',
  documentLookup: 'Types of supporting document',
  listed: 'Show in the sidebar',
  list: 'List layout',
  title: 'Title of a record',
  subtypes: 'Only for the subtypes',
  subtypeLists: 'A list for each subtype',
};

/** A profile's setting as an administrator reads it. */
export function settingName(setting: string): string {
  return (
    (Object.hasOwn(NAMES, setting) && NAMES[setting]) ||
    term(humanise(setting.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)))
  );
}
