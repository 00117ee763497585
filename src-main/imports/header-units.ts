import type { Field } from '../../src-shared/fields/catalogue';
import { textsOf } from '../../src-shared/profile/label';
import { fold } from '../../src-shared/text/fold';
import { BRACKETED_END } from './column-names';

/** The spellings of each unit, folded. */
const UNITS = [
  'ha|hectares?',
  'ac|acres?',
  'km2|sq km',
  'm2|sq m|sqm|square met(?:er|re)s?',
  'ft2|sq ft|square feet',
  'km|kilomet(?:er|re)s?',
  'cm|centimet(?:er|re)s?',
  'm|met(?:er|re)s?',
  'ft|feet',
  'kg|kilograms?',
  'g|grams?',
  'lbs?|pounds?',
  'tonnes?|tons?',
  'secs?|seconds?',
  'mins?|minutes?',
  'h|hrs?|hours?',
  'days?',
  'weeks?',
  'months?',
  'yrs?|years?',
].map((spellings) => new RegExp(String.raw`(?:^|[ (\[_])(?:${spellings})[)\]]?$`));

const unitAtEndOf = (text: string): RegExp | undefined =>
  UNITS.find((unit) => unit.test(fold(text.normalize('NFKC')).trim()));

/** What the field is in, where a header such as "Area (ha)" says that its numbers are in something else. */
export function otherUnitThan(header: string, field: Field): string | undefined {
  const given = BRACKETED_END.exec(header)?.[1]?.trim() ?? '';
  if (field.type === 'currency') {
    const isOther = Intl.supportedValuesOf('currency').includes(given) && given !== field.currency;
    return isOther ? field.currency : undefined;
  }
  if (!['integer', 'decimal', 'duration'].includes(field.type)) return undefined;
  const own = field.type === 'duration' ? 'minutes' : textsOf(field.label).find(unitAtEndOf);
  const unit = unitAtEndOf(given);
  return own && unit && unit !== unitAtEndOf(own) ? own : undefined;
}
