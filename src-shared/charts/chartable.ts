import { type Field, typeOf } from '../fields/catalogue';

/** Its values are numbers, or come from a list. */
export function isChartable(field: Field): boolean {
  const { choices, numeric } = typeOf(field);
  return choices !== undefined || numeric === true || ['yes_no', 'admin_unit', 'user'].includes(field.type);
}
