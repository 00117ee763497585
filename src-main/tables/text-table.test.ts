import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readTextTable } from './text-table';

const read = (content: string | Buffer) => readTextTable(Buffer.from(content), 'places.csv');
const cellsOf = (content: string | Buffer) => {
  const { columns, rows } = read(content);
  return [columns, ...rows.map(({ cells }) => cells)];
};

describe('a delimited table', () => {
  const clean = 'Name,Code\nCôte,007\n"Hill, Upper",8\n';

  it.each([
    ['commas', clean],
    ['a byte-order mark and CRLF', `\uFEFF${clean.replaceAll('\n', '\r\n')}`],
    ['UTF-16', iconv.encode(clean, 'utf-16le', { addBOM: true })],
    ['a Windows code page', iconv.encode(clean, 'windows-1252')],
    ['semicolons', 'Name;Code\nCôte;007\nHill, Upper;8'],
    ['tabs', 'Name\tCode\nCôte\t007\nHill, Upper\t8'],
    ['a sep= line', 'sep=;\nName;Code\nCôte;007\nHill, Upper;8'],
    ['title rows', `Places\nPrinted in May,\n\n${clean}`],
    ['blank rows and trailing columns', 'Name,Code,,\n,,,\nCôte,007,,\n\n"Hill, Upper",8,,\n,,,\n'],
    ['stray spaces', ' Name , Code\nCôte\u00a0, 007 \n "Hill, Upper" ,8'],
    ['its header repeated', 'Name,Code\nCôte,007\nName,Code\n"Hill, Upper",8'],
  ])('is read with %s', (_form, content) => {
    expect(cellsOf(content)).toEqual([
      ['Name', 'Code'],
      ['Côte', '007'],
      ['Hill, Upper', '8'],
    ]);
  });

  it('keeps blank cells between tabs, and quotation marks inside a cell', () => {
    expect(cellsOf('A\tB\tC\n\t\tBlock "A"')[1]).toEqual(['', '', 'Block "A"']);
  });

  it('numbers rows as a spreadsheet does', () => {
    const { rows, notes } = read('sep=,\nTitle\n\nName,Code\n"Two\nlines",1\n\nLast,2');
    expect(rows.map(({ number }) => number)).toEqual([4, 6]);
    expect(notes).toMatchObject([{ row: 3 }]);
  });

  it('names a column without a header, and marks a row that runs past the header', () => {
    const { columns, rows } = read(',Name,Code\n1,Hill,7\n2,Hill, Upper,8');
    expect(columns).toEqual(['Column A', 'Name', 'Code']);
    expect(rows.map(({ overflows }) => overflows)).toEqual([false, true]);
  });

  it('says when it guessed the encoding', () => {
    expect(read(iconv.encode(clean, 'windows-1252')).notes[0].message).toMatch(/Windows-1252.*“Côte”/);
  });

  it.each([
    [Buffer.from('504b03041400', 'hex'), 'is a workbook'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'is a workbook'],
    [Buffer.from('89504e470d0a1a0a0000000d', 'hex'), 'is not a text table'],
    [Buffer.from('ffd8ffe000104a464946c3a9c3a9c3a9c3a9c3a9', 'hex'), 'is not a text table'],
    ['[{"name":"Hill"}]', 'is not a text table'],
    [iconv.encode('Name,Code\nМосква,1', 'windows-1251'), 'line 2: the file does not say what encoding'],
    ['Name,Code\nHill,1\nVa\0le,2', 'row 3: a control character'],
    ['\n,,\n', 'is empty'],
    ['Name,Code\nHill,1\n"Vale,2\nMoor,3', 'row 3: a quotation mark is never closed'],
  ])('refuses what it cannot read (%#)', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

const SPECTRUM = fileURLToPath(new URL('../../../shared/data/tables/csv-spectrum/', import.meta.url));

it.skipIf(!existsSync(SPECTRUM))('reads the csv-spectrum cases', () => {
  for (const name of readdirSync(SPECTRUM).filter((each) => each.endsWith('.csv'))) {
    const [columns, ...rows] = cellsOf(readFileSync(SPECTRUM + name));
    const expected = readFileSync(SPECTRUM + name.replace(/csv$/, 'json'), 'utf8').replaceAll('\\r\\n', '\\n');
    const records = rows.map((cells) => Object.fromEntries(columns.map((column, index) => [column, cells[index]])));
    expect(records, name).toEqual(JSON.parse(expected));
  }
});
