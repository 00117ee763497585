import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { FIELD_TYPES } from '../../src-shared/fields/catalogue';
import { exported } from '../exports/testing/exporting';
import { entityOf, field, lookup } from '../testing/registry';
import { ImportingRegistry } from './testing/importing';

const AWKWARD = [
  '=1+1',
  '+254',
  '-x',
  '@a',
  "'",
  "'=a",
  "''-",
  '="7"',
  '007',
  '1,234',
  '1e5',
  'NULL',
  'N/A',
  '#DIV/0!',
  'a;b',
  '[x',
  'true',
  '2020-01-02',
  '"',
  'a\nb',
  ' a ',
  '\ta',
  '_x000D_',
  '<b>&',
  'Total',
  'é😀م',
];
const text = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ unit: 'grapheme', maxLength: 12 }),
  fc.string({ unit: 'binary-ascii', maxLength: 6 }),
);
const digits = (most) => fc.stringMatching(new RegExp(`^[1-9]\\d{0,${most - 1}}$`));
const signed = (number) => fc.tuple(fc.constantFrom('', '-'), number).map((parts) => parts.join(''));
const fraction = (whole, places) => fc.tuple(digits(whole), digits(places)).map((parts) => parts.join('.'));
const moment = fc
  .date({ min: new Date('1850-01-01'), max: new Date('2150-01-01'), noInvalidDate: true })
  .map((each) => each.toISOString());
const day = moment.map((iso) => iso.slice(0, 10));
const CODES = ['F', '1', '01', 'N/A', 'a b', 'x;y', '=z', 'TRUE'];
const code = fc.constantFrom(...CODES);
const STAMP = { by: 'Someone', at: '2020-01-02T03:04:05.000Z' };
const corner = fc.tuple(
  fc.double({ min: 250_000, max: 260_000, noNaN: true }),
  fc.double({ min: 9_850_000, max: 9_860_000, noNaN: true }),
);

/** For each type: its settings, and its values given what the workspace holds. */
const TYPES = {
  text: [{ default: 'usual' }, () => text],
  long_text: [{}, () => text],
  integer: [{}, () => signed(digits(20))],
  decimal: [{}, () => signed(fc.oneof(fraction(3, 3), fraction(12, 12), fc.constant('0.00000001')))],
  currency: [{ currency: 'KES' }, () => signed(fraction(15, 2))],
  percent: [{}, () => fraction(2, 3)],
  yes_no: [{}, () => fc.boolean()],
  date: [{}, () => day],
  date_time: [
    {},
    () =>
      fc
        .tuple(moment, fc.constantFrom(19, 23), fc.constantFrom('', 'Z', '+03:00'))
        .map(([iso, length, zone]) => iso.slice(0, length) + zone),
  ],
  time: [{}, () => fc.tuple(moment, fc.constantFrom(19, 23)).map(([iso, end]) => iso.slice(11, end))],
  duration: [{}, () => fc.nat(100_000)],
  date_range: [
    {},
    () => fc.tuple(day, fc.boolean()).map(([start, ends]) => ({ start, end: ends ? '2151-01-01' : null })),
  ],
  email: [{}, () => fc.constantFrom('a@example.org', '+a@example.org')],
  phone: [{}, () => fc.constantFrom('+254 700 000 000', '0700000000')],
  url: [{}, () => fc.constant('https://example.org/?a=1,2')],
  colour: [{}, () => fc.constantFrom('#000123', '#1e5000')],
  secret: [{}, () => text],
  json: [
    {},
    () =>
      fc.oneof(
        fc.integer(),
        fc.boolean(),
        fc.dictionary(fc.constantFrom('a', '$shown', 'values'), fc.oneof(text, fc.integer()), {
          noNullPrototype: true,
        }),
        fc.array(text),
      ),
  ],
  address: [
    { coordinates: true },
    () => fc.record({ street: text, postcode: fc.constant('00100') }, { noNullPrototype: true }),
  ],
  rich_text: [{}, () => fc.oneof(text, fc.constant('<p>a <b>b</b></p>'))],
  combobox: [{}, () => text],
  tags: [{}, () => fc.array(text, { maxLength: 3 })],
  choice: [{ lookup: 'codes' }, () => code],
  multi_choice: [{ lookup: 'codes' }, () => fc.uniqueArray(code)],
  admin_unit: [{}, () => fc.constantFrom('01', '01/02', 'NA')],
  link: [{ entity: 'Place', multiple: true }, ({ places }) => fc.subarray(places)],
  user: [{}, ({ user }) => fc.constant(user)],
  children: [
    { entity: 'Row' },
    () =>
      fc.array(
        fc.record({ values: fc.record({ said: text, on: day, sum: fraction(2, 3) }, { noNullPrototype: true }) }),
        { maxLength: 2 },
      ),
  ],
  photo: [{}, ({ file }) => fc.constant([file])],
  file: [{}, ({ file }) => fc.constant([file])],
  documents: [{ lookup: 'codes' }, ({ file }) => code.map((type) => [{ ...file, type }])],
  signature: [{}, () => fc.constant({ drawing: 'M1 2L3 4', ...STAMP })],
  comments: [{}, () => text.map((said) => [{ text: `${said}.`, ...STAMP }])],
  code: [{ parts: [{ kind: 'serial' }] }, () => fc.constant(null)],
  geometry: [
    { shape: 'polygon', srid: 21_037 },
    () => corner.map(([x, y]) => `POLYGON ((${x} ${y}, ${x + 10} ${y}, ${x} ${y + 10}, ${x} ${y}))`),
  ],
};

const DEFINITION = {
  fields: Object.entries(TYPES).map(([type, [settings]]) => field(type, type, { label: `The ${type}`, ...settings })),
  entities: [
    entityOf('Place', [field('name')]),
    entityOf('Row', [field('said'), field('on', 'date'), field('sum', 'decimal')]),
  ],
  lookups: [lookup('codes', ...CODES)],
  adminUnits: {
    units: [
      { code: '01', label: 'One', units: [{ code: '02', label: 'Two' }] },
      { code: 'NA', label: 'North' },
    ],
  },
};

it('tries every type of field that holds a value', () => {
  const types = Object.entries(FIELD_TYPES).flatMap(([name, { valueless }]) =>
    valueless || name === 'keys' ? [] : name,
  );
  expect(Object.keys(TYPES).toSorted()).toEqual(types.toSorted());
});

it.each([
  ['csv', {}],
  ['tsv', { labels: true }],
  ['xlsx', {}],
  ['xlsx', { labels: true }],
  ['json', {}],
  ['jsonl', { labels: true }],
])('an export as %s %o imports to the very same records', async (format, options) => {
  const source = new ImportingRegistry(DEFINITION);
  const places = [];
  for (const name of ['Mto', 'Mto', 'a;b']) places.push((await source.submit({ name }, { entity: 'Place' })).id);
  const file = { hash: await source.workspace.files.add(Buffer.from('a deed')), name: 'deed, "old".txt', size: 6 };
  const [user] = source.workspace.users.all();
  const world = { places, file, user: user.id };
  const values = fc.record({
    ...Object.fromEntries(
      Object.entries(TYPES).map(([type, [, arbitrary]]) => [type, fc.option(arbitrary(world), { freq: 4 })]),
    ),
    _keys: fc.option(text.map((value) => ({ note: value, count: 3 }))),
  });
  const whole = (registry) => registry.records().map(({ id }) => ({ id, values: registry.whole(id) }));
  const placeFile = (await exported(source, 'csv', { entity: 'Place' })).path;

  await fc.assert(
    fc.asyncProperty(fc.array(values, { minLength: 1, maxLength: 25, size: 'max' }), async (records) => {
      await source.delete(source.records().map(({ id }) => id));
      for (const each of records) await source.submit({ ...each });
      const target = new ImportingRegistry(DEFINITION);
      target.workspace.database.$client.prepare('UPDATE users SET id = ?').run(user.id);
      await target.importPath(placeFile, { entity: 'Place' });
      const { path } = await exported(source, format, { ...options, attachments: true });
      expect((await target.importPath(path)).problems).toEqual([]);
      expect(whole(target)).toEqual(whole(source));
      expect(await source.importPath(path)).toMatchObject({ created: 0, unchanged: records.length, problems: [] });
    }),
    { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? 4), endOnFailure: true },
  );
});
