import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { previewImport } from '../../imports/preview';
import { IMPORTER, workbookOf } from '../../imports/testing/importing';
import { UNWATCHED } from '../../jobs/watch';
import { extension, ORIGIN } from '../../testing/registry';
import {
  AMINA,
  CENTRAL,
  centralTable,
  csv,
  folderOf,
  household,
  JUMA,
  key,
  keysOf,
  MEDIA,
  uuid,
  wholeRecords,
  zipOf,
} from '../testing/household';

const ZIP = { name: 'survey.zip' };
const fullZip = (changes = {}) => zipOf({ ...CENTRAL, ...MEDIA, ...changes });

it('brings in a zip whole: groups, choices, points, nested repeats, media and what the server knew', async () => {
  const registry = household();
  const report = await registry.import(fullZip({ 'survey - audit.csv': 'instance ID,event\nx,form start' }), ZIP);
  expect(report).toMatchObject({ created: 2, rejected: 0, unmatchedColumns: [], source: 'ODK Central' });
  const [amina, juma] = wholeRecords(registry);
  expect(amina).toMatchObject({
    start: '2024-03-27T09:15:30.123+03:00',
    head: 'Amina',
    crops: ['beans', 'maize'],
    ward: 'SC',
    gps: { type: 'Point', coordinates: [36.8219, -1.2921, 1661.5] },
    maize: 1.25,
    photo: [{ name: '1711.jpg', size: 20 }],
    size: 2,
    members: [
      { values: { name: 'Amina', age: 41, plots: [{ values: { outline: { type: 'Polygon' } } }] } },
      { values: { name: 'Baraka', age: 9 } },
    ],
  });
  expect(amina.members[0].values.plots[0].values.outline.coordinates[0]).toContainEqual([36.801, -1.201]);
  expect(String(registry.workspace.files.readNow(amina.photo[0].hash))).toBe('the bytes of a photo');
  expect(keysOf(amina)).toEqual({
    'Instance ID': uuid(1),
    'Submitted at': '2024-03-29T08:00:00Z',
    'Submitted by': 'Team A',
    'gps: accuracy in metres': '4.8',
  });
  expect(Object.keys(juma)).toEqual(['id', 'head', 'members', 'size', '_keys']);
});

it('gives the same records and ids on every laptop, from the zip or from its unpacked files', async () => {
  const [one, other] = [household(), household()];
  await one.import(fullZip(), ZIP);
  const strangers = {
    'survey-2023.csv': centralTable({ ...JUMA, number: 9 }),
    'survey-2023-members.csv': csv([
      ['name', 'PARENT_KEY', 'KEY'],
      ['X', key(9), `${key(9)}/members[1]`],
    ]),
  };
  await other.importPath(join(folderOf({ ...CENTRAL, ...MEDIA, ...strangers }), 'survey.csv'));
  expect(wholeRecords(other)).toEqual(wholeRecords(one));
  // Laptops that run different releases must agree too.
  expect([wholeRecords(one)[0].id, wholeRecords(one)[0].members[1].id]).toMatchInlineSnapshot(`
    [
      "3b606c69-3667-5b12-8391-54d8e94c1263",
      "4e2c3080-e025-5308-8a06-a2034cdbed9c",
    ]
  `);
});

it('takes only the new submissions of a later export, and leaves corrections and the bin alone', async () => {
  const registry = household();
  await registry.import(fullZip(), ZIP);
  const [amina, juma] = wholeRecords(registry);
  await registry.workspace.runner.submit(registry.model(), { head: 'Amina Said' }, ORIGIN, amina.id);
  registry.workspace.records.setDeleted(registry.model(), juma.id, true, ORIGIN);
  const later = fullZip({
    'survey.csv': centralTable({ 'home-head': 'Neema', number: 3 }, { ...JUMA, number: 2 }, { ...AMINA, number: 1 }),
  });
  const report = await registry.import(later, ZIP);
  expect(report).toMatchObject({ created: 1, updated: 0, alreadyImported: 2, rejected: 0 });
  expect(report.notes).toContainEqual({
    row: 3,
    message: 'The records of 1 submission are in the bin, and stay there.',
  });
  expect(registry.values().map(({ head }) => head)).toEqual(['Amina Said', 'Neema']);
  expect(await registry.import(later, { ...ZIP, again: true })).toMatchObject({ created: 0, updated: 2, unchanged: 1 });
  expect(registry.values().map(({ head }) => head)).toEqual(['Amina', 'Neema']);
});

it('follows an edit on the server, unless the record was edited here too, and never goes back', async () => {
  const registry = household();
  await registry.import(fullZip(), ZIP);
  await registry.import(
    csv([
      ['id', 'head'],
      [wholeRecords(registry)[1].id, 'Juma Ali'],
    ]),
  );
  const edit = (number) => ({ Edits: 1, 'meta-instanceID': key(number), 'home-head': 'Edited' });
  const report = await registry.import(
    fullZip({ 'survey.csv': centralTable({ ...AMINA, ...edit(11) }, { ...JUMA, ...edit(12) }) }),
    ZIP,
  );
  expect(report).toMatchObject({ created: 0, updated: 1, alreadyImported: 1 });
  expect(report.notes.at(-1)).toMatchObject({
    row: 3,
    message: expect.stringContaining('on the server and also here'),
  });
  await registry.import(fullZip(), ZIP);
  expect(registry.values().map(({ head }) => head)).toEqual(['Edited', 'Juma Ali']);
});

it('imports again after an undo', async () => {
  const registry = household();
  const first = await registry.import(fullZip(), ZIP);
  const before = wholeRecords(registry);
  await registry.undo(first);
  expect(registry.values()).toEqual([]);
  expect(await registry.import(fullZip(), ZIP)).toMatchObject({ created: 2, rejected: 0 });
  expect(wholeRecords(registry)).toEqual(before);
});

it('says what a lone CSV lacks, and adds the rows and files when the zip follows', async () => {
  const [registry, direct] = [household(), household()];
  const { notes, created } = await registry.import(CENTRAL['survey.csv']);
  expect(created).toBe(2);
  expect(notes.map(({ message }) => message)).toEqual([
    expect.stringContaining('The table of “Members” did not come with this file'),
    expect.stringContaining('1 submission names a photo or file that did not come'),
  ]);
  expect(wholeRecords(registry)[0].size).toBe(2);
  expect(keysOf(wholeRecords(registry)[0])).toMatchObject({
    'photo: not in the export': '1711.jpg',
    'members: not in the export': 'Its rows',
  });
  expect(await registry.import(fullZip(), ZIP)).toMatchObject({ created: 0, updated: 2 });
  await direct.import(fullZip(), ZIP);
  expect(wholeRecords(registry)).toEqual(wholeRecords(direct));
  expect(await registry.import(CENTRAL['survey.csv'], { again: true })).toMatchObject({ unchanged: 2 });
});

it('takes the tables of repeats one by one, into their own entities', async () => {
  const registry = household();
  await registry.import(CENTRAL['survey.csv']);
  for (const expected of [{ created: 3 }, { created: 0, alreadyImported: 3 }])
    expect(await registry.import(CENTRAL['survey-members.csv'], { entity: 'members' })).toMatchObject({
      ...expected,
      rejected: 0,
    });
  expect(await registry.import(CENTRAL['survey-plots.csv'], { entity: 'plots' })).toMatchObject({ created: 1 });
  expect(
    wholeRecords(registry)[0]
      .members.map(({ values }) => [values.name, values.plots?.length])
      .toSorted(),
  ).toEqual([
    ['Amina', 1],
    ['Baraka', undefined],
  ]);
  await expect(registry.import(CENTRAL['survey-members.csv'])).rejects.toThrow('holds only the members rows');
});

it('reads headers with no groups, a column for each option, and a copy that was saved as a workbook', async () => {
  const registry = household();
  const rows = [
    [
      'SubmissionDate',
      'old-head',
      'head',
      'crops',
      'crops/beans',
      'crops/maize',
      'maize',
      'gps-Latitude',
      'gps-Longitude',
      'gps-Altitude',
      'gps-Accuracy',
      'KEY',
    ],
    ['2024-03-29T08:00:00.000Z', 'Other', 'Amina', 'maize', 0, 1, 40, -1.5, 36.5, 0, 0, key(1)],
  ];
  expect(await registry.import(workbookOf({ Sheet1: rows }))).toMatchObject({
    created: 1,
    unmatchedColumns: ['old-head'],
  });
  expect(registry.values()[0]).toMatchObject({
    head: 'Amina',
    crops: ['maize'],
    maize: 40,
    gps: { coordinates: [36.5, -1.5] },
  });
});

it('reads a table whose headers were retyped and reordered, and whose numbers a spreadsheet has dressed', async () => {
  const [registry, direct] = [household(), household()];
  await direct.import(centralTable({ ...AMINA, DeviceID: 'phone 1' }));
  const headers =
    'Device Id;Home Place Gps Longitude;HOME-HEAD;key;home-place-gps-latitude;home_place_gps_altitude;Edits;Submission Date';
  await registry.read(`${headers}\nphone 1;36,8219;Amina;${key(1)};−1,2921;1.661,5;0.0;2024-03-29T08:00:00Z`);
  const [{ id, gps }] = wholeRecords(direct);
  expect(wholeRecords(registry)).toMatchObject([{ id, gps, head: 'Amina' }]);
  expect(Object.keys(keysOf(wholeRecords(registry)[0]))).toEqual([
    'Submitted at',
    'Instance ID',
    'Device',
    'members: not in the export',
  ]);
});

it('holds submissions to the rules and the extensions, and names the table and row of each fault', async () => {
  const rule = extension(
    "validate() { if (this.widget('head').value !== 'Nobody') return true; this.insertErrorNotification('Name someone.'); return false; }",
  );
  const registry = household({ extensions: { 'rules.ts': rule } });
  const main = centralTable(
    { ...AMINA, size: '3' },
    JUMA,
    { 'home-head': 'Nobody' },
    { 'home-head': 'A', maize: '5' },
    { 'home-head': 'B', 'home-place-gps-Latitude': '1' },
    { Status: 'not decrypted' },
    { 'home-head': 'C', KEY: '', 'meta-instanceID': '' },
    { 'home-head': 'D', number: 4 },
  );
  const members = `${CENTRAL['survey-members.csv'].replace('"30"', '"130"')}\nLost,5,${key(99)},${key(99)}/members[1]`;
  expect(await registry.problems(fullZip({ 'survey.csv': main, 'survey-members.csv': members }), ZIP))
    .toMatchInlineSnapshot(`
    [
      "2 size: The rules make this “2”, not “3”.",
      "3 Members, row 1, Age: Enter 120 or less.",
      "4 Name someone.",
      "5 Maize (kg): This field does not apply, given the other answers, so it cannot hold “5”.",
      "6 Location: Give both the latitude and the longitude.",
      "7 ODK Central could not read this submission (not decrypted). Export it again with the form's passphrase.",
      "8 This row has no instance ID, so a second import could not recognise it.",
      "9 Row 5 has the same instance ID, with other answers.",
      "5 This row of “survey-members.csv” belongs to “uuid:0a1b2c3d-0000-4000-8000-000000000099”, which is not in “survey.csv”.",
    ]
  `);
  expect(registry.values()).toEqual([]);
});

it('writes rejected submissions with their rows, to be mended and imported under the same ids', async () => {
  const [registry, direct] = [household(), household()];
  const rejectsPath = () => join(registry.folder, 'survey.rejects.csv');
  await registry.import(fullZip({ 'survey.csv': centralTable({ ...AMINA, maize: '-4' }, JUMA) }), {
    ...ZIP,
    skipInvalid: true,
    rejectsPath,
  });
  const mended = readFileSync(rejectsPath(), 'utf8').replace('"-4"', '1.25');
  expect(await registry.import(mended)).toMatchObject({ created: 1, rejected: 0, unmatchedColumns: [] });
  await registry.import(fullZip(), ZIP);
  await direct.import(fullZip(), ZIP);
  expect(wholeRecords(registry).toReversed()).toEqual(wholeRecords(direct));
});

it('shows what becomes of each column, and lets the user overrule it', async () => {
  const registry = household();
  const path = join(folderOf(CENTRAL), 'survey.csv');
  const map = { 'home-place-gps-Latitude': null, SubmitterName: 'head', 'home-head': null };
  const preview = (options) =>
    previewImport(registry.workspace, registry.model(), path, options, {
      origin: IMPORTER,
      watch: UNWATCHED,
      wantsTrial: true,
    });
  const { columns, trial } = await preview({});
  expect(Object.fromEntries(columns.map(({ name, target, use }) => [name, target ?? use]))).toMatchObject({
    'home-place-gps-Latitude': 'gps',
    'home-place-gps-Longitude': 'Part of Location',
    intro: 'A note, which holds nothing',
    KEY: 'Identifies the submission',
    SubmitterName: 'Kept among the record’s keys',
  });
  expect([trial?.report.created, registry.values()]).toEqual([2, []]);
  // The wizard saves a mapping with every column in it.
  const savedMap = Object.fromEntries(columns.map(({ name, target }) => [name, target]));
  expect((await preview({ savedMap })).columns).toEqual(columns);
  await registry.importPath(path, { map });
  expect(registry.values()[0].head).toBe('Team A');
  expect(registry.values()[0]).not.toHaveProperty('gps');
});

it('never attaches a file from outside the media folder', async () => {
  const registry = household();
  const folder = folderOf({
    'survey.csv': centralTable({ ...JUMA, photo: '../secret.txt' }),
    'secret.txt': 'x',
    ...MEDIA,
  });
  await registry.importPath(join(folder, 'survey.csv'));
  expect(registry.values()[0]).not.toHaveProperty('photo');
});
