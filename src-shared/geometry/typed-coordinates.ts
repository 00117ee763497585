import { quoted } from '../text/wording';
import {
  closed,
  fromParts,
  type Geometry,
  kindOf,
  type Kind,
  GEOMETRY_TYPES,
  type Part,
  partsOf,
  type Position,
  ShapeError,
} from './shape';

/** Which of a line's two numbers comes first. */
export type AxisOrder = 'east first' | 'north first';

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const AMOUNT = String.raw`\d+(?:[.,]\d+)?`;
const ANGLE = String.raw`(${AMOUNT})\s*[°º]?\s*(?:(${AMOUNT})\s*['′’]\s*(?:(${AMOUNT})\s*(?:["″”]|'')\s*)?)?`;
/** `1°17'31.6"S 36°49'19"E`, or with each letter before its angle. */
const WITH_LETTERS = [
  new RegExp(String.raw`(?:^|[\s,;])${ANGLE}(?<a>[NSEW])[\s,;]*${ANGLE}(?<b>[NSEW])(?<rest>[\s,;]+[-\d.,]+)?$`, 'i'),
  new RegExp(
    String.raw`(?:^|[\s,;])(?<a>[NSEW])\s*${ANGLE}[\s,;]*(?<b>[NSEW])\s*${ANGLE}(?<rest>[\s,;]+[-\d.,]+)?$`,
    'i',
  ),
];

const numberOf = (text = '0'): number => Number(text.replace(',', '.')) + 0;

function readWithLetters(line: string): Position | undefined {
  for (const [form, pattern] of WITH_LETTERS.entries()) {
    const match = pattern.exec(line);
    if (!match?.groups) continue;
    const [first, second] = [match.groups.a, match.groups.b].map((given = '', index) => {
      const [degrees = 0, minutes = 0, seconds = 0] = match
        .slice(1 + form + 4 * index)
        .slice(0, 3)
        .map((each) => numberOf(each));
      const letter = given.toUpperCase();
      const size = minutes < 60 && seconds < 60 ? degrees + minutes / 60 + seconds / 3600 : NaN;
      return { isNorth: 'NS'.includes(letter), value: ('SW'.includes(letter) ? -size : size) + 0 };
    });
    if (!first || !second || first.isNorth === second.isNorth || Number.isNaN(first.value + second.value))
      return undefined;
    const [east, north] = first.isNorth ? [second, first] : [first, second];
    const height = match.groups.rest?.replace(/^[\s,;]+/, '');
    return height && NUMBER.test(height) ? [east.value, north.value, numberOf(height)] : [east.value, north.value];
  }
  return undefined;
}

const GROUPED = /^[+-]?\d{1,3}(?:,\d{3})+(?:\.\d+)?$/;

/** Where spaces or semicolons part the numbers, a comma within one is its decimal point, or groups its thousands. */
function cellsOf(line: string): string[] {
  const isSpaced = /\d"?[\s;]+"?[-+\d]|\d,\s/.test(line) && !/\d,\p{L}|\p{L}\d*,\d/u.test(line);
  const cells = line
    .split(isSpaced ? /,?[\s;]+/ : /\s*[,;\t]\s*|\s+/)
    .map((cell) => cell.replace(/^["(]|[")°]$/g, ''))
    .filter(Boolean);
  const isGrouped = cells.some((cell) => GROUPED.test(cell) && !NUMBER.test(cell));
  return cells.map((cell) => (isGrouped && GROUPED.test(cell) ? cell.replaceAll(',', '') : cell));
}

/** A first column that counts the rows, from 0 or 1, numbers the corners. The first may come again at the end. */
function isNumbered(rows: string[][]): boolean {
  const start = Number(rows[0]?.[0]);
  const isLoop = rows.length > 2 && rows.at(-1)?.[0] === rows[0]?.[0];
  const counted = isLoop ? rows.slice(0, -1) : rows;
  return (
    rows.length > 1 &&
    start <= 1 &&
    counted.every((cells, index) => cells.length > 2 && cells[0] === String(Math.abs(start) + index))
  );
}

interface Line {
  text: string;
  number: number;
}

const isNoWord = (cell: string): boolean => !/^\p{L}/u.test(cell);

function readList(lines: Line[], order: AxisOrder): Position[] {
  const rows = lines.map(({ text }) => cellsOf(text));
  const numbered = isNumbered(rows);
  return lines.map(({ text, number }, index) => {
    const lettered = readWithLetters(text);
    if (lettered) return lettered;
    const cells = rows[index] ?? [];
    // A beacon's name or a remark may stand beside the numbers, but not a number that was mistyped.
    const named = numbered ? 1 : Math.max(0, cells.findIndex(isNoWord));
    const [first, second, ...height] = cells
      .slice(named, cells.findLastIndex(isNoWord) + 1)
      .map((cell) => (NUMBER.test(cell) ? numberOf(cell) : NaN));
    if (
      first === undefined ||
      second === undefined ||
      height.length > 1 ||
      ![first, second, ...height].every(Number.isFinite)
    )
      throw new ShapeError(`Line ${number}: ${quoted(text)} is not two coordinates, with or without a height.`);
    return order === 'east first' ? [first, second, ...height] : [second, first, ...height];
  });
}

/**
 * Reads one position a line, as typed or pasted from a spreadsheet. An empty line starts another part, and the word
 * `hole` starts a hole. The result is always a multi shape, or null for no text.
 */
export function readCoordinateList(text: string, kind: Kind, order: AxisOrder): Geometry | null {
  const groups: Line[][][] = [];
  let current: Line[] | undefined;
  for (const [index, raw] of text
    .normalize('NFC')
    .replaceAll('−', '-')
    .split(/\r\n?|\n/)
    .entries()) {
    const line = raw.replace(/^[\s,;]+|[\s,;]+$/g, '');
    if (/^hole\b[\s\d:]*$/i.test(line)) {
      if (kind !== 'polygon' || groups.length === 0)
        throw new ShapeError(`Line ${index + 1}: a hole follows the outline of a polygon.`);
      groups.at(-1)?.push((current = []));
    } else if (line === '') {
      if (current?.length) current = undefined;
    } else if (groups.length > 0 || /\d/.test(line)) {
      // Lines with no digits above the first position are a spreadsheet's headings.
      if (!current) groups.push([(current = [])]);
      current.push({ text: line, number: index + 1 });
    }
  }
  const parts = groups.map((lists): Part =>
    lists.filter((lines) => lines.length > 0).map((lines) => readList(lines, order)),
  );
  if (parts.length === 0 && /\p{L}/u.test(text)) throw new ShapeError('There are no coordinates in this text.');
  if (parts.length === 0) return null;
  if (kind === 'point') return { type: 'MultiPoint', coordinates: parts.flat(2) };
  return fromParts(GEOMETRY_TYPES[`multi${kind}`], kind === 'line' ? parts : parts.map((part) => part.map(closed)));
}

/** The text that `readCoordinateList` reads back exactly. */
export function writeCoordinateList(geometry: Geometry, order: AxisOrder): string {
  const kind = kindOf(geometry.type);
  const line = ([x, y, ...height]: Position): string =>
    [...(order === 'east first' ? [x, y] : [y, x]), ...height].join(', ');
  const list = (positions: Position[]): string => {
    const lines = positions.map(line);
    const closesItself =
      kind === 'polygon' && lines[0] === lines.at(-1) && closed(positions.slice(0, -1)).length === positions.length;
    return (closesItself ? lines.slice(0, -1) : lines).join('\n');
  };
  return partsOf(geometry)
    .map((part) => part.map(list).join('\nhole\n'))
    .join(kind === 'point' ? '\n' : '\n\n');
}
