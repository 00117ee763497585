import { escapeXml, XML_START } from '../xml';
import { TEXT_FORMAT } from './cells';

export const MAIN_NAMESPACE = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';

const BUILT_IN: Record<string, number> = { General: 0, '0': 1, [TEXT_FORMAT]: 49 };
const FIRST_OWN_FORMAT = 164;

export const HEADER_STYLE = 1;
export const REQUIRED_HEADER_STYLE = 2;
export const TEXT_STYLE = 3;

const font = (traits: string): string => `<font>${traits}<name val="Calibri"/><family val="2"/></font>`;
const fill = (colour: string): string =>
  `<fill><patternFill patternType="solid"><fgColor rgb="FF${colour}"/></patternFill></fill>`;
const style = (format: number, fontId = 0, fillId = 0): string =>
  `<xf numFmtId="${format}" fontId="${fontId}" fillId="${fillId}" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"/>`;
const list = (name: string, items: string[]): string =>
  items.length > 0 ? `<${name} count="${items.length}">${items.join('')}</${name}>` : '';

/** A workbook's cell styles: those of its headers, and one for each number format. */
export class Styles {
  private readonly formats: string[];

  constructor(formats: string[]) {
    this.formats = [...new Set([TEXT_FORMAT, ...formats])];
  }

  of(format: string): number {
    return TEXT_STYLE + this.formats.indexOf(format);
  }

  xml(): string {
    const own = this.formats.filter((format) => !(format in BUILT_IN));
    const idOf = (format: string): number => BUILT_IN[format] ?? FIRST_OWN_FORMAT + own.indexOf(format);
    return [
      `${XML_START}<styleSheet xmlns="${MAIN_NAMESPACE}">`,
      list(
        'numFmts',
        own.map((format) => `<numFmt numFmtId="${idOf(format)}" formatCode="${escapeXml(format)}"/>`),
      ),
      list('fonts', [
        font('<sz val="11"/>'),
        font('<b/><sz val="11"/><color rgb="FF11433A"/>'),
        font('<b/><sz val="11"/><color rgb="FFFFFFFF"/>'),
      ]),
      // The first two fills are reserved.
      list('fills', [
        '<fill><patternFill patternType="none"/></fill>',
        '<fill><patternFill patternType="gray125"/></fill>',
        fill('D6ECE6'),
        fill('1F6B5C'),
      ]),
      list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
      list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list('cellXfs', [
        style(0),
        style(idOf(TEXT_FORMAT), 1, 2),
        style(idOf(TEXT_FORMAT), 2, 3),
        ...this.formats.map((format) => style(idOf(format))),
      ]),
      list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
      '</styleSheet>',
    ].join('');
  }
}
