import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { listedEntities } from '../../src-shared/profile/profile';
import { importFile } from '../imports/run-import';
import { fileOf, IMPORTER, realFile } from '../imports/testing/importing';
import { readXlsForm } from '../profiles/xlsform/read-xlsform';
import { fillIn, FormRegistry, notesOf } from '../profiles/xlsform/testing/forms';
import { TestRegistry } from '../testing/registry';
import { addSamples } from '../workspace/samples';
import { exported, refusalsOf } from './testing/exporting';
import { randomFrom } from './testing/random-answers';
import { centralZip, koboWorkbook } from './testing/servers';

const FOLDER = realFile('xlsform');
const files = existsSync(FOLDER) ? readdirSync(FOLDER) : [];

async function filled(registry, count) {
  const random = randomFrom(count);
  const records = [];
  for (let turn = 0; turn < count; turn += 1)
    records.push((await fillIn(registry, (ways) => Math.floor(random() * ways))).values);
  expect(records).not.toContain(undefined);
  return records;
}

/** Imports submissions over any earlier ones, which have the same instance IDs, and gives their records. */
async function imported({ workspace }, model, bytes) {
  const { report } = await importFile(workspace, model, fileOf(bytes), { origin: IMPORTER, again: true });
  expect([report.problems, report.unmatchedColumns]).toEqual([[], []]);
  const all = workspace.records
    .idsOf(model.num)
    .map((id) => workspace.records.withRows(model, workspace.records.get(model, id).values));
  return all.filter(({ _keys }) => _keys?.['Instance ID']);
}

/** With no ids, no files, which a workbook does not bring, and names as they may be on the phone. */
const answersOf = (records) =>
  JSON.parse(
    JSON.stringify(records, (name, value) => {
      if (name === '_keys' || value?.[0]?.hash || value?.image || value?.drawing) return undefined;
      return typeof value === 'string' ? value.replaceAll(' ', '_') : value?.id && value.values ? value.values : value;
    }).replaceAll('_2":', '":'),
  );

describe.skipIf(files.length === 0)('a real form', () => {
  it.each(files)('in %s goes out, and its submissions come back unchanged', async (name) => {
    // One of the forms draws lots.
    vi.spyOn(Math, 'random').mockImplementation(randomFrom(1));
    const office = new FormRegistry(readXlsForm(readFileSync(`${FOLDER}/${name}`), name));
    const { sheets, notes, readBack } = await exported(office.workspace, office.model());
    const phone = new FormRegistry(readBack());
    expect([refusalsOf(sheets), notes]).toEqual([[], []]);
    const records = await filled(phone, 2);
    const central = await imported(office, office.model(), centralZip(phone.model(), records));
    expect(answersOf(central)).toEqual(answersOf(records));
    const own = await filled(office, 2);
    expect(answersOf(await imported(phone, phone.model(), centralZip(office.model(), own)))).toEqual(answersOf(own));
    expect(answersOf(await imported(office, office.model(), koboWorkbook(office.model(), own)))).toEqual(
      answersOf(own),
    );
  });
});

it('sends out every entity of the samples as a form that our importer takes whole', async () => {
  const { workspace } = new TestRegistry({});
  await addSamples(workspace);
  for (const { profile } of workspace.profiles.all().filter(({ key }) => key !== 'Test')) {
    for (const entity of listedEntities(profile)) {
      const { sheets, readBack } = await exported(workspace, workspace.profiles.model(profile.key, entity.key));
      expect(
        [refusalsOf(sheets), notesOf(readBack()).filter((note) => !note.includes('saved last'))],
        entity.key,
      ).toEqual([[], []]);
    }
  }
});
