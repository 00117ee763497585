import { expect, it } from 'vitest';
import { ImportingRegistry, workbookOf } from '../../imports/testing/importing';
import { field } from '../../testing/registry';
import { CENTRAL, csv, household, key, keysOf, OUTLINE, uuid, wholeRecords, zipOf } from '../testing/household';

const SYSTEM = [
  '_id',
  '_uuid',
  '_submission_time',
  '_validation_status',
  '_notes',
  '_status',
  '_submitted_by',
  '__version__',
  '_tags',
  'meta/rootUuid',
  '_index',
];
const system = (number, { edit = number, review = '' } = {}) => [
  500 + number,
  uuid(edit),
  '2024-03-29 08:00:00',
  review,
  '',
  'submitted_via_web',
  'team_a',
  'vAbc',
  '',
  key(number),
  number,
];
const TIES = ['_parent_table_name', '_parent_index', '_submission__id', '_submission__uuid', '_submission___version__'];
const POINT = ['-1.2921 36.8219 1661.5 4.8', -1.2921, 36.8219, 1661.5, 4.8];
const axes = (stem) => ['latitude', 'longitude', 'altitude', 'precision'].map((axis) => `${stem}_${axis}`);
const URL = 'https://kobo.example/1711.jpg';

const NAMES = [
  'start',
  'home/head',
  'home/crops',
  'home/crops/maize',
  'home/crops/beans',
  'home/crops/tea',
  'home/place/region',
  'home/place/ward',
  'home/place/gps',
  ...axes('home/place/_gps'),
  'maize',
  'photo',
  'photo_URL',
  'size',
];
const LABELS = [
  'start',
  'Name',
  'Crops grown',
  'Crops grown/Maize',
  'Crops grown/Green beans',
  'Crops grown/Tea / coffee',
  'Region',
  'Ward',
  'Location',
  ...axes('_Location'),
  'Maize (kg)',
  'Photo',
  'Photo_URL',
  'size',
];
const GROUPED = LABELS.map((label, at) => (at > 0 && at < 13 ? `The home/${at > 5 ? 'Place/' : ''}${label}` : label));
const answers = (crops, region, ward) => [
  '2024-03-27 09:15:30.123000+03:00',
  'Amina',
  crops,
  1,
  1,
  0,
  region,
  ward,
  ...POINT,
  '1.250',
  '1711.jpg',
  URL,
  2,
];
const [CODED, WORDED] = [answers('beans maize', 'S', 'SC'), answers('Green beans Maize', 'South', 'Central')];

const sheets = (headers, row, [name, age, outline]) => ({
  'Household survey of the sout...': [
    [...headers, ...SYSTEM],
    [...row, ...system(1)],
  ],
  members: [
    [name, age, '_index', ...TIES],
    ['Amina', 41, 1, 'Household survey', 1, 501, uuid(1)],
    ['Baraka', 9, 2, 'Household survey', 1, 501, uuid(1)],
  ],
  plots: [
    [outline, '_index', ...TIES],
    [OUTLINE, 1, 'members', 1, 501, uuid(1)],
  ],
});
const WITH_NAMES = sheets(NAMES, CODED, ['members/name', 'members/age', 'members/plots/outline']);

const answersOf = ({ _keys, ...values }) => values;

it.each([
  ['names', WITH_NAMES],
  ['labels', sheets(LABELS, WORDED, ['Name', 'Age', 'Outline'])],
  ['labels with their groups', sheets(GROUPED, WORDED, ['Members/Name', 'Members/Age', 'Members/Plots/Outline'])],
])('makes of a workbook with %s the very record that Central gives', async (_kind, book) => {
  const [registry, central] = [household(), household()];
  expect(await registry.import(workbookOf(book))).toMatchObject({
    created: 1,
    problems: [],
    unmatchedColumns: [],
    source: 'KoboToolbox',
  });
  await central.import(zipOf(CENTRAL));
  expect(answersOf(wholeRecords(registry)[0])).toEqual(answersOf(wholeRecords(central)[0]));
  expect(keysOf(wholeRecords(registry)[0])).toMatchObject({
    'KoboToolbox number': '501',
    'Submitted by': 'team_a',
    'photo: web address': URL,
  });
  expect(await registry.import(workbookOf(book))).toMatchObject({ created: 0, updated: 0, alreadyImported: 1 });
});

it('reads the CSV with its semicolons, its row of HXL tags, and only a column for each option', async () => {
  const registry = household();
  const without = (cells) => cells.toSpliced(2, 1);
  await registry.read(
    csv(
      [
        [...without(LABELS), ...SYSTEM],
        ['', '#contact+name'],
        [...without(WORDED), ...system(1)],
      ],
      ';',
    ),
  );
  expect(registry.values()).toMatchObject([{ crops: ['maize', 'beans'], ward: 'SC', maize: 1.25, size: 2 }]);
  expect(await registry.import(workbookOf(WITH_NAMES))).toMatchObject({ created: 0, updated: 1 });
  expect(wholeRecords(registry)[0].members).toHaveLength(2);
});

it('finds each submission’s own media in a zip of the table and the attachments', async () => {
  const registry = household();
  const table = csv(
    [
      ['head', 'photo', ...SYSTEM],
      ['A', 'my photo.jpg', ...system(1)],
      ['B', 'my photo.jpg', ...system(2)],
      ['C', 'my photo.jpg', ...system(3)],
    ],
    ';',
  );
  const media = (number) => ({ [`team/attachments/f00/${uuid(number)}/my_photo.jpg`]: 'x'.repeat(number) });
  const values = await registry.read(zipOf({ 'survey.csv': table, ...media(1), ...media(2) }));
  expect(values.map(({ photo }) => photo?.[0].size)).toEqual([1, 2, undefined]);
});

it('knows an edited submission by its first instance ID, and one that was stored twice', async () => {
  const registry = household();
  const table = (head, settings) =>
    csv(
      [
        ['head', ...SYSTEM],
        [head, ...system(1, settings)],
        [head, ...system(1, settings)],
      ],
      ';',
    );
  const { notes } = await registry.import(table('First', { review: 'Not Approved' }));
  expect(notes.at(-1)?.message).toContain('review has rejected 1 submission');
  for (const [head, edit] of [
    ['Second', 21],
    ['Third', 22],
    ['Second', 21],
    ['First', 1],
  ] as const)
    await registry.read(table(head, { edit }));
  expect(registry.values().map(({ head }) => head)).toEqual(['Third']);
});

it('tells questions with one label apart by their order, and a label from a code that reads the same', async () => {
  const options = [
    { code: '1', label: '2' },
    { code: '2', label: '3' },
    { code: 'a', label: 'Dry' },
    { code: 'b', label: 'Dry land' },
    { code: 'c', label: 'land' },
  ];
  const registry = new ImportingRegistry({
    fields: [
      field('rooms', 'choice', { label: 'How many?', lookup: 'list' }),
      field('why', 'text', { label: 'Please specify' }),
      field('soil', 'multi_choice', { label: 'Kind of soil', lookup: 'list' }),
      field('how', 'text', { label: 'Please specify' }),
    ],
    lookups: [{ key: 'list', label: 'List', options }],
  });
  const table = (...cells) =>
    csv([['**How many?**', 'Please specify', 'Kind of soil', '<b>Please specify</b>', '_uuid'], cells], ';');
  expect(await registry.read(table('2', 'one', '3 Dry', 'two', uuid(1)))).toMatchObject([
    { rooms: '1', why: 'one', soil: ['2', 'a'], how: 'two' },
  ]);
  expect(await registry.problems(table('', '', 'Dry land', '', uuid(2)))).toEqual([
    expect.stringContaining('can be read as several sets of options'),
  ]);
});

it('does not guess between two options of one label', async () => {
  const table = csv(
    [
      ['Name', 'Crops grown', 'Ward', '_uuid'],
      ['A', '', 'Central', uuid(1)],
    ],
    ';',
  );
  expect(await household().problems(table)).toEqual([
    '2 Ward: “Central” fits several options. Export the submissions with XML values, and not with labels.',
  ]);
});

it('sends the rows of a workbook through their submissions', async () => {
  await expect(household().import(workbookOf(WITH_NAMES), { entity: 'members' })).rejects.toThrow(
    'Import it into Thing',
  );
});
