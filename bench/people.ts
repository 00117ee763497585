import { appendFileSync, writeFileSync } from 'node:fs';
import { extension, field, lookup, profileOf } from '../src-main/testing/registry';

const SYLLABLES = ['ka', 'mu', 'wa', 'ni', 'ro', 'se', 'ta', 'lo', 'be', 'ji', 'do', 'fa'];
const VILLAGES = Array.from({ length: 40 }, (_, index) => ({ code: `V${index}`, label: `Village ${index}` }));

/** Nine fields, among them a unique one, two choices and a date. */
export const PEOPLE = profileOf({
  fields: [
    field('national_id', 'text', { unique: true, required: true }),
    field('first_name', 'text', { required: true }),
    field('last_name', 'text', { required: true }),
    field('gender', 'choice', { lookup: 'gender' }),
    field('born', 'date', { max: 'today' }),
    field('phone', 'phone'),
    field('household_size', 'integer', { min: 1 }),
    field('income', 'decimal', { min: 0, scale: 2 }),
    field('village', 'choice', { lookup: 'village' }),
  ],
  lookups: [
    lookup('gender', { code: 'F', label: 'Female' }, { code: 'M', label: 'Male' }),
    lookup('village', ...VILLAGES),
  ],
});

export const PEOPLE_RULES = extension(`
  postInit() {
    this.widget('household_size').onChange((size) => this.widget('income').setRequired(Number(size) > 1));
  }
  validate() {
    return this.widget('first_name').value !== 'Nobody';
  }`);

/** Writes invented people, the same ones each time. */
export function writePeople(path, count) {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const name = () =>
    Array.from({ length: 2 + below(3) }, () => SYLLABLES[below(12)])
      .join('')
      .replace(/^./, (letter) => letter.toUpperCase());
  const two = (limit) => String(1 + below(limit)).padStart(2, '0');
  const row = (index) =>
    [
      10_000_000 + ((index * 7919) % 89_999_999),
      name(),
      name(),
      ['Female', 'Male'][below(2)],
      `${1940 + below(65)}-${two(12)}-${two(28)}`,
      `+2547${10_000_000 + below(89_999_999)}`,
      1 + below(12),
      (below(9_000_000) / 100).toFixed(2),
      `Village ${below(40)}`,
    ].join();
  writeFileSync(path, `${PEOPLE.entities[0].fields.map(({ key }) => key).join()}\n`);
  for (let start = 0; start < count; start += 10_000)
    appendFileSync(
      path,
      `${Array.from({ length: Math.min(10_000, count - start) }, (_, index) => row(start + index)).join('\n')}\n`,
    );
}
