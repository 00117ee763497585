import { buffer } from 'node:stream/consumers';
import { strFromU8, unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { entityOf, field, lookup, TestRegistry } from '../../testing/registry';
import { layoutOf } from '../columns';
import { cellsOf, exported, valuesOf, workbookIn } from '../testing/exporting';
import { columnLetters } from './cells';
import { writeXlsx } from './records';
import { templateOf } from './template';
import { sheetNamer } from './workbook';

/** A workbook's parts, each of which must be well-formed XML. */
function partsOf(bytes) {
  const parts = Object.entries(unzipSync(bytes)).map(([path, content]) => [path, strFromU8(content)]);
  for (const [, xml] of parts) new SaxesParser().write(xml).close();
  return Object.fromEntries(parts);
}

async function cellFor(type, value, settings = {}) {
  const registry = new TestRegistry({ fields: [field('a', type, settings)] });
  await registry.submit({ a: value });
  const { bytes } = await exported(registry, 'xlsx');
  return { cell: cellsOf(workbookIn(bytes))[1][1], xml: partsOf(bytes)['xl/worksheets/sheet1.xml'] };
}

describe('cells', () => {
  test.each([
    ['integer', 123456789012345, 'n', '123456789012345'],
    ['decimal', -1.29, 'n', '-1.29'],
    ['currency', 1200.5, 'n', '1,200.50'],
    ['duration', 90, 'n', '90'],
    ['yes_no', false, 'b', 'FALSE'],
    ['date', '1900-03-01', 'n', '1900-03-01'],
    ['date', '2024-02-29', 'n', '2024-02-29'],
    ['date_time', '2024-03-27T23:59:59', 'n', '2024-03-27 23:59:59'],
    ['time', '00:00:00', 'n', '00:00:00'],
    ['time', '14:30:05', 'n', '14:30:05'],
  ])('%s %j is typed', async (type, value, t, w) => {
    const { cell } = await cellFor(type, value);
    expect(cell).toMatchObject({ t, w, ...(typeof value !== 'string' && { v: value }) });
  });

  test.each([
    ['text', '00123'],
    ['text', '=SUM(A1)'],
    ['text', '-1.29'],
    ['text', '<b> & "नमस्ते" 🌍'],
    ['long_text', 'two\nlines'],
    ['secret', ' padded '],
    ['integer', 1234567890123456],
    ['integer', '123456789012345678901'],
    ['decimal', 0.30000000000000004],
    ['date', '1900-02-28'],
    ['date_time', '2024-03-27T14:30:00+03:00'],
    ['date_time', '2024-03-27T14:30:00Z'],
    ['time', '14:30:00.5'],
  ])('%s %j is text', async (type, value) => {
    const { cell, xml } = await cellFor(type, value);
    expect(cell).toMatchObject({ t: 's', v: String(value), z: '@' });
    expect(xml).not.toContain('<f>');
  });

  test('a percent is its plain number, with the sign in its format', async () => {
    expect((await cellFor('percent', 12.5)).cell).toMatchObject({ t: 'n', v: 12.5, z: 'General\\%' });
  });

  test('what XML cannot hold is spelt as the format says', async () => {
    const { xml } = await cellFor('secret', 'a\u0007b\r_x000D_\uFFFF');
    expect(xml).toContain('<t>a_x0007_b_x000D__x005F_x000D__xFFFF_</t>');
  });
});

const household = () =>
  new TestRegistry({
    fields: [field('name'), field('members', 'children', { entity: 'Member' })],
    entities: [
      entityOf('Member', [field('first'), field('jobs', 'children', { entity: 'Job' })], { label: 'Family: members' }),
      entityOf('Job', [field('trade')]),
    ],
  });

test('child records have sheets of their own, in row order', async () => {
  const registry = household();
  const { id } = await registry.submit({
    name: 'A',
    members: [{ first: 'B' }, { first: 'C', jobs: [{ trade: 'D' }] }],
  });
  const [b, c] = registry.whole(id).members;
  await registry.submit({ members: [c, b] }, { id });
  const workbook = workbookIn((await exported(registry, 'xlsx')).bytes);
  expect(workbook.SheetNames).toEqual(['Thing', 'Family members', 'Job']);
  expect(workbook.SheetNames.map((name) => valuesOf(workbook, name).map((row) => row.join()))).toEqual([
    ['id,name', `${id},A`],
    ['id,parent:Member,first', `${c.id},${id},C`, `${b.id},${id},B`],
    ['id,parent:Job,trade', `${c.values.jobs[0].id},${c.id},D`],
  ]);
});

test('sheets and columns get names that Excel takes', () => {
  const long = 'x'.repeat(40);
  expect(["'a/b'", 'A B', 'History', '[]', long, long].map(sheetNamer())).toEqual([
    'a b',
    'A B 2',
    'History 2',
    'Sheet',
    'x'.repeat(31),
    `${'x'.repeat(29)} 2`,
  ]);
  expect([0, 25, 26, 701, 702, 16_383].map(columnLetters)).toEqual(['A', 'Z', 'AA', 'ZZ', 'AAA', 'XFD']);
});

test('what is past Excel’s limits is refused, and named', async () => {
  const registry = new TestRegistry({ fields: [field('name'), field('story', 'long_text')] });
  const { id } = await registry.submit({ name: 'Ann', story: 'x'.repeat(32_767) });
  expect((await exported(registry, 'xlsx')).report.records).toBe(1);
  await registry.submit({ story: 'x'.repeat(32_768) }, { id });
  await expect(exported(registry, 'xlsx')).rejects.toThrow(
    'story of “Ann” has 32,768 characters, and a cell holds 32,767. Leave that column out, or use CSV or JSON.',
  );
  const source = {
    ...layoutOf(registry.workspace.database, registry.model(), {}),
    count: 1_048_576,
    records: () => [],
  };
  expect(() => writeXlsx(source, { toFile: true })).toThrow('A sheet holds at most 1,048,575 records');
});

describe('the template', () => {
  const blank = (registry, labels = true, entity = 'Thing') =>
    buffer(templateOf(registry.workspace, registry.model(entity), { labels }));

  test('has what can be typed, with text columns as text and dropdowns of any length on a hidden sheet', async () => {
    const codes = Array.from({ length: 600 }, (_, index) => `c${index}`);
    const registry = new TestRegistry({
      fields: [
        field('card', 'text', { required: true, hint: 'As on the "ID" card' }),
        field('crop', 'choice', { lookup: 'crops' }),
        field('others', 'multi_choice', { lookup: 'crops' }),
        field('sure', 'yes_no'),
        field('age', 'integer', { min: 0, max: 120 }),
        field('twice', 'integer', { compute: '${age} * 2' }),
        field('photo', 'photo'),
        field('ref', 'code', { parts: [{ kind: 'serial' }] }),
      ],
      lookups: [lookup('crops', ...codes, { code: 'old', label: 'Old', active: false })],
    });
    const bytes = await blank(registry);
    const workbook = workbookIn(bytes);
    expect(valuesOf(workbook)).toEqual([['id', 'card', 'crop', 'others', 'sure', 'age']]);
    expect(workbook.Workbook.Sheets.map(({ Hidden }) => Hidden)).toEqual([0, 1]);
    const lists = valuesOf(workbook, 'Dropdown lists');
    expect(lists.slice(1).map(([crop]) => crop)).toEqual(codes.map((code) => `Option ${code}`));
    expect(valuesOf(workbookIn(await blank(registry, false)), 'Dropdown lists')[1]).toEqual(['c0', 'Yes']);

    const parts = partsOf(bytes);
    const xml = parts['xl/worksheets/sheet1.xml'];
    const rule = (column) =>
      xml.match(/<dataValidation .*?<\/dataValidation>/g).find((each) => each.includes(`sqref="${column}2:`));
    expect(rule('B')).toContain('prompt="Required. As on the &quot;ID&quot; card"');
    expect(rule('C')).toMatch(/type="list" showErrorMessage="1".*'Dropdown lists'!\$A\$2:\$A\$601</);
    expect(rule('D')).toContain('$A$2:$A$601');
    expect(rule('D')).not.toContain('showErrorMessage');
    expect(rule('E')).toContain('$B$2:$B$3');
    expect(rule('F')).toMatch(/type="whole".*<formula1>0<\/formula1><formula2>120</);
    const style = /<col min="2" [^>]*style="(\d+)"/.exec(xml)[1];
    expect(parts['xl/styles.xml'].split('<cellXfs')[1].match(/numFmtId="\d+"/g)[style]).toBe('numFmtId="49"');
  });

  test('has a sheet for each child entity, and is the same when asked for by one', async () => {
    const workbook = workbookIn(await blank(household(), false, 'Job'));
    expect(workbook.SheetNames.map((name) => valuesOf(workbook, name).join())).toEqual([
      'id,name',
      'id,parent:Member,first',
      'id,parent:Job,trade',
    ]);
  });
});
