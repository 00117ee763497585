import { readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { FIELD_TYPES } from '../../src-shared/fields/catalogue';
import { readCoordinateList } from '../../src-shared/geometry/typed-coordinates';
import { bundleOf, emptyWorkspace, recordsOf, take } from '../bundles/testing/sharing';
import { ImportingRegistry } from '../imports/testing/importing';
import { readProfileFile } from '../profiles/profile-file';
import { examplesIn, PAGES, pageText } from '../testing/manual';
import { entityOf, field, ORIGIN, TestRegistry } from '../testing/registry';
import { guessLayout } from '../units/guess-layout';
import { importUnits, readUnitTable } from '../units/import';
import { Receiver } from '../webhooks/testing/receiver';

const example = (page, language) => examplesIn(page, language)[0];
const jsonExample = (page) => JSON.parse(example(page, 'json'));

function addProfile(workspace, name, changes = {}) {
  const profile = { ...JSON.parse(readFileSync(`profiles/${name}.json`, 'utf8')), ...changes };
  workspace.importProfiles(readProfileFile(Buffer.from(JSON.stringify(profile)), 'sample'));
}

it('imports the profile in the docs, and saves a record under it', async () => {
  const { workspace } = new TestRegistry({});
  workspace.importProfiles(readProfileFile(Buffer.from(example('profiles', 'json')), 'profiles.md'));
  const saved = await workspace.runner.submit(
    workspace.profiles.model('Puits', 'Well'),
    { name: 'W', pump: 'Solar', watts: 90 },
    ORIGIN,
  );
  expect(saved.values).toEqual({ name: 'W', pump: 'S', watts: 90 });
});

it('runs the extension in the docs', async () => {
  const { workspace } = new TestRegistry({ extensions: { 'house.ts': example('extensions', 'ts') } });
  addProfile(workspace, 'rural-agriculture');
  const saving = workspace.runner.submit(
    workspace.profiles.model('Rural Agriculture', 'House'),
    { house_number: '1', rooms: 4, floor_area: 50 },
    ORIGIN,
  );
  await expect(saving).rejects.toMatchObject({
    details: [{ message: 'Year built: This is required.' }, { message: 'Choose a roof type.' }],
  });
});

it('declares the fields in the docs, and runs their migration', async () => {
  const registry = new TestRegistry({});
  const { workspace } = registry;
  addProfile(workspace, 'rural-agriculture');
  await workspace.runner.submit(workspace.profiles.model('Rural Agriculture', 'House'), { house_number: '1' }, ORIGIN);
  registry.writeFile('audit.js', example('extensions', 'js'));
  await workspace.extensions.reload();
  expect(recordsOf(workspace, 'House', 'Rural Agriculture')).toMatchObject([{ values: { audit_score: 0 } }]);
});

it('draws the code in the docs', async () => {
  const unit = (code, ...units) => ({ code, label: code, units });
  const registry = new TestRegistry({
    fields: [field('ward', 'admin_unit'), field('code', 'code', { parts: jsonExample('codes') })],
    adminUnits: { units: [unit('NRB', unit('ROY', unit('KAS')))] },
  });
  expect((await registry.submit({ ward: 'NRB/ROY/KAS' })).values.code).toBe('NRB/ROY/KAS/001');
});

it('takes the typed coordinates in the docs into the geometry field there', async () => {
  const registry = new TestRegistry({ fields: [jsonExample('geometry')] });
  const shape = readCoordinateList(example('geometry', '').split('hole')[0], 'polygon', 'east first');
  const { boundary } = (await registry.submit({ boundary: { ...shape, srid: 21037 } })).values;
  expect(boundary.coordinates[0].map((corner) => corner.slice(0, 2))).toEqual([
    [257300.25, 9857120.5],
    [257340.1, 9857118.75],
    [257338.9, 9857160.2],
    [257300.25, 9857120.5],
  ]);
});

it('makes the relationships’ entity from the tenure settings in the docs', () => {
  const workspace = emptyWorkspace();
  addProfile(workspace, 'rural-agriculture', { tenure: jsonExample('tenure') });
  expect([...workspace.profiles.model('Rural Agriculture', 'Tenure relationship').fields.keys()]).toEqual(
    expect.arrayContaining(['farmer', 'garden', 'house', 'tenure_type', 'house_tenure_type']),
  );
});

it('reads both layouts of administrative units in the docs', () => {
  const added = examplesIn('administrative-units', 'csv').map((text) => {
    const { workspace } = new TestRegistry({});
    const table = readUnitTable(Buffer.from(text), 'units.csv');
    const { levels } = importUnits(workspace, { profile: 'Test', table, layout: guessLayout(table), dryRun: false });
    return levels.map((level) => level.added);
  });
  expect(added).toEqual([
    [1, 2],
    [1, 1],
  ]);
});

it('holds a bundle to the manifest in the docs, and runs the script there', async () => {
  const [source, target] = [emptyWorkspace(), emptyWorkspace()];
  addProfile(source, 'rural-agriculture');
  const details = { ...jsonExample('sharing'), afterImport: example('sharing', 'ts') };
  const bytes = await bundleOf(source, details, 'Rural Agriculture');
  await expect(take(target, bytes)).rejects.toMatchObject({ code: 'refused' });
  addProfile(target, 'local-government');
  await take(target, bytes);
  expect(recordsOf(target, 'House', 'Rural Agriculture')).toMatchObject([{ values: { house_number: '1' } }]);
});

it('sends a webhook’s body as the docs show it', async () => {
  const { data, ...head } = jsonExample('webhooks');
  const registry = new TestRegistry({ fields: [field('code'), field('landuse')] });
  const receiver = await new Receiver().start();
  onTestFinished(() => receiver.stop());
  const { events } = registry.workspace;
  events.webhooks.book.add({ url: receiver.url, profile: 'Test', entities: [], events: [head.type] });
  await registry.submit(data.values, { id: (await registry.submit(data.previous)).id });
  await events.catchUp();
  await events.webhooks.sender.sendDue();
  const anyText = (...keys) => Object.fromEntries(keys.map((key) => [key, expect.any(String)]));
  expect(receiver.payloads).toEqual([
    {
      ...head,
      ...anyText('timestamp'),
      data: { ...data, ...anyText('profile', 'entity', 'id', 'recordVersion', 'user', 'device') },
    },
  ]);
});

it('links records by their old row numbers, as the docs on moving say', async () => {
  const registry = new ImportingRegistry({
    fields: [field('owner', 'link', { entity: 'Person' })],
    entities: [entityOf('Person', [field('name'), field('old_id', 'integer', { unique: true })])],
  });
  const [, column, key] = /`--map (\w+)=(\w+)`/.exec(pageText('moving'));
  await registry.import('id,name\n7,Asha\n8,Juma', { entity: 'Person', map: { [column]: key } });
  await registry.import('id,owner\n1,8');
  const juma = registry.list({ search: 'Juma' }, 'Person')[0];
  expect(registry.list()).toMatchObject([{ values: { owner: juma.id } }]);
});

it('has every flag of the command line in the docs', () => {
  const sources = readdirSync('src-main/hosts/cli').map((name) => readFileSync(`src-main/hosts/cli/${name}`, 'utf8'));
  const flags = [...sources.join('').matchAll(/[oO]ption\(\s*'(--[\w-]+)/g)].map(([, flag]) => flag);
  const manual = PAGES.map(pageText).join('');
  expect(flags).toContain('--workspace');
  expect(flags.filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(manual))).toEqual([]);
});

it('has every field type in the docs', () => {
  const page = pageText('field-types');
  expect(Object.keys(FIELD_TYPES).filter((type) => !new RegExp(`\`_?${type}\``).test(page))).toEqual([]);
});
