import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FIELD_TYPES } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { fileTextOf, readValue, textOf } from '../../src-shared/fields/values';
import { listRow } from '../records/list-rows';
import { extension, field, lookup, ORIGIN, TestRegistry } from '../testing/registry';

const lookups = [lookup('l', 'A', 'B', 'two words', 'semi;colon')];
const adminUnits = {
  units: [
    {
      code: 'NRB',
      label: 'Nairobi',
      units: [
        { code: 'ROY', label: 'Roysambu' },
        { code: 'OLD', label: 'Gone', active: false },
      ],
    },
    { code: 'KSM', label: 'Kisumu', units: [{ code: 'ROY', label: 'Royal' }] },
  ],
};
const withField = (type, settings = {}, more = {}) =>
  new TestRegistry({ fields: [field('x', type, settings)], lookups, adminUnits, ...more });

describe('a field', () => {
  it.each([
    ['currency', { currency: 'KES' }, 'KES 1234567.5', 1234567.5, 'KES 1,234,567.50'],
    ['currency', { currency: 'UGX' }, '-1000', -1000, 'UGX -1,000'],
    ['currency', {}, '12345678901234567.89', '12345678901234567.89', '12,345,678,901,234,567.89'],
    ['decimal', { scale: 3, fixed: true }, '1.5', 1.5, '1.500'],
    ['percent', {}, '12.5 %', 12.5, '12.5%'],
    ['time', {}, '930', '09:30:00', '09:30'],
    ['duration', {}, '1 h 30 min', 90, '1 h 30 min'],
    ['duration', {}, '0:45', 45, '45 min'],
    ['duration', {}, '2.5h', 150, '2 h 30 min'],
    [
      'date_range',
      {},
      '2020-01-01 to 2020-12-31',
      { start: '2020-01-01', end: '2020-12-31' },
      '2020-01-01 – 2020-12-31',
    ],
    ['date_range', {}, { start: '2020-01-01' }, { start: '2020-01-01', end: null }, 'From 2020-01-01'],
    ['email', {}, ' zoë@example.org ', 'zoë@example.org', 'zoë@example.org'],
    ['phone', {}, '+९७७ (1) 555-0100', '+977 (1) 555-0100', '+977 (1) 555-0100'],
    ['url', {}, 'https://example.org/a?b', 'https://example.org/a?b', 'https://example.org/a?b'],
    ['colour', {}, 'F80', '#ff8800', '#ff8800'],
    ['secret', {}, ' pin ', ' pin ', '••••••'],
    ['json', {}, '{ "a": [1, null] }', { a: [1, null] }, '{"a":[1,null]}'],
    [
      'address',
      {},
      { town: ' Kivumo ', latitude: '-1.29', longitude: 36.8 },
      { town: 'Kivumo', latitude: -1.29, longitude: 36.8 },
      'Kivumo (-1.29, 36.8)',
    ],
    [
      'rich_text',
      {},
      '<p onclick="x()">Hi <a href="javascript:x()">there</a><script>x()</script><img src=x onerror=x()></p>',
      '<p>Hi there</p>',
      'Hi there',
    ],
    ['rich_text', {}, 'a < b & c', '<p>a &lt; b &amp; c</p>', 'a < b & c'],
    ['combobox', { suggestions: ['Local'] }, 'Another', 'Another', 'Another'],
    ['tags', {}, 'wet; steep;wet', ['wet', 'steep'], 'wet, steep'],
    ['multi_choice', { lookup: 'l' }, 'B A', ['B', 'A'], 'Option B, Option A'],
    [
      'multi_choice',
      { lookup: 'l' },
      ['semi;colon', 'two words'],
      ['semi;colon', 'two words'],
      'Option semi;colon, Option two words',
    ],
    ['admin_unit', {}, 'nairobi > roysambu', 'NRB/ROY', 'Roysambu, Nairobi'],
    ['admin_unit', {}, 'Royal, Kisumu', 'KSM/ROY', 'Royal, Kisumu'],
  ])(
    'of type %s with %j reads %j, shows it, finds it and reads its text form back',
    async (type, settings, input, stored, shown) => {
      const registry = withField(type, settings);
      const { id, values } = await registry.submit({ x: input });
      const { fields, context } = registry.model();
      expect(values.x).toEqual(stored);
      expect(textOf(stored, fields.get('x'), context)).toBe(shown);
      expect(registry.history(id)[0].fields).toEqual([{ label: 'x', before: '', after: shown }]);
      expect(
        registry.list({ sort: { field: 'x', descending: false }, filters: [{ field: 'x', operator: 'not_empty' }] }),
      ).toHaveLength(1);
      expect((await registry.submit({ x: fileTextOf(stored, fields.get('x')) })).values.x).toEqual(stored);
    },
  );

  it.each([
    ['currency', { currency: 'UGX' }, '1.5', 'Use at most 0 decimal places.'],
    ['percent', {}, 101, 'Enter 100 or less.'],
    ['time', { min: '08:00' }, '7:59', 'The time cannot be before 08:00.'],
    ['duration', {}, '1.5', 'Enter whole minutes'],
    ['date_range', {}, { start: '2021-01-01', end: '2020-01-01' }, 'The last day cannot be before the first.'],
    ['date_range', {}, { end: '2020-01-01' }, 'Enter the first day too.'],
    ['email', {}, 'a@b', 'Enter an email address'],
    ['phone', {}, '12', 'Enter 5 to 15 digits'],
    ['url', {}, 'javascript:x()', 'Enter a web address'],
    ['json', {}, '{a:1}', 'This is not valid JSON'],
    ['json', {}, '[12345678901234567890]', 'too long to keep exactly'],
    ['address', {}, { latitude: 1 }, 'Enter both'],
    ['note', {}, 'x', 'A note holds no value.'],
    ['multi_choice', { lookup: 'l', maxCount: 1 }, ['A', 'B'], 'Choose at most 1 option.'],
    ['admin_unit', {}, 'ROY', 'fits several units'],
    ['admin_unit', {}, 'NRB/OLD', 'is no longer in use'],
    ['admin_unit', { level: 2 }, 'NRB', 'Choose a unit at level 2.'],
    ['text', { mode: 'read_only' }, 'x', 'The rules leave this field empty'],
  ])('of type %s with %j refuses %j', async (type, settings, input, message) => {
    expect(await withField(type, settings).refusal({ x: input })).toEqual([expect.stringContaining(message)]);
  });

  it('of any type reads its own value and its text form back unchanged, whatever the input was', async () => {
    const { context } = withField('text').model();
    const pieces = fc.constantFrom(
      '<p>',
      '</p>',
      '<b>',
      '&amp;',
      '<',
      ';',
      '[',
      '"',
      ' ',
      '\n',
      '1',
      '2020-01-02',
      '/',
      ':30',
      'h',
      '.',
      '-',
      'A',
      'é',
      '#abc',
      '{}',
    );
    const inputs = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.array(pieces, { maxLength: 5 }).map((parts) => parts.join('')),
    );
    for (const type of Object.keys(FIELD_TYPES)) {
      const definition = field('x', type, { lookup: 'l', entity: 'Thing' });
      const holds = (input) => {
        const value = readValue(JSON.parse(JSON.stringify(input)), definition, context);
        if (value instanceof Unreadable || value === null) return;
        expect([type, readValue(value, definition, context)]).toEqual([type, value]);
        expect([type, readValue(fileTextOf(value, definition), definition, context)]).toEqual([type, value]);
      };
      await fc.assert(fc.property(inputs, holds), { seed: 1, numRuns: 1500 });
    }
  });
});

it('keeps a secret out of lists, titles, search, history, the read view, look-ups and the log', async () => {
  const leaky = extension(
    `validate() { this.log([this.widget('x').value, this.records.find('Thing')]); throw new Error(this.widget('x').value); }`,
  );
  const registry = withField('secret', {}, { extensions: { 'leaky.ts': leaky } });
  const { workspace } = registry;
  const { id } = await registry.submit({ x: 'hunter"2' });
  await registry.submit({ x: 'other' });
  const model = registry.model();
  const rows = registry.list().map((record) => listRow(workspace.records, model, record, ['x']));
  expect(registry.logged()).toHaveLength(2);
  expect(
    JSON.stringify([
      rows,
      registry.history(id),
      await workspace.editor.read(model, id, ORIGIN),
      workspace.log.recent(),
    ]),
  ).not.toContain('hunter');
  expect(registry.list({ search: 'hunter' })).toEqual([]);
  expect(() => registry.list({ filters: [{ field: 'x', operator: 'contains', value: 'h' }] })).toThrow(
    'cannot be used',
  );
  expect((await registry.open({ record: id })).values.x).toBe('hunter"2');
});

describe('evidence', () => {
  it('is stored once under its hash, and a document needs a type', async () => {
    const registry = withField('documents', { lookup: 'l' });
    const { files } = registry.workspace;
    const hash = await files.add(Buffer.from('deed'));
    expect([
      await files.add(Buffer.from('deed')),
      String(await files.read(hash)),
      await files.read('../fieldstone.db'),
    ]).toEqual([hash, 'deed', undefined]);
    const deed = { hash, name: 'deed.pdf', size: 4 };
    expect(await registry.refusal({ x: [deed] })).toEqual(['x: Say what type of document “deed.pdf” is.']);
    expect(await registry.refusal({ x: [{ ...deed, type: 'A', hash: '0'.repeat(64) }] })).toEqual([
      expect.stringContaining('is not in this workspace'),
    ]);
    expect((await registry.submit({ x: [{ ...deed, type: 'A' }] })).values.x).toEqual([{ ...deed, type: 'A' }]);
  });

  it('stamps a sign-off with the user and the time of its first save', async () => {
    const registry = withField('signature', { appearance: 'sign_off' });
    const { id, values } = await registry.submit({ x: true });
    expect(values.x).toEqual({ by: 'Tester', at: expect.stringMatching(/^20.*Z$/) });
    expect(
      (await registry.workspace.runner.submit(registry.model(), {}, { ...ORIGIN, author: 'Other' }, id)).values,
    ).toEqual(values);
  });

  it('lets a comment thread only grow, also when two people write at once or a version is restored', async () => {
    const registry = withField('comments');
    const { id, version, values } = await registry.submit({ x: 'first' });
    const form = await registry.open({ record: id });
    await form.answer({ x: null });
    expect(form.fields.x.error).toBe('This cannot be cleared.');
    await form.answer({ x: [...values.x, { text: 'mine' }] });
    await registry.submit({ x: 'theirs' }, { id });
    await form.save();
    const thread = (await registry.restoreVersion(id, version)).values.x;
    expect(thread.map(({ by, text }) => `${by}: ${text}`)).toEqual(['Tester: first', 'Tester: theirs', 'Tester: mine']);
  });
});

describe('keys', () => {
  it('are typed, set by scripts and extensions, filtered on, and removed by an empty value', async () => {
    const rules = extension(
      `validate() { this.setKey('double', this.getKey('fee') && this.getKey('fee') * 2, 'amount'); }`,
    );
    const registry = withField('text', {}, { extensions: { 'keys.ts': rules } });
    const { id } = await registry.submit({
      _keys: { fee: 10.5, seen: true, due: { type: 'date', value: '2025-1-2' } },
    });
    await registry.submit({});
    const keys = async (change) => (await registry.submit({ _keys: change }, { id })).values._keys;
    expect(await keys({ seen: 'no' })).toEqual({
      fee: { type: 'amount', value: 10.5 },
      seen: { type: 'yes_no', value: false },
      due: { type: 'date', value: '2025-01-02' },
      double: { type: 'amount', value: 21 },
    });
    const count = (operator, value) =>
      registry.list({ filters: [{ field: '_keys', key: { name: 'fee', type: 'amount' }, operator, value }] }).length;
    expect([count('at_least', '10'), count('at_least', 11), count('is_empty', null)]).toEqual([1, 0, 1]);
    expect(Object.keys(await keys({ fee: '', seen: null }))).toEqual(['due']);
    expect(await registry.refusal({ _keys: { due: 'soon' } }, { id })).toEqual([
      expect.stringContaining('due: Enter a real date'),
    ]);
  });

  it('merge when two people set different ones', async () => {
    const registry = withField('text');
    const { id } = await registry.submit({});
    const form = await registry.open({ record: id });
    await form.answer({ _keys: [{ name: 'mine', type: 'integer', value: '1' }] });
    await registry.submit({ _keys: { theirs: 2 } }, { id });
    expect(Object.keys((await form.save()).values._keys)).toEqual(['theirs', 'mine']);
  });
});

it.each([
  ['text', ['Côte', 'Coast', null], { operator: 'contains', value: 'OTE' }, [0]],
  ['text', ['007', '7', null], { operator: 'equals', value: '7' }, [1]],
  ['text', ['a', null], { operator: 'is_empty' }, [1]],
  ['currency', [9, 10, 100, null], { operator: 'at_least', value: '10' }, [1, 2]],
  ['integer', [0, 5, 6, null], { operator: 'between', value: 0, to: 5 }, [0, 1]],
  ['date_time', ['2024-01-01 23:59', '2024-01-02 00:00'], { operator: 'at_most', value: '2024-01-01' }, [0]],
  [
    'date_range',
    ['2020-01-01/2020-12-31', '2020-06-01/..', '2022-01-01/..', null],
    { operator: 'includes', value: '2021-01-01' },
    [1],
  ],
  ['yes_no', [true, false, null], { operator: 'equals', value: false }, [1]],
  ['choice', ['A', 'B', 'two words'], { operator: 'any_of', value: ['B', 'two words'] }, [1, 2]],
  ['multi_choice', [['A', 'B'], ['A']], { operator: 'any_of', value: ['B'] }, [0]],
  ['tags', [['wet'], ['wetland']], { operator: 'equals', value: 'WET' }, [0]],
  ['admin_unit', ['NRB', 'NRB/ROY', 'KSM/ROY'], { operator: 'within', value: 'NRB' }, [0, 1]],
])('filters %s values %j by %j', async (type, values, filter, passing) => {
  const registry = withField(type, type.includes('choice') ? { lookup: 'l' } : {});
  const ids = [];
  for (const x of values) ids.push((await registry.submit({ x })).id);
  const found = registry.list({ filters: [{ field: 'x', ...filter }] });
  expect(found.map(({ id }) => ids.indexOf(id)).toReversed()).toEqual(passing);
});
