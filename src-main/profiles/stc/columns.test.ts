import { describe, expect, it } from 'vitest';
import { column, entity, importColumns, importProfile, relation, tag, valueList } from './testing/configuration';

describe('a column', () => {
  it('keeps its wording and its rules', () => {
    const settings = {
      tip: 'As on the card',
      description: 'Why',
      mandatory: 'True',
      unique: 'True',
      searchable: 'False',
    };
    const { fields } = importColumns(
      column('card_number', 'VARCHAR', settings),
      column('b', 'BOOL', { label: 'Owner?' }),
    );
    expect(fields).toEqual([
      {
        key: 'card_number',
        type: 'text',
        label: 'Card number',
        hint: 'As on the card',
        description: 'Why',
        required: true,
        unique: true,
        searchable: false,
      },
      { key: 'b', type: 'yes_no', label: 'Owner?' },
    ]);
  });

  it.each([
    ['VARCHAR', '2', '30', { type: 'text', minLength: 2, maxLength: 30 }],
    ['VARCHAR', '0', '0', { type: 'text' }],
    ['TEXT', '0', '1073741823', { type: 'long_text' }],
    ['INT', '0', '100', { type: 'integer', min: 0, max: 100 }],
    ['BIGINT', '-9223372036854775808', '9223372036854775807', { type: 'integer' }],
    ['DOUBLE', '-2.2250738585072014E-308', BigInt(Number.MAX_VALUE).toString(), { type: 'decimal' }],
    ['DOUBLE', '-0', '1.79769313486e+308', { type: 'decimal', min: 0 }],
    ['PERCENT', '0', '0', { type: 'percent' }],
    ['DATE', '1900-01-01', '9999-12-31', { type: 'date', min: '1900-01-01' }],
    ['DATETIME', '0001-01-01 00:00:00', '2030-01-01 12:00:00', { type: 'date_time', max: '2030-01-01T12:00:00' }],
    ['ADMIN_SPATIAL_UNIT', '0', '2147483647', { type: 'admin_unit' }],
  ])('of type %s from %s keeps only real bounds', (type, minimum, maximum, expected) => {
    const { fields, notes } = importColumns(column('a', type, { minimum, maximum }));
    expect(fields).toEqual([{ key: 'a', label: 'A', ...expected }]);
    expect(notes).toEqual([]);
  });

  it('loses bounds that are equal, reversed or unreadable, with a note', () => {
    const { fields, notes } = importColumns(
      column('a', 'INT', { minimum: 5, maximum: 5 }),
      column('b', 'INT', { minimum: 9, maximum: 1 }),
      column('c', 'DATE', { minimum: '2021-02-30' }),
    );
    expect(fields.filter((field) => 'min' in field || 'max' in field)).toEqual([]);
    expect(notes).toHaveLength(3);
  });

  it('can be bounded by the present', () => {
    const { fields } = importColumns(
      column(
        'a',
        'DATE',
        { minimum: '1900-01-01', maximum: '2016-01-01' },
        tag('currentDate', { minimum: 'False', maximum: 'True' }),
      ),
      column('b', 'DATETIME', {}, tag('currentDateTime', { minimum: 'True' })),
    );
    expect(fields).toMatchObject([{ min: '1900-01-01', max: 'today' }, { min: 'now' }]);
  });

  it('keeps its scale and precision, or its shape and coordinate system', () => {
    const { fields } = importColumns(
      column('a', 'DOUBLE', {}, tag('Numeric', { precision: 15, scale: 4 })),
      column('b', 'GEOMETRY', {}, tag('Geometry', { type: 4, srid: 21037, layerDisplay: 'Paths' })),
    );
    expect(fields).toMatchObject([
      { precision: 15, scale: 4 },
      { shape: 'multiline', srid: 21037, layerLabel: 'Paths' },
    ]);
  });

  it('with no equivalent stays as a field that can be typed in', () => {
    const { fields, notes } = importColumns(
      column('a', 'EXPRESSION', {}, tag('expression', { expression: '$area / 10000', outputDataType: 'float' })),
      column('b', 'BARCODE'),
    );
    expect(fields).toMatchObject([{ type: 'decimal' }, { type: 'text' }]);
    expect(notes).toEqual([expect.stringContaining('$area / 10000'), expect.stringContaining('“BARCODE”')]);
  });
});

describe('a column that refers to something', () => {
  const related = (name: string, type: string): string =>
    column(name, type, {}, tag('Relation', { name: `fk_${name}` }));

  it('offers the value list of its relation or association', () => {
    const { fields, notes } = importProfile(
      entity(
        'Farm',
        {},
        related('main', 'LOOKUP'),
        column('more', 'MULTIPLE_SELECT', {}, tag('associationEntity', { name: 'vi_more' })),
      ),
      valueList('check_crop'),
      relation({ name: 'fk_main', parent: 'check_crop', displayColumns: 'name,code' }),
      tag('Associations', {}, tag('Association', { name: 'vi_more', firstParent: 'check_crop' })),
    );
    expect(fields).toMatchObject([
      { type: 'choice', lookup: 'check_crop' },
      { type: 'multi_choice', lookup: 'check_crop' },
    ]);
    expect(notes).toEqual([]);
  });

  it('links to an entity, and displays those of its fields that exist', () => {
    const { fields, notes } = importProfile(
      entity('Farm', {}, related('owner', 'FOREIGN_KEY')),
      entity('Land owner', {}, column('a', 'VARCHAR'), column('b', 'VARCHAR')),
      relation({ name: 'fk_owner', parent: 'Land owner', displayColumns: 'b, gone, a', showInParent: 'False' }),
    );
    expect(fields).toMatchObject([{ type: 'link', entity: 'Land_owner', display: ['b', 'a'], showOnTarget: false }]);
    expect(notes).toEqual([expect.stringContaining('no field “gone”')]);
  });

  it('goes by its name when its relation is missing, and else holds plain values', () => {
    const { fields, notes } = importProfile(
      entity(
        'Survey',
        {},
        related('witness_id', 'FOREIGN_KEY'),
        related('crop', 'LOOKUP'),
        related('a', 'FOREIGN_KEY'),
        related('b', 'LOOKUP'),
      ),
      entity('Witness'),
      valueList('check_crop'),
    );
    expect(fields).toMatchObject([
      { entity: 'Witness' },
      { lookup: 'check_crop' },
      { type: 'integer' },
      { type: 'text' },
    ]);
    expect(notes).toHaveLength(4);
  });
});
