import type { Field } from '../../../src-shared/fields/catalogue';
import { Unreadable } from '../../../src-shared/fields/field-type';
import type { Json, Values } from '../../../src-shared/json';
import { plainNumber, undress } from '../../imports/cells/numbers';
import type { EntityModel } from '../../profiles/entity-model';
import { type Cell, cellText, isShown } from '../../tables/cell';
import { unguarded } from '../../tables/csv-text';
import { unitNames } from '../names';
import { readChoice, readChoices } from './choices';
import { type Fix, isGeoText, readFixes, shapeOf } from './geo-text';
import { type AnswerColumns, AXES } from './match-answers';
import { ABSENT, type Media } from './media';

/** One row, as the readers of its answers see it. */
export interface RowContext {
  cells: Cell[];
  /** The instance IDs of its submission. */
  instances: string[];
  /** What the answers hold that their fields have no place for. It becomes the record's keys. */
  keys: Values;
  /** Who sent it, and when it was filled in. */
  stamp: Values;
}

export interface TableContext {
  model: EntityModel;
  isLabelled: boolean;
  media: Media;
}

/** Gives the cell that an ordinary table would have for the same answer. */
export type AnswerReader = (row: RowContext) => Cell | Unreadable;

export const holdsFiles = ({ type }: Field): boolean => ['photo', 'file', 'documents', 'signature'].includes(type);
export const accuracyKey = (key: string): string => `${key.slice(0, 70)}: accuracy in metres`;
export const addressKey = (key: string): string => `${key.slice(0, 70)}: web address`;

const TICKED = /^(?:1(?:[.,]0+)?|true)$/i;
const textAt = (cells: Cell[], column: number | undefined): string =>
  column === undefined ? '' : unguarded(cellText(cells[column])).trim();

function fixesIn({ whole, parts }: AnswerColumns, cells: Cell[]): Fix[] | Unreadable {
  const written = AXES.map((axis) => {
    const cell = cells[parts.get(axis) ?? -1];
    return textAt([isShown(cell) ? cell.$value : cell], 0);
  });
  // Degrees have no thousands, so a comma in them is a spreadsheet's decimal mark.
  const mark = written.slice(0, 2).some((text) => text.includes(',')) ? ',' : '.';
  const axes = written.map((text) => {
    const number = undress(text);
    const plain = number && plainNumber(number.digits, mark);
    return plain ? `${number.isNegative ? '-' : ''}${plain}` : text;
  });
  const [latitude, longitude, altitude, accuracy] = axes;
  const text = textAt(cells, parts.get('position') ?? whole);
  if (text !== '' || (latitude === '' && longitude === '')) return readFixes(text);
  if (latitude === '' || longitude === '') return new Unreadable('Give both the latitude and the longitude.');
  return readFixes([latitude, longitude, altitude || '0', accuracy || '0'].join(' '));
}

function geometry(answer: AnswerColumns, shape: string): AnswerReader {
  return ({ cells, keys }) => {
    const text = textAt(cells, answer.whole);
    if (text !== '' && !isGeoText(text)) return text;
    const fixes = fixesIn(answer, cells);
    if (fixes instanceof Unreadable) return fixes;
    const worst = fixes.reduce((most, { accuracy }) => Math.max(most, accuracy), 0);
    keys[accuracyKey(answer.field.key)] = worst > 0 ? String(worst) : null;
    return shapeOf(fixes, shape);
  };
}

function address(answer: AnswerColumns): AnswerReader {
  const lines = [...answer.parts].filter(([part]) => part !== 'position' && !AXES.some((axis) => axis === part));
  return ({ cells }) => {
    const fixes = fixesIn({ ...answer, whole: undefined }, cells);
    if (fixes instanceof Unreadable) return fixes;
    const [fix] = fixes;
    const parts = Object.fromEntries(lines.map(([part, column]) => [part, textAt(cells, column)]));
    return { ...parts, ...(fix && { latitude: fix.latitude, longitude: fix.longitude }) };
  };
}

function files({ field, whole, parts }: AnswerColumns, { model, media, isLabelled }: TableContext): AnswerReader {
  return ({ cells, instances, keys, stamp }) => {
    const [name, kind] = [textAt(cells, whole), textAt(cells, parts.get('type'))];
    if (name === '') return null;
    if (field.type === 'signature' && name === 'OK') return stamp;
    const file = media.find(name, instances);
    keys[addressKey(field.key)] = (file.hash === ABSENT && textAt(cells, parts.get('url'))) || null;
    if (field.type === 'signature') return { image: file, ...stamp };
    const isTyped = field.type === 'documents' && kind !== '';
    return [isTyped ? { ...file, type: readChoice(kind, model.context.options(field.lookup), isLabelled) } : file];
  };
}

/** From the question for each level. A path says it all, and labels are needed from the top down. */
function unit({ field, whole, parts }: AnswerColumns, { model, isLabelled }: TableContext): AnswerReader {
  const index = model.context.units();
  // A unit that may be at any level is calculated on the phone, and so it is always a path.
  const isPath = !isLabelled || (whole !== undefined && !('level' in field && field.level));
  return ({ cells }) => {
    const texts = [...parts.values(), whole].map((column) => textAt(cells, column)).filter(Boolean);
    return isPath ? unitNames(index).codeOf(texts.at(-1) ?? '') : texts.join(' / ');
  };
}

/** How phones write the types that tables write otherwise. */
export function answerReader(answer: AnswerColumns, context: TableContext): AnswerReader {
  const { field, whole, parts, options } = answer;
  const { model, isLabelled } = context;
  const text = ({ cells }: RowContext): string => textAt(cells, whole);
  const cell = ({ cells }: RowContext): Cell => cells[whole ?? -1];
  if (holdsFiles(field)) return files(answer, context);
  // Enketo writes the NaN of a sum over an unanswered question.
  const own =
    (read: AnswerReader): AnswerReader =>
    (row) =>
      field.compute && text(row) === 'NaN' ? null : read(row);
  switch (field.type) {
    case 'geometry':
      return own(geometry(answer, field.shape));
    case 'choice':
      return own((row) => readChoice(text(row), model.context.options(field.lookup), isLabelled));
    case 'multi_choice':
      return own((row) => {
        const ticked = options.filter(([column]) => TICKED.test(textAt(row.cells, column))).map(([, option]) => option);
        const summary = whole === undefined ? undefined : text(row);
        return readChoices(
          summary,
          options.length > 0 ? ticked : undefined,
          model.context.options(field.lookup),
          isLabelled,
        );
      });
    case 'admin_unit':
      return unit(answer, context);
    case 'address':
      return whole === undefined ? address(answer) : cell;
    case 'date_range':
      return whole !== undefined
        ? cell
        : ({ cells }): Json => {
            const [start, end] = ['start', 'end'].map((part) => textAt(cells, parts.get(part)).slice(0, 10) || null);
            return { start: start ?? null, end: end ?? null };
          };
    case 'time':
      // A time of day is the one on the wall, wherever the phone stood.
      return own((row) =>
        typeof cell(row) === 'string'
          ? text(row).replace(/(?<=:\d\d(?:\.\d+)?)(?:Z|[+-]\d\d(?::?\d\d)?)$/, '')
          : cell(row),
      );
    case 'yes_no':
      return own((row) => (text(row) === 'OK' ? true : cell(row)));
    default:
      return own(cell);
  }
}
