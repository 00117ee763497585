import { digitsOf } from '../../src-shared/fields/exact-number';
import { type Json, propertyOf } from '../../src-shared/json';

/** Text in a text table, and a value of any kind elsewhere. Undefined where a JSON record lacks the key. */
export type Cell = Json | undefined;

/** A workbook's cell that shows something other than its bare value, such as `00123` or `12.5%`. */
export type ShownCell = { $value: number | string; $shown: string };
/** A workbook's cell that holds no value, such as `#DIV/0!`. */
export type ErrorCell = { $error: string };

export const isShown = (cell: Cell): cell is ShownCell => typeof propertyOf(cell, '$shown') === 'string';
export const isError = (cell: Cell): cell is ErrorCell => typeof propertyOf(cell, '$error') === 'string';

export function isFilled(cell: Cell): boolean {
  return typeof cell === 'string' ? cell !== '' && cell.trim() !== '' : cell !== null && cell !== undefined;
}

/** As a person sees it in their file. */
export function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'number') return digitsOf(cell);
  if (isShown(cell)) return cell.$shown;
  return isError(cell) ? cell.$error : JSON.stringify(cell);
}

/** `A` for 0, `AA` for 26. */
export function columnLetter(index: number): string {
  return (index < 26 ? '' : columnLetter(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}
