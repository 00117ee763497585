import type { Field } from '../../../src-shared/fields/catalogue';

const GIVEN_NAME = /^(|.+_)(?:first_?name|given_?name|fname)$/;
const FAMILY_NAMES = ['last_name', 'lastname', 'surname', 'family_name', 'lname'];

/** How a record is named, where the columns make it obvious. STDM has no such setting. */
export function titlePattern(entityKey: string, fields: Field[]): string | undefined {
  const candidates = fields.filter(({ type }) => type === 'text' || type === 'code' || type === 'integer');
  const first = (keys: string[]): Field | undefined =>
    keys.map((key) => candidates.find((field) => field.key.toLowerCase() === key)).find(Boolean);
  const pattern = (parts: (Field | undefined)[]): string | undefined =>
    parts.flatMap((field) => (field ? [`\${${field.key}}`] : [])).join(' ') || undefined;

  const own = entityKey.toLowerCase();
  // A prefix other than the entity's own names somebody else, as in spouse_first_name.
  for (const given of candidates) {
    const prefix = GIVEN_NAME.exec(given.key.toLowerCase())?.[1];
    if (prefix === '' || prefix === `${own}_`) return pattern([given, first(FAMILY_NAMES.map((key) => prefix + key))]);
  }
  const code = fields.find(({ type }) => type === 'code') ?? first(['code', `${own}_code`, `${own}_number`]);
  return pattern([code, first(['name', 'full_name', `${own}_name`, `name_of_${own}`])]);
}
