import { describe, expect, it } from 'vitest';
import { extension, field, lookup, mistakesIn, ORIGIN, TestRegistry } from '../testing/registry';

const lookups = [
  lookup('utilities', 'water', 'power'),
  lookup('region', 'N', 'S'),
  lookup(
    'district',
    { code: 'N1', label: 'N1', parent: 'N', attributes: { size: 5 } },
    { code: 'S1', label: 'S1', parent: 'S', attributes: { size: 50 } },
    'other',
  ),
  lookup('ward', { code: 'W', label: 'W', parent: 'N1' }),
];
const registryOf = (fields, more = {}) => new TestRegistry({ fields, lookups, ...more });

describe('expressions', () => {
  it('decide what is visible, required, read-only and allowed', async () => {
    const adult = "${age} >= 18 and selected(${utilities}, 'water')";
    const form = await registryOf([
      field('age', 'integer', {
        constraints: [{ test: '. < 120', message: '${age} is too old.' }, { test: '. != 13' }],
      }),
      field('utilities', 'multi_choice', { lookup: 'utilities' }),
      field('shown', 'text', { visibleIf: adult }),
      field('needed', 'text', { requiredIf: adult }),
      field('locked', 'text', { readOnlyIf: adult, label: 'At ${age}' }),
    ]).open();
    const looks = () => [
      form.fields.shown.visible,
      form.fields.needed.required,
      form.fields.locked.enabled,
      form.fields.age.error,
    ];
    expect(looks()).toEqual([false, false, true, null]);
    await form.answer({ age: '130', utilities: ['power', 'water'] });
    expect(looks()).toEqual([true, true, false, '130 is too old.']);
    await form.answer({ age: '13' });
    expect([...looks(), form.fields.locked.label]).toEqual([false, false, true, 'This value is not allowed.', 'At 13']);
  });

  it('compute in any order, exactly, and give nothing for an empty or hidden source', async () => {
    const registry = registryOf([
      field('total', 'currency', { compute: '${net} + ${tax}' }),
      field('tax', 'currency', { compute: '${net} * 0.1' }),
      field('net', 'currency', { visibleIf: "${day} != ''" }),
      field('day', 'date'),
      field('due', 'date', { compute: '${day} + 30' }),
      field('half', 'integer', { compute: '7 div 2', mode: 'hidden' }),
    ]);
    const { id, values } = await registry.submit({ net: '10.05', day: '2024-02-01' });
    expect(values).toEqual({ total: 11.06, tax: 1.01, net: 10.05, day: '2024-02-01', due: '2024-03-02', half: 3 });
    expect((await registry.submit({ day: null }, { id })).values).toEqual({ half: 3 });
    expect(await registry.refusal({ net: 1, day: '2024-02-01', tax: 5 })).toEqual([
      'tax: The rules make this “0.10”, not “5.00”.',
    ]);
  });

  it('give a default once, to a new record', async () => {
    const registry = registryOf([
      field('b', 'integer', { defaultFrom: '${a} * 2' }),
      field('a', 'integer', { default: 4 }),
    ]);
    const form = await registry.open();
    await form.answer({ a: 5 });
    expect(form.values.b).toBe(8);
    await form.answer({ b: null });
    expect((await registry.open({ record: (await form.save()).id })).values.b).toBeNull();
  });

  it('run again only when a field that they read changes', async () => {
    const form = await registryOf([
      field('a'),
      field('b'),
      field('dice', 'text', { compute: 'concat(${a}, random())' }),
    ]).open();
    expect((await form.answer({ b: 'x' })).values).toEqual({});
    expect(Object.keys((await form.answer({ a: 'x' })).values)).toEqual(['dice']);
  });

  it('work with an extension on one form, each seeing what the other did', async () => {
    const rules = extension(`postInit() {
      this.widget('a').onChange((a) => { this.widget('b').setValue(a && a + 1); this.widget('seen').setValue(this.widget('c').value); });
      this.widget('c').onChange((c) => this.widget('d').setVisible(c !== 6));
    }`);
    const numbers = ['a', 'b', 'seen'].map((key) => field(key, 'integer'));
    const form = await registryOf(
      [...numbers, field('c', 'integer', { compute: '${b} * 2' }), field('d', 'text', { visibleIf: '${a} > 1' })],
      { extensions: { 'rules.ts': rules } },
    ).open();
    const after = async (a) => (await form.answer({ a }), [form.values.seen, form.fields.d.visible]);
    expect([await after(1), await after(2), await after(3)]).toEqual([
      [4, false],
      [6, false],
      [8, true],
    ]);
  });

  it('follow a chain as long as a large form', async () => {
    const chain = Array.from({ length: 2000 }, (_, index) =>
      field(`n${index}`, 'integer', { compute: `\${n${index + 1}} + 1` }),
    );
    expect((await registryOf([...chain, field('n2000', 'integer')]).submit({ n2000: 0 })).values.n0).toBe(2000);
  });

  it.each([
    [[field('a', 'text', { visibleIf: '1 + * 2' })], 'a › visibleIf: At character 5: '],
    [
      [field('a', 'text', { constraints: [{ test: '. > ${nope}' }] })],
      'a › constraints › number 1: At character 5: There is no field “nope”.',
    ],
    [
      [field('a', 'text', { requiredIf: 'b = 1' }), field('b')],
      'a › requiredIf: At character 1: Write a field as ${b}, and text in quotes.',
    ],
    [
      [field('a', 'text', { compute: '${b}' }), field('b', 'text', { visibleIf: '1 < ${a}' })],
      'b › visibleIf: At character 5: These fields depend on each other in a circle: a → b → a.',
    ],
    [
      [field('a', 'integer', { compute: '. + 1' })],
      'a › compute: At character 1: A computed field cannot read its own value',
    ],
    [[field('a', 'text', { section: 'none' })], 'a › section: There is no section “none”'],
    [[field('a', 'children', { entity: 'Thing' })], 'a › entity: An entity cannot be embedded in itself'],
  ])('are refused with their position when the profile is saved (%#)', (fields, mistake) => {
    expect(mistakesIn({ fields })).toEqual([expect.stringContaining(mistake)]);
  });
});

describe('options', () => {
  it('cascade by their parents, with no code', async () => {
    const form = await registryOf([
      field('region', 'choice', { lookup: 'region' }),
      field('district', 'choice', { lookup: 'district', parentField: 'region' }),
      field('ward', 'multi_choice', { lookup: 'ward', parentField: 'district' }),
    ]).open();
    await form.answer({ region: 'N', district: 'N1', ward: ['W'] });
    expect([form.fields.district.options, form.fields.ward.error]).toEqual([['N1', 'other'], null]);
    await form.answer({ region: 'S' });
    expect(form.values).toMatchObject({ district: null, ward: null });
  });

  it('are filtered by an expression over their columns', async () => {
    const registry = registryOf([
      field('least', 'integer'),
      field('district', 'choice', { lookup: 'district', optionFilter: "size >= ${least} or name = 'other'" }),
    ]);
    const form = await registry.open();
    await form.answer({ least: 10 });
    expect(form.fields.district.options).toEqual(['S1', 'other']);
    expect(await registry.refusal({ least: 10, district: 'N1' })).toEqual([
      'district: “N1” does not go with the other answers.',
    ]);
  });
});

describe('layout', () => {
  const registry = () =>
    registryOf(
      [
        field('region', 'choice', { lookup: 'region', keep: true }),
        field('north', 'text', { subtypes: ['N'], required: true }),
        field('deep', 'text', { section: 'inner' }),
        field('extra', 'text', { hideWhenEmpty: true }),
        field('card', 'text', { unique: true }),
      ],
      {
        entity: {
          subtypeField: 'region',
          sections: [
            { key: 'outer', label: 'Outer', subtypes: ['S'] },
            { key: 'inner', label: 'Inner', parent: 'outer', visibleIf: "${extra} != 'no'" },
          ],
        },
      },
    );

  it('shows a field or a nested section only for its subtypes', async () => {
    const form = await registry().open();
    const after = async (inputs) => (await form.answer(inputs), [form.fields.north.visible, form.fields.deep.visible]);
    expect([await after({ region: 'N' }), await after({ region: 'S' }), await after({ extra: 'no' })]).toEqual([
      [true, false],
      [false, true],
      [false, false],
    ]);
    expect((await form.save()).values).toEqual({ region: 'S', extra: 'no' });
  });

  it('keeps a value for the next record, duplicates all but what is unique, and reads without empty fields', async () => {
    const rules = registry();
    const form = await rules.open();
    await form.answer({ region: 'N', north: 'n', card: '1' });
    const { kept, record } = await form.trySave();
    expect(kept).toEqual({ region: 'N' });
    expect((await rules.open({ preset: kept })).opened).toMatchObject({
      values: { region: 'N', north: null },
      dirty: false,
    });
    expect((await (await rules.open({ copyOf: record.id })).save()).values).toEqual({ region: 'N', north: 'n' });
    const { fields } = await rules.workspace.editor.read(rules.model(), record.id, ORIGIN);
    expect([fields.region.text, fields.extra.visible, fields.card.enabled]).toEqual(['Option N', false, false]);
  });
});
