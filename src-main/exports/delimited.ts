import { typeOf } from '../../src-shared/fields/catalogue';
import { BOM, textCell } from '../tables/csv-text';
import { inChunks } from './chunks';
import { idHeaders } from './headers';
import type { Source, Writer } from './source';

function* lines({ model, columns, records }: Source, separator: string, start: string): Generator<string> {
  const own = idHeaders(model);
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
