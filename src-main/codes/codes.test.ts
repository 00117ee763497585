import { expect, it } from 'vitest';
import { readStc } from '../profiles/stc/read-stc';
import { writeProperty } from '../store/properties';
import { entityOf, extension, field, lookup, ORIGIN, TestRegistry } from '../testing/registry';
import { Workspace } from '../workspace/workspace';

const serial = { kind: 'serial' };
const from = (key, settings = {}) => ({ kind: 'field', field: key, ...settings });
const text = (value) => ({ kind: 'text', text: value });
const adminUnits = {
  units: [
    {
      code: 'NRB',
      label: 'Nairobi',
      units: [{ code: 'ROY', label: 'Roysambu', units: [{ code: 'KAS', label: 'Kasarani' }] }],
    },
  ],
};

function withCode(parts, settings = {}, more = {}) {
  const fields = [
    field('code', 'code', { parts, ...settings }),
    field('sex', 'choice', { lookup: 'sex' }),
    field('unit', 'admin_unit'),
    field('day', 'date'),
    field('n', 'integer', { max: 9 }),
  ];
  return new TestRegistry({ fields, lookups: [lookup('sex', 'F', 'M')], adminUnits, ...more });
}

async function codesOf(registry, ...rows) {
  const codes = [];
  for (const row of rows) codes.push((await registry.submit(row)).values.code);
  return codes;
}

it.each([
  [[serial], {}, [{}, {}], ['001', '002']],
  [[from('sex'), serial], {}, [{ sex: 'F' }, { sex: 'M' }, { sex: 'F' }], ['F/001', 'M/001', 'F/002']],
  [[from('unit'), serial], {}, [{ unit: 'Kasarani' }, { unit: 'NRB' }], ['NRB/ROY/KAS/001', 'NRB/001']],
  [[from('unit'), { ...serial, digits: 1 }], { separator: '-' }, [{ unit: 'ROY' }], ['NRB-ROY-1']],
  [
    [from('unit', { hidden: true }), serial],
    {},
    [{ unit: 'KAS' }, { unit: 'NRB' }, { unit: 'KAS' }],
    ['001', '001', '002'],
  ],
  [
    [serial, { kind: 'date', field: 'day', format: 'YYMM' }, { kind: 'initials' }, from('n')],
    { separator: '_' },
    [{ day: '2024-03-27', n: 7 }],
    ['001_2403_T_7'],
  ],
  [
    [text('P'), { ...serial, digits: 2 }],
    {},
    [{ code: 'P/99' }, { code: 'p/100' }, {}, { code: 'P/7' }, { code: 'P/500x' }, {}],
    ['P/99', 'p/100', 'P/101', 'P/7', 'P/500x', 'P/102'],
  ],
  [[text('2024'), serial], { separator: '' }, [{}, { code: '2024041' }, {}], ['2024001', '2024041', '2024042']],
])('makes codes from %j with %j', async (parts, settings, rows, expected) => {
  expect(await codesOf(withCode(parts, settings), ...rows)).toEqual(expected);
});

it('gives out each random code once, and counts a serial across random digits', async () => {
  const codes = await codesOf(withCode([{ kind: 'random', digits: 1 }]), ...Array.from({ length: 10 }, () => ({})));
  expect(new Set(codes).size).toBe(10);
  expect((await codesOf(withCode([{ kind: 'random' }, serial]), {}, {}))[1]).toMatch(/^\d{4}\/002$/);
});

it('previews without using up, and assigns at the save, also across processes', async () => {
  const registry = withCode([from('sex'), serial], { required: true });
  const [one, two] = [await registry.open(), await registry.open()];
  expect((await one.trySave()).problems).toEqual([{ field: 'code', message: 'Fill in sex first.' }]);
  await one.answer({ sex: 'F', n: 10 });
  await two.answer({ sex: 'F' });
  expect((await one.trySave()).status).toBe('refused');
  expect([one.values.code, one.fields.code.preview.code, two.fields.code.preview.code]).toEqual([
    null,
    'F/001',
    'F/001',
  ]);
  const other = Workspace.open(registry.folder);
  await other.runner.submit(other.profiles.model('Test', 'Thing'), { sex: 'F' }, ORIGIN);
  await other.close();
  await one.answer({ n: 1 });
  expect([(await two.save()).values.code, (await one.save()).values.code]).toEqual(['F/002', 'F/003']);
});

it('never changes or reuses a code', async () => {
  const registry = withCode([from('sex'), serial]);
  const { id, version, values } = await registry.submit({});
  expect(values.code).toBeUndefined();
  await registry.submit({ sex: 'F' }, { id });
  expect((await registry.submit({ sex: 'M' }, { id })).values.code).toBe('F/001');
  expect((await registry.restoreVersion(id, version)).values).toEqual({ code: 'F/001' });
  expect(await registry.refusal({ code: 'F/009' }, { id })).toEqual([
    "code: This record's code is “F/001”, and cannot be changed.",
  ]);
  await registry.delete([id]);
  await expect(registry.submit({ code: 'f/001' })).rejects.toMatchObject({ code: 'duplicate' });
  expect(await codesOf(registry, { sex: 'F' })).toEqual(['F/002']);
});

it("puts an enrolled device's tag before the serial", async () => {
  const registry = withCode([from('unit'), serial]);
  writeProperty(registry.workspace.database, 'deviceTag', 'B');
  expect(await codesOf(registry, { unit: 'KAS' })).toEqual(['NRB/ROY/KAS/B/001']);
});

it('numbers the rows of one save one after another, and a restored row has its old code', async () => {
  const registry = new TestRegistry({
    fields: [field('rows', 'children', { entity: 'Row' })],
    entities: [entityOf('Row', [field('code', 'code', { parts: [serial] })])],
  });
  const { id, version } = await registry.submit({ rows: [{}, { code: '002' }, {}] });
  const codes = () => registry.whole(id).rows.map(({ values }) => values.code);
  expect(codes()).toEqual(['001', '002', '003']);
  await registry.submit({ rows: null }, { id });
  await registry.restoreVersion(id, version);
  expect(codes()).toEqual(['001', '002', '003']);
});

it("takes an extension's generator, and leaves the code for later if that fails", async () => {
  const generator = extension(`postInit() {
    this.registerCodeGenerator('code', () => {
      const n = this.widget('n').value;
      return n === 9 ? null.x : n === 1 ? 'WHOLE' : [{ kind: 'text', text: 'N' + n }, { kind: 'serial', digits: 2 }];
    });
  }`);
  const registry = withCode([], { required: true }, { extensions: { 'codes.ts': generator } });
  expect(await codesOf(registry, { n: 2 }, { n: 2 }, { n: 1 }, { n: 9 })).toEqual([
    'N2/01',
    'N2/02',
    'WHOLE',
    undefined,
  ]);
  expect(await registry.refusal({ n: 1 })).toEqual(['code: This code has been given out before.']);
  expect(registry.list()[0].unchecked).not.toBeNull();
});

it.each([
  ['prefix_source="None" leading_zero="00" separator="/"', '001'],
  ['prefix_source="check_sex" leading_zero="0" separator="-"', 'F-01'],
])("follows STDM's %s", async (settings, expected) => {
  const stc = `<Configuration><Profile name="Test"><ValueLists><ValueList name="check_sex"><CodeValue code="F" value="Female"/></ValueList></ValueLists>
    <Entity name="t_plot" shortName="Plot"><Columns><Column TYPE_INFO="AUTO_GENERATED" name="code"><Code ${settings}/></Column></Columns></Entity></Profile></Configuration>`;
  const registry = new TestRegistry({});
  registry.workspace.importProfiles(readStc(stc, 'codes.stc'));
  const values = registry.model('Plot').fields.has('sex') ? { sex: 'Female' } : {};
  expect((await registry.submit(values, { entity: 'Plot' })).values.code).toBe(expected);
});
