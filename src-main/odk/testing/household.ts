import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { ImportingRegistry } from '../../imports/testing/importing';
import { entityOf, field, temporaryFolder } from '../../testing/registry';

const options = (key, ...pairs) => ({
  key,
  label: key,
  options: pairs.map(([code, label, parent = undefined]) => ({ code, label, parent })),
});

/** A survey as the import of an XLSForm leaves it. All of its data is made up. */
export const HOUSEHOLD = {
  entity: {
    sections: [
      { key: 'home', label: 'The home' },
      { key: 'place', label: 'Place', parent: 'home' },
    ],
  },
  fields: [
    field('start', 'date_time', { mode: 'hidden', defaultFrom: 'now()' }),
    field('intro', 'note', { label: 'Ask for the head' }),
    field('head', 'text', { label: 'Name', required: true, section: 'home' }),
    field('crops', 'multi_choice', { label: 'Crops grown', lookup: 'crops', section: 'home' }),
    field('region', 'choice', { label: 'Region', lookup: 'regions', section: 'place' }),
    field('ward', 'choice', { label: 'Ward', lookup: 'wards', parentField: 'region', section: 'place' }),
    field('gps', 'geometry', { label: 'Location', shape: 'point', srid: 4326, section: 'place' }),
    field('maize', 'decimal', { label: 'Maize (kg)', min: 0, visibleIf: "selected(${crops}, 'maize')" }),
    field('photo', 'photo', { label: 'Photo', maxCount: 1 }),
    field('members', 'children', { label: 'Members', entity: 'members' }),
    field('size', 'decimal', { mode: 'hidden', compute: 'count(${members})' }),
  ],
  entities: [
    entityOf('members', [
      field('name', 'text', { label: 'Name', required: true }),
      field('age', 'integer', { label: 'Age', max: 120 }),
      field('plots', 'children', { label: 'Plots', entity: 'plots' }),
    ]),
    entityOf('plots', [field('outline', 'geometry', { label: 'Outline', shape: 'polygon', srid: 4326 })]),
  ],
  lookups: [
    options('crops', ['maize', 'Maize'], ['beans', 'Green beans'], ['tea', 'Tea / coffee']),
    options('regions', ['N', 'North'], ['S', 'South']),
    options('wards', ['NC', 'Central', 'N'], ['SC', 'Central', 'S']),
  ],
};

export const household = (more = {}) => new ImportingRegistry({ ...HOUSEHOLD, ...more });

export const uuid = (number) => `0a1b2c3d-0000-4000-8000-${String(number).padStart(12, '0')}`;
export const key = (number) => `uuid:${uuid(number)}`;

export const csv = (rows, delimiter = ',') =>
  rows.map((cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(delimiter)).join('\n');

const CENTRAL_END =
  'meta-instanceID,KEY,SubmitterID,SubmitterName,AttachmentsPresent,AttachmentsExpected,Status,ReviewState,DeviceID,Edits,FormVersion';

/** Central's main table. Each submission is its answers by header, with its number and any of the server's columns. */
export function centralTable(...submissions) {
  const ending = CENTRAL_END.split(',');
  const own = Object.keys(Object.assign({}, ...submissions)).filter(
    (name) => !['number', 'SubmissionDate', ...ending].includes(name),
  );
  const headers = ['SubmissionDate', ...own, ...ending];
  const rows = submissions.map(({ number, ...answers }, index) => {
    const id = key(number ?? index + 1);
    const all = {
      SubmissionDate: '2024-03-29T08:00:00.000Z',
      'meta-instanceID': id,
      KEY: id,
      SubmitterID: 7,
      SubmitterName: 'Team A',
      Edits: 0,
      ...answers,
    };
    return headers.map((header) => all[header] ?? '');
  });
  return csv([headers, ...rows]);
}

export const OUTLINE = '-1.2 36.8 0 0;-1.2 36.801 0 0;-1.201 36.801 0 0;-1.2 36.8 0 0';

export const AMINA = {
  start: '2024-03-27T09:15:30.123+03:00',
  intro: '',
  'home-head': 'Amina',
  'home-crops': 'beans maize',
  'home-place-region': 'S',
  'home-place-ward': 'SC',
  'home-place-gps-Latitude': '-1.2921',
  'home-place-gps-Longitude': '36.8219',
  'home-place-gps-Altitude': '1661.5',
  'home-place-gps-Accuracy': '4.8',
  maize: '1.250',
  photo: '1711.jpg',
  size: '2',
};
export const JUMA = { 'home-head': 'Juma', size: '1' };

export const CENTRAL = {
  'survey.csv': centralTable(AMINA, JUMA),
  'survey-members.csv': csv([
    ['name', 'age', 'PARENT_KEY', 'KEY'],
    ['Baraka', '9', key(1), `${key(1)}/members[2]`],
    ['Amina', '41', key(1), `${key(1)}/members[1]`],
    ['Juma', '30', key(2), `${key(2)}/members[1]`],
  ]),
  'survey-plots.csv': csv([
    ['outline', 'PARENT_KEY', 'KEY'],
    [OUTLINE, `${key(1)}/members[1]`, `${key(1)}/members[1]/plots[1]`],
  ]),
};
export const MEDIA = { 'media/1711.jpg': 'the bytes of a photo' };

export const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(String(text))])));

export function folderOf(files) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), String(text));
  }
  return folder;
}

/** Every record with its rows, oldest first. */
export const wholeRecords = (registry) =>
  registry
    .records()
    .map(({ id, values }) => ({ id, ...registry.workspace.records.withRows(registry.model(), values) }));

export const keysOf = ({ _keys = {} }) =>
  Object.fromEntries(Object.keys(_keys).map((name) => [name, _keys[name].value]));
