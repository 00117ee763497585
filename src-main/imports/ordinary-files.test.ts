import { readdirSync, readFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { field, lookup } from '../testing/registry';
import { hasRealFiles, ImportingRegistry, realFile, workbookOf } from './testing/importing';

const people = () =>
  new ImportingRegistry({
    fields: [
      field('name', 'text', { label: 'Prénom usuel' }),
      field('card'),
      field('sex', 'choice', { lookup: 'sex' }),
      field('born', 'date'),
      field('income', 'currency', { currency: 'KES' }),
      field('share', 'percent'),
      field('lat', 'decimal'),
      field('owner', 'yes_no'),
    ],
    lookups: [lookup('sex', { code: 'F', label: 'Female' }, { code: 'M', label: 'Male' })],
  });

const HEADER = 'name,card,sex,born,income,share,lat,owner';
const CLEAN = `${HEADER}\nCôte,00123,F,1984-03-27,1200.5,12.5,-1.29,yes\n"Hill, Upper",77,M,,0,,36.8,no\n`;
const RECORDS = [
  { name: 'Côte', card: '00123', sex: 'F', born: '1984-03-27', income: 1200.5, share: 12.5, lat: -1.29, owner: true },
  { name: 'Hill, Upper', card: '77', sex: 'M', income: 0, lat: 36.8, owner: false },
];
const SHEET = [
  HEADER.split(','),
  [
    'Côte',
    { t: 'n', v: 123, z: '00000' },
    'Female',
    { t: 'n', v: 30_768, z: 'dd/mm/yyyy' },
    { t: 'n', v: 1200.5, z: '#,##0.00' },
    { t: 'n', v: 0.125, z: '0.0%' },
    -1.29,
    true,
  ],
  ['Hill, Upper', 77, 'M', null, 0, null, 36.8, false],
];

describe('a cell of an ODS file', () => {
  const odsWith = (column, attributes, paragraph) => {
    const files = unzipSync(
      workbookOf(
        {
          People: [
            ['name', column],
            ['A', 'CELL'],
          ],
        },
        'ods',
      ),
    );
    const cell = `<table:table-cell ${attributes}>${paragraph}</table:table-cell>`;
    const xml = Buffer.from(files['content.xml'])
      .toString()
      .replace(/<table:table-cell[^>]*><text:p>CELL.*?cell>/s, cell);
    return zipSync({ ...files, 'content.xml': Buffer.from(xml) });
  };

  it.each([
    ['income', 'office:value-type="float" office:value="0"', '#DIV/0!'],
    ['income', 'office:value-type="float" office:value="0"', '#VALEUR !'],
    ['card', 'office:value-type="string" calcext:value-type="error"', 'Err:502'],
  ])('is a problem in %s where its formula failed, and is stored with %s', async (column, attributes, shown) => {
    const file = odsWith(column, `table:formula="of:=1/0" ${attributes}`, `<text:p>${shown}</text:p>`);
    expect((await people().import(file)).problems).toMatchObject([{ row: 2, message: expect.stringContaining(shown) }]);
  });

  it('has its file refused by that cause where it is stored as an error', async () => {
    const file = odsWith('income', 'table:formula="of:=1/0" office:value-type="error"', '<text:p>#DIV/0!</text:p>');
    await expect(people().import(file)).rejects.toThrow('has a formula that shows an error');
  });

  it.each(['1850-05-17', '1899-12-31', '1900-02-28', '1900-03-01'])('is the day %s', async (born) => {
    const file = odsWith('born', `office:value-type="date" office:date-value="${born}"`, `<text:p>${born}</text:p>`);
    expect(await people().read(file)).toEqual([{ name: 'A', born }]);
  });

  it('is empty where its formula gives an empty text', async () => {
    expect(await people().read(odsWith('income', 'table:formula="of:=C2"', '<text:p/>'))).toEqual([{ name: 'A' }]);
  });

  it('is the percentage that it shows, also with no style', async () => {
    const file = odsWith('share', 'office:value-type="percentage" office:value="0.125"', '<text:p>12.5%</text:p>');
    expect(await people().read(file)).toEqual([{ name: 'A', share: 12.5 }]);
  });
});

describe('an ordinary file', () => {
  it.each([
    ['nothing odd', CLEAN],
    ['a byte-order mark and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
    ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
    ['UTF-16', iconv.encode(CLEAN, 'utf-16be', { addBOM: true })],
    ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['decomposed accents', CLEAN.normalize('NFD')],
    [
      'semicolons and decimal commas',
      `sep=;\n${HEADER.replaceAll(',', ';')}\nCôte;00123;female;27.03.1984;1.200,50 KES;12,5 %;-1,29;VRAI\nHill, Upper;77;m;;0;;36,8;FAUX`,
    ],
    [
      'tabs',
      `${HEADER.replaceAll(',', '\t')}\nCôte\t00123\tF\t30768\t1 200.50\t12.5%\t−1.29\tY\nHill, Upper\t77\tM\tNULL\t0\tN/A\t36.8\t0`,
    ],
    [
      'titles, blank rows, stray spaces, loose headers and totals',
      'Residents,,\nWard: Mto,May\n\n PRENOM_USUEL , Card ,Sex*,Born (d/m/y),income,share,lat,owner,,\n\n Côte , ="00123" , Female ,27 Mar 1984," KSh 1,200.50 ",12.5,(1.29),TRUE,,\n,,,\n "Hill, Upper" ,77,Male, ,0, ,36.8,false,,\nTotal,,,,1200.5\n',
    ],
    ['JSON', JSON.stringify(RECORDS)],
    [
      'JSON inside a reply',
      JSON.stringify({ meta: { total: 2 }, data: RECORDS.map((values) => ({ values })) }, null, 2),
    ],
    ['JSON Lines', `${RECORDS.map((each) => JSON.stringify(each)).join('\r\n')}\n\n`],
    ['XLSX', workbookOf({ People: SHEET })],
    ['XLS', workbookOf({ People: SHEET }, 'biff8')],
    ['ODS', workbookOf({ People: SHEET.with(1, SHEET[1].with(1, '00123')) }, 'ods')],
    [
      'XLSX with a margin and other sheets',
      workbookOf({ Notes: [['Read me']], Data: [[], ...SHEET.map((row) => [null, ...row])] }),
    ],
  ])('gives the same records with %s, whatever it is called', async (_form, content) => {
    expect(await people().read(content)).toEqual(RECORDS);
  });

  it.each([
    '1984/3/27',
    '27/03/1984',
    '3/27/1984',
    '27-Mar-1984',
    '27MAR1984',
    '"Tuesday, March 27th, 1984"',
    '27 mars 1984',
    '27 de marzo de 1984',
    '19840327',
    '1984-03-27T00:00:00Z',
    '27/03/1984 00:00',
    '3/27/1984 12:00:00 AM',
    '27/03/84',
    '٢٧/٠٣/١٩٨٤',
  ])('has the date %s', async (written) => {
    expect(await people().read(`name,born\nA,${written}`)).toEqual([{ name: 'A', born: '1984-03-27' }]);
  });

  it('has times, durations and lists in the ways that spreadsheets write them', async () => {
    const registry = new ImportingRegistry({
      fields: [
        field('at', 'date_time'),
        field('time', 'time'),
        field('took', 'duration'),
        field('crops', 'multi_choice', { lookup: 'crops' }),
        field('span', 'date_range'),
      ],
      lookups: [lookup('crops', 'a', 'b', 'NA')],
    });
    const values = {
      at: '2024-03-27T14:30:00',
      time: '14:30:00',
      took: 1530,
      crops: ['a', 'b'],
      span: { start: '2020-01-31', end: '2021-02-01' },
    };
    const typed = [
      { t: 'n', v: 45_378.604_166_666_7, z: 'm/d/yy h:mm' },
      { t: 'n', v: 0.604_166_666_67, z: 'h:mm' },
      { t: 'n', v: 1.0625, z: '[h]:mm' },
      'a|b',
      '2020-01-31/2021-02-01',
    ];
    await registry.read(workbookOf({ S: [Object.keys(values), typed] }));
    expect(
      await registry.read(
        'at,time,took,crops,span\n27/03/2024 2:30 PM,2:30 pm,25:30:00,"Option a, Option b",31/01/2020 - 01/02/2021\n,,,NA,',
      ),
    ).toEqual([values, values, { crops: ['NA'] }]);
  });

  it('keeps NULL in a text field, and every digit of a long number', async () => {
    expect(await people().read('[{"name": "NULL", "card": 12345678901234567890}]')).toEqual([
      { name: 'NULL', card: '12345678901234567890' },
    ]);
  });

  it('counts the serial dates of an old Mac workbook from 1904', async () => {
    const book = workbookOf(
      { S: [['born'], [{ t: 'n', v: 29_306, z: 'yyyy-mm-dd' }], [29_306]] },
      'xlsx',
      (each) => (each.Workbook = { WBProps: { date1904: true } }),
    );
    expect(await people().read(book)).toEqual([{ born: '1984-03-27' }, { born: '1984-03-27' }]);
  });

  it('is read whole when quoted line breaks straddle the pieces in which it is read', async () => {
    const names = Array.from({ length: 1500 }, (_, index) => `${index} "é"\n${'line, and\n'.repeat(40)}end`);
    const text = `name,card\r\n${names.map((name) => `"${name.replaceAll('"', '""')}",1`).join('\r\n')}`;
    expect((await people().read(text)).map(({ name }) => name)).toEqual(names);
  });
});

describe('what a file cannot settle', () => {
  it('is decided from the whole column, and else from the other columns', async () => {
    const registry = new ImportingRegistry({
      fields: [field('a', 'date'), field('b', 'date'), field('x', 'decimal'), field('y', 'decimal')],
    });
    const [first] = await registry.read(
      `a;b;x;y\n${'03/04/2020;05/06/2020;1,234;2.500\n'.repeat(600)}04/13/2020;;0,5;`,
    );
    expect(first).toEqual({ a: '2020-03-04', b: '2020-05-06', x: 1.234, y: 2500 });
  });

  it('is asked, and the answer settles it', async () => {
    const registry = people();
    const text = 'born;lat\n03/04/2020;1,234';
    expect(await registry.questions(text)).toMatchObject([
      {
        setting: 'dateOrder',
        column: 'born',
        choices: [{ label: 'Day first: 3 April 2020' }, { label: 'Month first: 4 March 2020' }],
      },
      { setting: 'decimalMark', column: 'lat', message: expect.stringContaining('“1,234” in row 2') },
    ]);
    expect(await registry.read(text, { dateOrder: { '*': 'dmy' }, decimalMark: { lat: '.' } })).toEqual([
      { born: '2020-04-03', lat: 1234 },
    ]);
  });

  it('is asked when one column is written in two ways', async () => {
    const [question] = await people().questions('born\n13/01/2020\n01/13/2020');
    expect(question.message).toBe(
      'In the column “born”, “13/01/2020” in row 2 and “01/13/2020” in row 3 are written in different ways.',
    );
  });

  it('is no doubt where a field has no thousandths, or commas part the cells', async () => {
    expect(await people().read('income,lat\n"1,200",\n')).toEqual([{ income: 1200 }]);
    expect(await people().read('name,lat\nA,1.234\n')).toEqual([{ name: 'A', lat: 1.234 }]);
  });

  it.each([
    ['windows-1251', 'Москва'],
    ['windows-1250', 'Łódź'],
    ['windows-1256', 'القاهرة'],
  ])('includes the code page %s', async (encoding, name) => {
    const registry = people();
    const bytes = iconv.encode(`name,card\n${name},1`, encoding);
    const [{ setting, choices }] = await registry.questions(bytes);
    expect([setting, choices.find(({ value }) => value === encoding).label]).toEqual([
      'encoding',
      expect.stringContaining(name),
    ]);
    expect(await registry.read(bytes, { encoding })).toEqual([{ name, card: '1' }]);
  });

  it('includes which of two like sheets is meant', async () => {
    const registry = people();
    const book = workbookOf({ 2019: [['name'], ['A']], 2020: [['name'], ['B']] });
    expect(await registry.questions(book)).toMatchObject([
      { setting: 'sheet', choices: [{ value: '2019' }, { value: '2020' }] },
    ]);
    expect(await registry.read(book, { sheet: '2020' })).toEqual([{ name: 'B' }]);
  });
});

describe('a value that cannot be read', () => {
  it.each([
    ['born', '31/02/2020', '“31/02/2020” cannot be read. Enter a real date'],
    ['born', '1984', '“1984” cannot be read'],
    ['born', '2020-01-05 14:30', 'This has a time of day'],
    ['lat', 'about 5', '“about 5” cannot be read'],
    ['lat', '#DIV/0!', 'the spreadsheet error #DIV/0!'],
    ['income', 'USD 5', 'This is in USD, and the field is in KES.'],
    ['owner', 'maybe', 'Answer yes or no.'],
    ['sex', 'X', '“X” is not one of the options.'],
  ])('is a problem on its row: %s %s', async (key, written, message) => {
    const { problems, created } = await people().import(`Title\n\nname,${key}\nA,\nB,${written}`);
    expect([created, problems]).toEqual([
      0,
      [{ row: 5, field: key, column: key, message: expect.stringContaining(message) }],
    ]);
  });

  it('includes a row whose cells have shifted, and a formula with no result', async () => {
    expect(await people().problems('name,card\nA,1\nHill, Upper,2\nC,3')).toEqual([
      expect.stringMatching(/^3 This row has a value outside/),
    ]);
    expect(
      await people().problems(
        workbookOf({
          S: [
            ['name', 'lat'],
            ['A', { t: 'n', f: 'B1*2' }],
          ],
        }),
      ),
    ).toEqual([expect.stringContaining('has no saved result')]);
  });
});

it.each([
  ['an empty file', '', 'rows.csv is empty'],
  ['a picture', Buffer.from('89504e470d0a1a0a0000000d', 'hex'), 'is not a file of records'],
  ['a cut workbook', workbookOf({ S: SHEET }).subarray(0, 900), 'is damaged'],
  ['an open quote', 'name,card\nA,1\n"B,2\nC,3', 'row 3: a quotation mark is never closed'],
  ['a quote that a later one closes', 'name,card\n"B,2\nC,"3"\nD,4', 'row 2: a quotation mark is'],
  ['broken JSON', '[{"name": "A"},\n{"name": B}]', 'line 2: this is not valid JSON'],
  ['cut JSON', '[{"name": "A"},\n{"name": "B"', 'the file ends too soon'],
  ['other columns', 'x1,x2\n1,2', 'No column of rows.csv fits a field of Thing. Its columns are: x1, x2.'],
  ['a cell past the limit', `name,card\n${'x'.repeat(8 * 2 ** 20 + 1)},1`, 'row 2, column A, is over 8 MB'],
  ['a row past the limit', `name,card\n${'x'.repeat(17 * 2 ** 20)},1`, 'row 2, is over 16 MB'],
  ['two tables', 'name,lat\nA,1\nB,2\n\nCattle\nname,cows,goats\nA,1,2', 'one starts in row 1, and another in row 6'],
  ['two tables side by side', 'name,lat,,name,cows\nA,1,,B,2', 'a second one starts in column D'],
  ['two columns for one field', 'name,name\nA,B', '“name” and “name (2)” both fit'],
])('refuses %s, and writes nothing', async (_kind, content, message) => {
  const registry = people();
  await expect(registry.import(content, { skipInvalid: true })).rejects.toThrow(message);
  expect(registry.values()).toEqual([]);
});

describe.skipIf(!hasRealFiles)('a real file', () => {
  it('of csv-spectrum gives its expected JSON', async () => {
    for (const name of readdirSync(realFile('tables/csv-spectrum')).filter((each) => each.endsWith('.csv'))) {
      const path = realFile(`tables/csv-spectrum/${name}`);
      // A text field stores every line end as \n.
      const expected = JSON.parse(readFileSync(path.replace(/csv$/, 'json'), 'utf8').replaceAll('\\r\\n', '\\n'));
      const keys = Object.keys(expected[0]);
      const registry = new ImportingRegistry({ fields: keys.map((key) => field(key)) });
      await registry.importPath(path);
      expect(
        registry.values().map((values) => Object.fromEntries(keys.map((key) => [key, values[key] ?? '']))),
        name,
      ).toEqual(expected);
    }
  });

  it('of the SAFI survey drafts an entity and gives 131 records', async () => {
    const registry = people();
    const fields = await registry.draft(realFile('tables/safi-clean.csv'));
    expect(Object.values(fields).map(({ key, type }) => `${key} ${type}`)).toEqual([
      'key_ID integer',
      'village choice',
      'interview_date date',
      'no_membrs integer',
      'years_liv integer',
      'respondent_wall_type choice',
      'rooms integer',
      'memb_assoc yes_no',
      'affect_conflicts choice',
      'liv_count integer',
      'items_owned multi_choice',
      'no_meals integer',
      'months_lack_food multi_choice',
      'instanceID text',
    ]);
    expect(await registry.importPath(realFile('tables/safi-clean.csv'), { entity: 'Drafted' })).toMatchObject({
      created: 131,
      rejected: 0,
    });
    const [first] = registry.values('Drafted');
    expect([first.items_owned, first.interview_date, first.memb_assoc]).toEqual([
      ['bicycle', 'television', 'solar_panel', 'table'],
      '2016-11-17',
      undefined,
    ]);
  });

  it('with several tables on a sheet is not misread', async () => {
    const registry = new ImportingRegistry({
      fields: ['key_id', 'roof_type', 'wall_type', 'poultry', 'look_after_cows', 'cows', 'oxen', 'goats'].map((key) =>
        field(key),
      ),
    });
    const run = (options) => registry.importPath(realFile('tables/safi-messy.xlsx'), { skipInvalid: true, ...options });
    await expect(run({})).rejects.toThrow(/several sheets.*holds several tables/);
    await expect(run({ sheet: 'Mozambique' })).rejects.toThrow('one starts in row 9, and another in row 22');
    await expect(run({ sheet: 'Tanzania' })).rejects.toThrow('one starts in row 9, and another in row 25');
    expect(await run({ sheet: 'Mozambique', range: 'B9:F19' })).toMatchObject({
      created: 10,
      unmatchedColumns: ['floor type', 'rooms'],
    });
  });
});
