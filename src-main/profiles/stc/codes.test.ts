import { expect, it } from 'vitest';
import { column, entity, importColumns, importProfile, relation, tag, valueList } from './testing/configuration';

const code = (settings: Record<string, string>, name = 'code'): string =>
  column(name, 'AUTO_GENERATED', {}, tag('Code', { leading_zero: '00', separator: '/', ...settings }));
const serial = { kind: 'serial', digits: 3 };

it('is a serial alone without a prefix', () => {
  const { fields, notes } = importColumns(code({ prefix_source: 'None', enableEditing: 'True' }));
  expect(fields).toMatchObject([{ type: 'code', parts: [serial], editable: true }]);
  expect(notes).toEqual([]);
});

it('takes its prefix from an administrative unit further down the form, which it can hide', () => {
  const { fields } = importColumns(
    code({ prefix_source: 'admin_spatial_unit_set', hidePrefix: 'True', separator: ' ' }),
    column('ward', 'ADMIN_SPATIAL_UNIT'),
  );
  expect(fields[0]).toMatchObject({ separator: ' ', parts: [{ field: 'ward', hidden: true }, serial] });
});

it("takes its prefix from the entity's field of that list, and keeps its serial whatever the file says", () => {
  const { fields, notes } = importProfile(
    entity('Plot', {}, column('use', 'LOOKUP'), code({ prefix_source: 'check_use', disableAutoIncrement: 'True' })),
    valueList('check_use'),
    relation({ child: 'Plot', childColumn: 'use', parent: 'check_use' }),
  );
  expect(fields[1]).toMatchObject({ parts: [{ kind: 'field', field: 'use' }, serial] });
  expect(notes).toEqual([]);
});

it('adds one field for a prefix that STDM asks for in a dialog', () => {
  const prefixed = { prefix_source: 'check_zone' };
  const { fields, notes } = importProfile(
    entity('Plot', {}, code(prefixed), code(prefixed, 'other'), column('zone', 'VARCHAR')),
    valueList('check_zone'),
  );
  expect(fields).toMatchObject([
    { key: 'zone_2', type: 'choice', lookup: 'check_zone' },
    { key: 'code', parts: [{ field: 'zone_2' }, serial] },
    { key: 'other', parts: [{ field: 'zone_2' }, serial] },
    { key: 'zone' },
  ]);
  expect(notes).toEqual([expect.stringContaining('“zone_2” was added')]);
});

it('joins columns with their own separators, with or without a serial', () => {
  const joined = { prefix_source: 'columns', columns: 'a,b', columnSeparators: '-,' };
  const parts = [
    { field: 'a', after: '-' },
    { field: 'b', after: '' },
  ];
  const { fields } = importColumns(
    code(joined),
    code({ ...joined, disableAutoIncrement: 'True' }, 'other'),
    column('a', 'VARCHAR'),
    column('b', 'INT'),
  );
  expect(fields.slice(0, 2)).toMatchObject([{ parts: [...parts, serial] }, { parts }]);
});

it('says where it differs from STDM', () => {
  const { fields, notes } = importColumns(
    code({ prefix_source: 'check_gone' }),
    code({ prefix_source: 'code' }, 'copy'),
  );
  expect(fields).toMatchObject([{ parts: [serial] }, { parts: [{ field: 'code' }] }]);
  expect(notes).toEqual([expect.stringContaining('a serial alone'), expect.stringContaining('the whole of it')]);
});
