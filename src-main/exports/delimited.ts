import { typeOf } from '../../src-shared/fields/catalogue';
import { inChunks } from './chunks';
import { ID_HEADER, parentHeader } from './headers';
import type { Source, Writer } from './source';

/** Excel reads a file as UTF-8 only if it starts with this. */
const BOM = '\uFEFF';
/** Apostrophes that the text starts with count too, so that an import can always take exactly one off. */
const LIKE_A_FORMULA = /^'*[=+\-@\t\r]/;
/** Every usual separator, since a spreadsheet picks one by its locale. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

const quote = (text: string): string => (NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const textCell = (text: string): string => quote(LIKE_A_FORMULA.test(text) ? `'${text}` : text);

function* lines({ model, columns, records }: Source, separator: string, start: string): Generator<string> {
  const own = model.holder() ? [ID_HEADER, parentHeader(model)] : [ID_HEADER];
  yield `${start}${[...own, ...columns.map(({ header }) => header)].map(textCell).join(separator)}\r\n`;
  const numeric = columns.map(({ field }) => typeOf(field).numeric);
  for (const { id, parent, values } of records()) {
    let line = own.length > 1 ? `${id}${separator}${parent ?? ''}` : id;
    for (const [index, column] of columns.entries()) {
      const { text, value } = column.cell(values);
      line += separator + (numeric[index] && value !== null ? text : textCell(text));
    }
    yield `${line}\r\n`;
  }
}

export const delimitedWriter =
  (separator: string): Writer =>
  (source, { toFile }) =>
    inChunks(lines(source, separator, toFile ? BOM : ''));
