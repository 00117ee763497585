import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { field, temporaryFolder } from '../testing/registry';
import { ImportingRegistry } from './testing/importing';

const fields = [
  field('name'),
  field('age', 'integer'),
  field('amount', 'decimal'),
  field('born', 'date'),
  field('area', 'decimal', { label: 'Area in m²' }),
  field('fee', 'currency', { currency: 'KES' }),
  field('rent', 'currency', { currency: 'CAD' }),
  field('walk', 'duration'),
  field('spouse', 'text', { visibleIf: '${age} >= 18' }),
  field('place', 'geometry', { shape: 'point', srid: 21037 }),
];
const open = () => new ImportingRegistry({ fields });

describe('a mended rejects file', () => {
  it.each([
    ['a decimal mark', 'age,amount\n1,"1.234,5"\nold,1.234', {}, { amount: 1234 }],
    ['a date order', 'age,born\n1,12/31/2001\nold,03/04/2020', {}, { born: '2020-03-04' }],
    ['a mapping', 'age,Who\nold,Ann', { map: { Who: 'name' } }, { name: 'Ann' }],
    ['a mapping, in JSON', '[{"age": "old", "Who": "Ann"}]', { map: { Who: 'name' } }, { name: 'Ann' }],
  ])('keeps %s', async (_what, content, options, values) => {
    const registry = open();
    const rejectsPath = (ending) => join(temporaryFolder(), `rejects.${ending}`);
    await registry.import(content, { ...options, skipInvalid: true, rejectsPath });
    const report = await registry.import(readFileSync(registry.rejects, 'utf8').replace('old', '2'));
    expect([report.unmatchedColumns, registry.values().at(-1)]).toEqual([[], { age: 2, ...values }]);
  });

  it('keeps a coordinate system', async () => {
    const registry = open();
    const options = { srid: 32737, skipInvalid: true, rejectsPath: () => join(temporaryFolder(), 'rejects.csv') };
    await registry.import('age,x,y\n1,257000,9857000\nold,257000,9857000', options);
    const [first, second] = await registry.read(readFileSync(registry.rejects, 'utf8').replace('old', '1'));
    expect(second).toEqual(first);
  });
});

describe('a value that would be stored wrongly', () => {
  it.each(['Area (ha)', 'area [acres]', 'Fee (USD)', 'Walk (hours)'])('is asked about: %s', async (header) => {
    const registry = open();
    const [{ column, choices }] = await registry.questions(`${header},name\n2,A`);
    expect(column).toBe(header);
    expect(await registry.read(`${header},name\n2,A`, { map: { [header]: choices[0].value } })).toHaveLength(1);
  });

  it("is not found in a unit or a sign that is the field's own", async () => {
    const content = 'Area (sq m),Fee (KES),Walk (min),Amount (ha),rent\n2,KSh 3,4,5,$6';
    expect(await open().read(content)).toEqual([{ area: 2, fee: 3, walk: 4, amount: 5, rent: 6 }]);
  });

  it.each([
    ['fee', '€ 5', 'This is in €, and the field is in KES.'],
    ['name', '1.23457E+11', 'its last digits are lost'],
    ['age', '2.547E+11', 'its last digits are lost'],
    ['born', '010203', 'cannot be read'],
  ])('rejects its row: %s %s', async (key, cell, reason) => {
    expect(await open().problems(`${key},amount\n${cell},1.5E+12`)).toEqual([expect.stringContaining(reason)]);
  });

  it('is asked about where the letters may be Turkish, with their line', async () => {
    const [{ message, choices }] = await open().questions(iconv.encode('name,age\rAyşe,1\r', 'windows-1254'));
    expect(message).toContain('line 2');
    expect(choices).toContainEqual({ value: 'windows-1254', label: 'Ayşe (Turkish)' });
  });
});

describe('a note tells of', () => {
  it('a field that the rules empty', async () => {
    const registry = open();
    await registry.import('name,age,spouse\nAnn,30,Bo');
    const { notes } = await registry.import('name,age\nAnn,3', { match: 'name' });
    expect(notes).toEqual([{ row: 2, message: expect.stringContaining('empty “spouse” in 1 record') }]);
  });

  it('an earlier version of the same file', async () => {
    const registry = open();
    await registry.import('name,age\nAnn,1\nBo,old', { skipInvalid: true });
    const { notes } = await registry.import('name,age\nAnn,1\nBo,2', { dryRun: true });
    expect(notes).toEqual([
      { row: null, message: expect.stringContaining('Another version of rows.csv made 1 record') },
    ]);
  });
});

it('an undo that could do nothing can be tried again', async () => {
  const registry = open();
  const first = await registry.import('name,age\nAnn,1');
  const second = await registry.import('name,age\nAnn,2', { match: 'name' });
  expect(await registry.undo(first)).toMatchObject({ removed: 0, keptCount: 1 });
  await registry.undo(second);
  expect(await registry.undo(first)).toMatchObject({ removed: 1, keptCount: 0 });
});
