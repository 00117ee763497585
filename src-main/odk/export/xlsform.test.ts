import { expect, it } from 'vitest';
import { ImportingRegistry } from '../../imports/testing/importing';
import { FormRegistry, notesOf } from '../../profiles/xlsform/testing/forms';
import { entityOf, extension, field, lookup } from '../../testing/registry';
import { exported, refusalsOf } from '../testing/exporting';
import { centralZip } from '../testing/servers';

/** An entity in the office, and its XLSForm as our importer runs it, which stands in for the phone. */
async function sentOut(definition) {
  const office = new ImportingRegistry(definition);
  const form = await exported(office.workspace, office.model());
  expect(refusalsOf(form.sheets)).toEqual([]);
  const phone = new FormRegistry(form.readBack());
  const collect = async (answers) => {
    const record = phone.whole((await phone.submit(answers)).id);
    const report = await office.import(centralZip(phone.model(), [record]), { again: true });
    expect([report.problems, report.unmatchedColumns]).toEqual([[], []]);
    const { _keys, ...values } = office.whole(office.records().at(-1)?.id);
    return values;
  };
  return { ...form, office, phone, collect };
}

const takes = (registry, values) =>
  registry.submit(values).then(
    () => true,
    () => false,
  );

it('holds a phone to the same bounds as the form', async () => {
  const tries = {
    whole: [field('whole', 'integer', { min: -2, max: 5 }), -3, -2, 5, 6],
    exact: [field('exact', 'decimal', { scale: 1, precision: 3 }), 99.9, 100, 1.25, -99.9],
    steps: [field('steps', 'decimal', { min: 0.5, step: 0.1 }), 0.8, 0.85, 0.4],
    slider: [field('slider', 'integer', { min: 1, max: 9, step: 2, appearance: 'slider' }), 3, 4, 11],
    share: [field('share', 'percent'), -1, 100, 100.5],
    money: [field('money', 'currency', { currency: 'UGX' }), 5, 5.5],
    day: [field('day', 'date', { min: '2020-01-01', max: 'today' }), '2019-12-31', '2020-01-01', '2999-01-01'],
    at: [
      field('at', 'date_time', { min: '2020-01-01T08:30:00', max: 'now' }),
      '2020-01-01T08:29',
      '2020-01-01T08:30',
      '2999-01-01T00:00',
    ],
    clock: [field('clock', 'time', { min: '09:10', max: '17:20' }), '09:09:59', '09:10', '17:20', '17:20:01'],
    plate: [field('plate', 'text', { minLength: 2, maxLength: 3, pattern: `a+|b['"]` }), 'a', 'aa', 'aaaa', "b'", 'ab'],
    mail: [field('mail', 'email'), 'a@example.org', 'a@b', 'a b@example.org'],
    phone: [field('phone', 'phone'), '+254 700 000 000', '1234', 'abcde'],
    some: [
      field('some', 'multi_choice', { lookup: 'letters', minCount: 2, maxCount: 2 }),
      ['A'],
      ['A', 'B'],
      ['A', 'B', 'C'],
    ],
  };
  const { office, phone, notes } = await sentOut({
    fields: Object.values(tries).map(([own]) => own),
    lookups: [lookup('letters', 'A', 'B', 'C')],
  });
  expect(notes).toEqual([]);
  for (const [key, [, ...values]] of Object.entries(tries)) {
    const verdicts = async (registry) => Array.fromAsync(values, (value) => takes(registry, { [key]: value }));
    const expected = await verdicts(office);
    expect([key, await verdicts(phone), new Set(expected).size]).toEqual([key, expected, 2]);
  }
});

it('renames what pyxform would refuse, in the expressions too, and knows the names when they come back', async () => {
  const { rows, sheets, collect, phone } = await sentOut({
    entity: { sections: [{ key: 'use', label: 'Use' }] },
    fields: [
      field('use', 'choice', { lookup: 'land.csv', section: 'use', default: 'Open space' }),
      field('2nd', 'multi_choice', { lookup: 'kinds', parentField: 'use' }),
      field('data', 'text', {
        visibleIf: "${use} = 'Open space' and selected(${2nd}, 'Town park')",
        label: 'Why ${use}? *Not* #1',
      }),
      field('rows', 'children', { entity: 'Row' }),
    ],
    entities: [entityOf('Row', [field('Use', 'text', { default: 'a - b' }), field('meta', 'integer')])],
    lookups: [
      lookup('land.csv', 'Open space', 'Open_space', "Farmer's"),
      lookup(
        'kinds',
        { code: 'Town park', label: 'Park', parent: 'Open space' },
        { code: 'any', label: 'Any' },
        { code: 'x', label: 'X', parent: "Farmer's" },
        { code: 'old', label: 'Old', active: false },
      ),
    ],
  });
  expect(sheets.survey.flatMap(({ name }) => name ?? [])).toEqual([
    'use_3',
    'use',
    '_2nd',
    'data_2',
    'rows',
    'Use_2',
    'meta_2',
  ]);
  expect(sheets.choices.map(({ name, parent }) => [name, parent].join())).toEqual([
    'Open_space_2,',
    'Open_space,',
    'Farmers,',
    'Town_park,Open_space_2',
    'any,',
    'x,Farmers',
  ]);
  expect(rows.data_2).toMatchObject({
    relevant: "${use} = 'Open_space_2' and selected(${_2nd}, 'Town_park')",
    label: 'Why ${use}? \\*Not\\* \\#1',
  });
  expect(await takes(phone, { _2nd: ['x'] })).toBe(false);
  expect(await collect({ _2nd: ['any', 'Town_park'], data_2: 'Shade', rows: [{ meta_2: 4 }] })).toMatchObject({
    use: 'Open space',
    '2nd': ['any', 'Town park'],
    data: 'Shade',
    rows: [{ values: { Use: 'a - b', meta: 4 } }],
  });
});

it('writes what only Fieldstone’s expressions can say as a phone says it', async () => {
  const hidden = (key, compute, type = 'decimal') => field(key, type, { compute, mode: 'hidden' });
  const { rows, collect, notes } = await sentOut({
    fields: [
      field('owns', 'yes_no'),
      field('crop', 'choice', { lookup: 'crops' }),
      field('n', 'decimal'),
      field('why', 'text', { visibleIf: 'not(${owns}) and ${n}', requiredIf: '${owns} = false()' }),
      field('members', 'children', { entity: 'Member', minCount: 1, maxCount: 3 }),
      hidden('adults', 'count(${members}[${age} >= 18 and works])'),
      hidden('eldest', '${members}[age = max(${age})]/name', 'text'),
      hidden('price', "pulldata('crops', 'unit price', 'code', ${crop}) * (1 - -${n})"),
      hidden('low', 'floor(coalesce(../n, ${adults}, 0))'),
      hidden('many', '${adults} > 1', 'yes_no'),
      hidden('words', "concat(${many}, ' ', jr:choice-name(${crop}, '${crop}'))", 'text'),
    ],
    entities: [
      entityOf(
        'Member',
        [
          field('name'),
          field('age', 'integer', { section: 'about' }),
          field('works', 'yes_no'),
          field('place', 'integer', { section: 'about', compute: 'position(..)' }),
        ],
        { sections: [{ key: 'about', label: 'About' }] },
      ),
    ],
    lookups: [lookup('crops', { code: 'tea', label: 'Tea', attributes: { 'unit price': 4 } })],
  });
  const logic = Object.values(rows).flatMap(({ type, relevant, required, calculation }) =>
    [relevant, type === 'text' && required, calculation].filter(Boolean),
  );
  expect([notes, logic]).toMatchInlineSnapshot(`
    [
      [],
      [
        "not(\${owns} = 'yes') and boolean(number(\${n}))",
        "\${owns} = 'no'",
        "position(../..)",
        "count(\${members}) < 1",
        "count(\${members}) > 3",
        "count(\${members}[about/age >= 18 and works = 'yes'])",
        "\${members}[about/age = max(\${age})]/name",
        "instance('crops')/root/item[name = \${crop}]/unit_price * (1 - (0 - \${n}))",
        "if(coalesce(\${n}, coalesce(\${adults}, 0)) < int(coalesce(\${n}, coalesce(\${adults}, 0))), int(coalesce(\${n}, coalesce(\${adults}, 0))) - 1, int(coalesce(\${n}, coalesce(\${adults}, 0))))",
        "if(\${adults} > 1, 'yes', 'no')",
        "concat(if(\${many} = 'yes', 'true', if(\${many} = 'no', 'false', '')), ' ', jr:choice-name(\${crop}, '\${crop}'))",
      ],
    ]
  `);
  const members = [
    { name: 'A', age: 30, works: 'yes' },
    { name: 'B', age: 60, works: 'yes' },
    { name: 'C', age: 40, works: 'no' },
  ];
  expect(await collect({ owns: 'no', crop: 'tea', n: -1.5, why: 'Rents', members })).toMatchObject({
    owns: false,
    adults: 2,
    eldest: 'B',
    price: -2,
    low: -2,
    many: true,
    words: 'true Tea',
  });
});

it('asks for units level by level, and for ranges, addresses and documents in parts', async () => {
  const units = [
    { code: 'N', label: 'North', units: [{ code: 'A B', label: 'Hill' }] },
    { code: 'S', label: 'South', units: [{ code: 'C', label: 'Bay' }] },
  ];
  const { rows, collect, phone } = await sentOut({
    adminUnits: { levels: ['Region', 'Ward'], units },
    fields: [
      field('ward', 'admin_unit', { level: 2, required: true }),
      field('born_in', 'admin_unit'),
      field('lease', 'date_range'),
      field('home', 'address'),
      field('papers', 'documents', { lookup: 'papers' }),
      field('short', 'code', {
        separator: '-',
        parts: [
          { kind: 'text', text: 'L' },
          { kind: 'date', field: 'on', format: 'YYMM' },
        ],
      }),
      field('serial', 'code', { parts: [{ kind: 'field', field: 'ward' }, { kind: 'serial' }] }),
      field('on', 'date'),
    ],
    lookups: [lookup('papers', 'Title deed')],
  });
  expect([rows.ward_level1.label, rows.serial]).toEqual(['ward: Region', undefined]);
  expect(await takes(phone, { ward_level1: 'S', ward: 'N/A_B' })).toBe(false);
  expect(
    await takes(phone, { ward_level1: 'S', ward: 'S/C', lease_start: '2020-01-02', lease_end: '2020-01-01' }),
  ).toBe(false);
  const scan = { hash: await phone.workspace.files.add(Buffer.from('scan')), name: 'scan.jpg', size: 4 };
  const answers = {
    ward_level1: 'N',
    ward: 'N/A_B',
    born_in_level1: 'S',
    lease_start: '2020-01-01',
    home_town: 'Moshi',
    papers: [scan],
    papers_type: 'Title_deed',
    on: '2024-03-27',
  };
  expect(await collect(answers)).toMatchObject({
    ward: 'N/A B',
    born_in: 'S',
    lease: { start: '2020-01-01', end: null },
    home: { town: 'Moshi' },
    papers: [{ name: 'scan.jpg', type: 'Title deed' }],
    short: 'L-2403',
    serial: 'N/A B/001',
  });
});

it('has a column for each language, and carries subtypes, metadata and triggers', async () => {
  const { sheets, rows, phone, readBack } = await sentOut({
    languages: ['sw', 'en'],
    entity: {
      subtypeField: 'kind',
      title: '${kind} of ${name}',
      sections: [{ key: 'more', label: 'More', subtypes: ['B'], appearance: 'page' }],
    },
    fields: [
      field('began', 'date_time', { capture: 'opened', mode: 'hidden' }),
      field('kind', 'choice', { lookup: 'kinds', label: { sw: 'Aina', en: 'Kind' } }),
      field('name', 'text', {
        section: 'more',
        label: '=1+1',
        hint: { en: 'In full' },
        trigger: { fields: ['kind'], compute: "'x'" },
      }),
    ],
    lookups: [lookup('kinds', 'A', { code: 'B', label: { sw: 'Bi', en: 'Bee' } })],
  });
  expect(sheets.settings).toMatchObject([
    {
      default_language: 'Swahili (sw)',
      form_id: 'Test_Thing',
      style: 'pages',
      instance_name: "concat(${kind}, ' of ', ${name})",
    },
  ]);
  expect(rows).toMatchObject({
    began: { type: 'start' },
    kind: { 'label::Swahili (sw)': 'Aina', 'label::English (en)': 'Kind' },
    more: { relevant: "${kind} = 'B'", appearance: 'field-list' },
    name: { 'label::Swahili (sw)': '=1+1', 'hint::Swahili (sw)': 'In full', trigger: '${kind}', calculation: "'x'" },
  });
  expect([readBack().profile.languages, notesOf(readBack())]).toEqual([['sw', 'en'], []]);
  expect((await phone.submit({ kind: 'B' })).values.name).toBe('x');
});

it('lists all that a phone cannot do, in the workbook too, and leaves no rule half there', async () => {
  const { notes, rows, sheets } = await sentOut({
    extensions: { 'rules.ts': extension('validate() { return true; }') },
    fields: [
      field('number', 'code', { parts: [{ kind: 'serial' }] }),
      field('tag', 'text', { compute: "concat('T', ${number})" }),
      field('why', 'text', { required: true, unique: true, visibleIf: "${tag} != ''", label: 'Why ${tag}?' }),
      field('next', 'link', { entity: 'Thing' }),
      field('note', 'text', { visibleIf: "${next} != ''", constraints: [{ test: '. != ${next}' }] }),
      field('plot', 'geometry', { shape: 'multipolygon', srid: 32737, overlap: 'forbid' }),
    ],
  });
  expect(notes).toMatchInlineSnapshot(`
    [
      "number: It is left out, and is filled in when the submissions are imported. A phone cannot draw serials, random digits or initials that no other record has.",
      "tag: It is left out, and is filled in when the submissions are imported. It reads “number”, which the phone does not have as one answer.",
      "Why \${tag}?: The phone always shows it, and does not require it. It reads “tag”, which the phone does not have as one answer.",
      "Why \${tag}?: Its wording has “…” in the place of an answer. It reads “tag”, which the phone does not have as one answer.",
      "note: The phone does not check the rule “. != \${next}”. It reads “next”, which a phone holds in another form.",
      "Thing: The extension rules.ts is code, which a phone cannot run. Its rules apply when the submissions are imported.",
      "Why \${tag}?: A phone cannot tell whether another record has the value. It is checked when the submissions are imported.",
      "next: A phone has no Thing records to choose from. It asks for text, in which the import looks for a record’s name, code or unique value.",
      "plot: A phone records in WGS 84, and the import converts that to EPSG:32737.",
      "plot: A phone records a shape of one part.",
      "plot: A phone cannot tell whether shapes overlap. It is checked when the submissions are imported.",
    ]
  `);
  expect([rows.why, rows.note.relevant]).toEqual([{ type: 'text', label: 'Why …?' }, "${next} != ''"]);
  expect(sheets['Not carried over']).toHaveLength(notes.length);
});

it('sends child records out only inside their parent', async () => {
  const office = new ImportingRegistry({
    fields: [field('rows', 'children', { entity: 'Row' })],
    entities: [entityOf('Row', [field('a')])],
  });
  await expect(exported(office.workspace, office.model('Row'))).rejects.toThrow('Export that form');
});
