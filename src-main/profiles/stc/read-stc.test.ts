import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readStc } from './read-stc';
import {
  column,
  configuration,
  entity,
  importColumns,
  importProfile,
  relation,
  tag,
  valueList,
} from './testing/configuration';

const keys = (items: { key: string }[]): string[] => items.map(({ key }) => key);

describe('the file', () => {
  it('gives every profile, named as STDM names it', () => {
    const profiles = [
      tag('Profile', { name: 'Local_Government', description: 'Wards' }),
      tag('Profile', { name: 'Hill farms' }),
    ];
    expect(readStc(tag('Configuration', {}, ...profiles), 'a.stc')).toMatchObject([
      { profile: { key: 'Local_Government', label: 'Local Government', description: 'Wards' }, notes: [] },
      { profile: { key: 'Hill_farms', label: 'Hill farms' }, notes: [] },
    ]);
  });

  it.each([
    ['malformed XML', '\n<Configuration>\n<Profile>\n</Configuration>', /^a\.stc is not well-formed XML at line 4/],
    ['a file that was cut short', '<Configuration>\n<Profile name="a">', /^a\.stc is not well-formed XML at line 2/],
    ['a no-break space in a tag', '<Configuration\u00a0version="1.3"/>', /line 1: a no-break space/],
    ['entity declarations', '<!DOCTYPE a [<!ENTITY b "c">]><Configuration/>', /^a\.stc declares XML entities/],
    ['an empty file', ' \n', /^a\.stc is empty/],
    ['other XML', '<kml/>', /^a\.stc is not an STDM configuration/],
    ['a file with no profile', '<Configuration version="1.3"/>', /^a\.stc holds no profile/],
  ])('refuses %s', (_what, text, message) => {
    expect(() => readStc(text, 'a.stc')).toThrow(
      expect.objectContaining({ code: 'bad_file', message: expect.stringMatching(message) }),
    );
  });

  it('accepts blank lines, a declaration, comments and a plain DOCTYPE', () => {
    const text = `\n<?xml version="1.0"?><!DOCTYPE Configuration><!-- copy -->${configuration()}`;
    expect(readStc(text, 'a.stc')).toMatchObject([{ notes: [] }]);
  });
});

describe('entities', () => {
  it('take their key from the short name, and their label from the label if there is one', () => {
    const { profile } = importProfile(
      entity('Household member'),
      entity('Land', { label: 'जग्गा', description: 'Fields' }),
    );
    expect(profile.entities).toMatchObject([
      { key: 'Household_member', label: 'Household member' },
      { key: 'Land', label: 'जग्गा', description: 'Fields' },
    ]);
  });

  it('follow the row index as a number, while those without one keep their places', () => {
    const rows = Object.entries({ a: 10, b: -1, c: 2, d: '', e: 0 });
    const entities = rows.map(([name, rowindex]) => entity(name, { rowindex }));
    const columns = rows.map(([name, rowindex]) => column(name, 'BOOL', { rowindex }));
    expect(keys(importProfile(...entities).profile.entities)).toEqual(['e', 'b', 'c', 'd', 'a']);
    expect(keys(importColumns(...columns).fields)).toEqual(['e', 'b', 'c', 'd', 'a']);
  });

  it('end with their supporting documents, whether the list is named, implied or missing', () => {
    const { profile, notes } = importProfile(
      valueList('check_papers'),
      valueList('check_farm_plot_document_type'),
      entity('Person', { supportsDocuments: 'True', documentTypeLookup: 'check_papers' }, column('age', 'INT')),
      entity('Farm plot', { supportsDocuments: 'True' }),
      entity('Well', { supportsDocuments: 'True' }),
    );
    expect(profile.entities.map(({ fields }) => fields.at(-1))).toMatchObject([
      { type: 'documents', lookup: 'check_papers' },
      { type: 'documents', lookup: 'check_farm_plot_document_type' },
      { type: 'documents', lookup: 'check_well_document_type' },
    ]);
    expect(notes).toEqual([expect.stringMatching(/^Well.*document types is missing/)]);
  });

  it.each([
    [['last_name', 'first_name'], '${first_name} ${last_name}'],
    [['spouse_first_name', 'person_first_name', 'person_surname'], '${person_first_name} ${person_surname}'],
    [['name', 'code'], '${code} ${name}'],
    [['remarks'], undefined],
  ])('with the columns %j have the title %s', (names, title) => {
    expect(importColumns(...names.map((name) => column(name, 'VARCHAR'))).profile.entities[0]?.title).toBe(title);
  });
});

describe('notes', () => {
  it('sum up the database plumbing once', () => {
    const { profile, notes } = importProfile(
      entity('Person', {}, column('id', 'SERIAL')),
      entity(
        'check_tenure_type_str_attrs',
        { editable: 'False' },
        column('id', 'SERIAL'),
        column('social_tenure_relationship_id', 'FOREIGN_KEY', {}, tag('Relation', { name: 'fk' })),
        column('dummy_custom_str', 'VARCHAR'),
        column('rent', 'INT'),
      ),
      relation({ name: 'fk', parent: 'social_tenure_relationship' }),
      relation({ name: 'docs', parent: 'Person', child: 'Person_supporting_document' }),
    );
    expect(profile.entities[1]).toMatchObject({ listed: false, fields: [{ key: 'rent' }] });
    expect(notes).toEqual([expect.stringContaining('4 internal columns')]);
  });

  it('report unknown elements, attributes, values and text where they stand', () => {
    const { notes } = importProfile(
      entity('Person', { colour: 'red' }, column('age', 'INT', { mandatory: 'perhaps' }, tag('Mask'))),
      'left over',
    );
    expect(notes).toEqual([
      expect.stringMatching(/^Village Land, line 2: .*“left over”/),
      expect.stringMatching(/^Person, line 3: .*colour=“red”/),
      expect.stringMatching(/^Person › age, line 5: .*mandatory=“perhaps”/),
      expect.stringMatching(/^Person › age, line 6: .*<Mask>/),
    ]);
  });

  it('merge when they say the same, and name each place', () => {
    const { notes } = importColumns(column('a', 'INT', { index: 'True' }), column('b', 'INT', { index: 'True' }));
    expect(notes).toEqual([expect.stringMatching(/^Person › a, line 5: .*index.*Person › b \(line 7\)/)]);
  });

  it('report a relation that no column uses', () => {
    const { notes } = importProfile(
      entity('Person'),
      relation({ child: 'Person', childColumn: 'well', parent: 'Well' }),
    );
    expect(notes).toEqual([expect.stringMatching(/^Person › well.*No column uses this relation to “Well”/)]);
  });
});

describe('odd columns', () => {
  it('get usable keys without taking that of a sound column', () => {
    const { fields, notes } = importColumns(...['a', 'a', 'a_2', 'area (m²)', ''].map((name) => column(name, 'INT')));
    expect(keys(fields)).toEqual(['a', 'a_3', 'a_2', 'area_m2', 'field']);
    expect(notes).toHaveLength(3);
  });

  it('never fail the import, and never vanish', async () => {
    const value = fc.oneof(
      fc.constantFrom('', ' ', '0', '-1', '5', '200', '1e400', 'nan', 'True', 'a', 'a,b', 'columns', 'Person', '_'),
      fc.constantFrom(
        'check_a',
        'admin_spatial_unit_set',
        '__proto__',
        '2020-02-30',
        '2020-01-01 10:00:00',
        'x'.repeat(200),
      ),
      fc.string(),
    );
    const attributes = (...names: string[]) => fc.dictionary(fc.constantFrom(...names), value);
    const child = fc.oneof(
      attributes('scale', 'precision').map((each) => tag('Numeric', each)),
      attributes('type', 'srid').map((each) => tag('Geometry', each)),
      attributes('prefix_source', 'columns', 'columnSeparators', 'separator', 'leading_zero').map((each) =>
        tag('Code', each),
      ),
    );
    const type = fc.constantFrom(
      ...'VARCHAR TEXT INT DOUBLE PERCENT DATE DATETIME LOOKUP FOREIGN_KEY MULTIPLE_SELECT GEOMETRY AUTO_GENERATED X'.split(
        ' ',
      ),
    );
    const anyColumn = fc
      .tuple(
        value,
        type,
        attributes('minimum', 'maximum', 'label', 'tip', 'rowindex'),
        fc.array(child, { maxLength: 3 }),
      )
      .map(([name, kind, settings, children]) => column(name, kind, settings, ...children));
    await fc.assert(
      fc.property(fc.array(anyColumn, { maxLength: 6 }), (columns) => {
        const { fields } = importProfile(entity('Person', {}, ...columns), valueList('check_a'));
        expect(fields.length).toBeGreaterThanOrEqual(columns.length);
      }),
      { numRuns: 1000 },
    );
  });
});
