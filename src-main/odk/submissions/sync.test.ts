import { expect, it } from 'vitest';
import { importFile } from '../../imports/run-import';
import { fileOf, IMPORTER } from '../../imports/testing/importing';
import { fleet, meet } from '../../sync/testing/fleet';
import { AMINA, CENTRAL, centralTable, HOUSEHOLD, JUMA, key, MEDIA, zipOf } from '../testing/household';

it('keeps one record where two laptops import the same submission, and still follows the server afterwards', async () => {
  const [first, second] = await fleet(HOUSEHOLD);
  const take = async (laptop, changes = {}) => {
    const path = fileOf(zipOf({ ...CENTRAL, ...MEDIA, ...changes }));
    return (await importFile(laptop.workspace, laptop.model(), path, { origin: IMPORTER })).report;
  };
  const sync = async () => {
    await meet(first, second);
    expect([first.conflicts(), first.list().length, first.list({}, 'members').length]).toEqual([[], 2, 3]);
  };
  for (const laptop of [first, second]) expect(await take(laptop)).toMatchObject({ created: 2 });
  await sync();
  const edited = centralTable(AMINA, { ...JUMA, 'home-head': 'Juma Ali', Edits: 1, 'meta-instanceID': key(12) });
  for (const laptop of [first, second])
    expect(await take(laptop, { 'survey.csv': edited })).toMatchObject({ updated: 1, alreadyImported: 1 });
  await sync();
});
