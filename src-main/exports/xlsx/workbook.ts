import { FieldstoneError } from '../../../src-shared/errors';
import { counted } from '../../../src-shared/text/wording';
import type { Chunks } from '../../files/write-whole';
import { inChunks } from '../chunks';
import { escapeXml, XML_START } from '../xml';
import { zipOf } from '../zip';
import { columnLetters, sheetText } from './cells';
import { COLUMN_LIMIT, ROW_LIMIT, type Sheet, sheetXml } from './sheet';
import { MAIN_NAMESPACE, Styles } from './styles';

const NAME_LIMIT = 31;
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const SPREADSHEET = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

/** Gives out names that Excel takes for a sheet, each once. */
export function sheetNamer(): (wanted: string) => string {
  const taken = new Set(['history']);
  return (wanted) => {
    const clean = wanted.replace(/[\s\p{Cc}\uFFFE\uFFFF[\]:*?/\\]+/gu, ' ').trim();
    for (let number = 1; ; number += 1) {
      const suffix = number > 1 ? ` ${number}` : '';
      const stem = clean.slice(0, NAME_LIMIT - suffix.length).replace(/\p{Cs}|^[' ]+|[' ]+$/gu, '');
      const name = (stem || 'Sheet') + suffix;
      if (taken.has(name.toLowerCase())) continue;
      taken.add(name.toLowerCase());
      return name;
    }
  };
}

/** A sheet's name as a formula spells it. */
export const sheetReference = (name: string): string => escapeXml(`'${name.replaceAll("'", "''")}'`);

function relationships(targets: [type: string, target: string][]): string {
  const items = targets.map(
    ([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `${XML_START}<Relationships xmlns="${PACKAGE}/relationships">${items.join('')}</Relationships>`;
}

function contentTypes(parts: [type: string, path: string][]): string {
  return [
    `${XML_START}<Types xmlns="${PACKAGE}/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...parts.map(([type, path]) => `<Override PartName="/xl/${path}" ContentType="${SPREADSHEET}.${type}+xml"/>`),
    '</Types>',
  ].join('');
}

function workbookXml(sheets: Sheet[]): string {
  const listed = sheets.map(
    ({ name, hidden }, index) =>
      `<sheet name="${sheetText(name)}" sheetId="${index + 1}"${hidden ? ' state="hidden"' : ''} r:id="rId${index + 1}"/>`,
  );
  const filters = sheets.flatMap(({ name, columns, filtered }, index) =>
    filtered
      ? `<definedName name="_xlnm._FilterDatabase" localSheetId="${index}" hidden="1">${sheetReference(name)}!$A$1:$${columnLetters(columns.length - 1)}$${ROW_LIMIT}</definedName>`
      : [],
  );
  return [
    `${XML_START}<workbook xmlns="${MAIN_NAMESPACE}" xmlns:r="${RELATIONS}">`,
    `<bookViews><workbookView/></bookViews><sheets>${listed.join('')}</sheets>`,
    filters.length > 0 ? `<definedNames>${filters.join('')}</definedNames>` : '',
    '</workbook>',
  ].join('');
}

/** Streams an XLSX file. Each sheet's rows are asked for when its turn comes. */
export function workbookOf(sheets: Sheet[]): Chunks {
  const wide = sheets.find(({ columns }) => columns.length > COLUMN_LIMIT);
  if (wide) {
    throw new FieldstoneError(
      'refused',
      `${wide.name} has ${counted(wide.columns.length, 'column')}, and a sheet holds ${COLUMN_LIMIT.toLocaleString('en')}. Export fewer, or use CSV.`,
    );
  }
  const styles = new Styles(sheets.flatMap(({ columns }) => columns.map(({ type }) => type.format)));
  const pathOf = (index: number): string => `worksheets/sheet${index + 1}.xml`;
  const parts: [string, string][] = [
    ...sheets.map((_sheet, index): [string, string] => ['worksheet', pathOf(index)]),
    ['styles', 'styles.xml'],
  ];
  const small = {
    '[Content_Types].xml': contentTypes([['sheet.main', 'workbook.xml'], ...parts]),
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': workbookXml(sheets),
    'xl/_rels/workbook.xml.rels': relationships(parts),
    'xl/styles.xml': styles.xml(),
  };
  return zipOf([
    ...Object.entries(small).map(([path, xml]) => ({ path, content: () => [xml] })),
    ...sheets.map((sheet, index) => ({
      path: `xl/${pathOf(index)}`,
      content: () => inChunks(sheetXml(sheet, styles)),
    })),
  ]);
}
