import type { BlockOf } from '../../../src-shared/documents/blocks';
import { toWgs84 } from '../../../src-shared/geometry/reproject';
import { boundsOf, kindOf, partsOf, type Shape } from '../../../src-shared/geometry/shape';
import { quoted } from '../../../src-shared/text/wording';
import { shapesWithin } from '../../land/shape-index';
import type { Piece } from '../../pdf/flow';
import { MM } from '../../pdf/pdf-file';
import type { FieldValue } from '../record-reader';
import { type Corner, cornersOf, shapeAt } from './corners';
import { MapMarks } from './map-marks';
import { MapView, type Point } from './map-view';
import { type Frame, GREY, HAIRLINE, INK, type Typesetter } from './typesetter';

const MOST_NEIGHBOURS = 2000;
const MOST_NAMED = 60;
/** Places tried for a neighbour's name, along each side of what shows of it. */
const TRIES = 9;

const ringsOf = (view: MapView, shape: Shape): Point[][] =>
  partsOf(shape).flatMap((part) => part.map((list) => list.map((position) => view.place(position))));

function drawShape(
  pen: PDFKit.PDFDocument,
  view: MapView,
  shape: Shape,
  fill: string,
  stroke: string,
  weight: number,
): void {
  const kind = kindOf(shape.type);
  for (const [[x, y] = [0, 0], ...rest] of ringsOf(view, shape)) {
    if (kind === 'point') pen.circle(x, y, weight * 3);
    else pen.moveTo(x, y);
    for (const point of rest) pen.lineTo(...point);
    if (kind === 'polygon') pen.closePath();
  }
  pen.lineWidth(weight).lineJoin('round');
  if (kind === 'line') pen.stroke(stroke);
  else pen.fillAndStroke(fill, stroke, 'even-odd');
}

function isWithin([x, y]: Point, rings: Point[][]): boolean {
  let isInside = false;
  for (const ring of rings) {
    for (const [index, [toX, toY]] of ring.entries()) {
      const [fromX, fromY] = ring[index - 1] ?? [toX, toY];
      if (fromY > y !== toY > y && x < fromX + ((y - fromY) / (toY - fromY)) * (toX - fromX)) isInside = !isInside;
    }
  }
  return isInside;
}

/** Puts a name as near the middle of what shows of a polygon as it fits, or nowhere. */
function nameNeighbour(marks: MapMarks, view: MapView, rings: Point[][], own: Point[][], name: string): void {
  const line = marks.line(name, 6);
  const [left, top, right, bottom] = boundsOf({ type: 'Polygon', coordinates: rings });
  const along = (from: number, to: number, limit: number): number[] => {
    const [start, end] = [Math.max(0, from), Math.min(limit, to)];
    return Array.from({ length: TRIES }, (_, index) => start + ((end - start) * (index + 0.5)) / TRIES);
  };
  const [xs, ys] = [along(left, right, view.width), along(top, bottom, view.height)];
  const middle = (TRIES - 1) / 2;
  const places = xs.flatMap((x, column) =>
    ys.map((y, row) => ({ x, y, off: Math.hypot(column - middle, row - middle) })),
  );
  const half = (line?.width ?? 0) / 2 + 1;
  for (const { x, y } of places.toSorted((a, b) => a.off - b.off)) {
    const ends = [-half, 0, half].flatMap((across) => [-4, 4].map((down): Point => [x + across, y + down]));
    if (ends.every((end) => isWithin(end, rings) && !isWithin(end, own)) && marks.label(line, [x, y], GREY)) return;
  }
}

/** Each number stands on the line that halves its corner's angle, outside the shape. */
function numberCorners(set: Typesetter, marks: MapMarks, view: MapView, corners: Corner[], own: Point[][]): void {
  const { pdf, page } = set.press;
  for (const { number, position, previous, next } of corners) {
    const [x, y] = view.place(position);
    const [from = Math.PI / 2, to = from] = [previous, next].flatMap((other) => {
      const [otherX, otherY] = other ? view.place(other) : [];
      return otherX === undefined || otherY === undefined ? [] : Math.atan2(otherY - y, otherX - x);
    });
    const line = marks.line(String(number), 7, true);
    const reach = 5 + (line?.width ?? 0) / 2;
    const at = (turn: number): Point => [
      x + Math.cos((from + to) / 2 + turn) * reach,
      y + Math.sin((from + to) / 2 + turn) * 7.5,
    ];
    const turn = isWithin(at(Math.PI), own) ? 0 : Math.PI;
    if (![0, 0.8, -0.8, Math.PI].some((aside) => marks.label(line, at(turn + aside), INK))) continue;
    pdf.pen.circle(x, y, 1.6).lineWidth(0.7).fillAndStroke('#ffffff', page.colour);
  }
}

function neighboursOf(set: Typesetter, view: MapView, { model, field, record, shape }: FieldValue & { shape: Shape }) {
  const bounds = boundsOf(toWgs84({ srid: shape.srid, type: 'MultiPoint', coordinates: view.outline() }));
  const found = shapesWithin(set.press.workspace.database, model, field.key, bounds, MOST_NEIGHBOURS);
  return found
    .filter((other) => other.id !== record.id && other.shape.srid === shape.srid)
    .toSorted((a, b) => (a.id < b.id ? -1 : 1));
}

export function mapBlock(set: Typesetter, block: BlockOf<'map'>, frame: Frame): Piece[] {
  const { pdf, page, reader, workspace } = set.press;
  const found = shapeAt(set, frame, block.value);
  if (!found && block.hideEmpty) return [];
  if (!found && reader.values(frame.subject, block.value).length === 0)
    set.press.report(`${quoted(set.labelAt(frame, { value: block.value }))} is empty, so the map is blank.`);
  const height = Math.min(block.height * MM, frame.height);

  function drawContents(mapped: NonNullable<typeof found>): void {
    const { shape, model } = mapped;
    const view = new MapView(shape, frame.width, height);
    const neighbours = block.neighbours ? neighboursOf(set, view, mapped) : [];
    for (const other of neighbours) drawShape(pdf.pen, view, other.shape, '#f4f4f1', '#9aa19e', 0.5);
    drawShape(pdf.pen, view, shape, set.tint(0.2), page.colour, 1.3);
    const marks = new MapMarks(set, view);
    marks.northArrow();
    marks.scaleBar();
    const isArea = kindOf(shape.type) === 'polygon';
    const own = isArea ? ringsOf(view, shape) : [];
    if (block.corners && shape.type !== 'Point') numberCorners(set, marks, view, cornersOf(shape), own);
    for (const other of isArea && neighbours.length <= MOST_NAMED ? neighbours : []) {
      const subject = { model, record: workspace.records.get(model, other.id) };
      const name = reader.text(subject, model.codeKeys[0] ?? '@title') || subject.record.title;
      nameNeighbour(marks, view, ringsOf(view, other.shape), own, name);
    }
  }

  const draw = (top: number): void => {
    pdf.pen.save().translate(frame.x, top).rect(0, 0, frame.width, height).clip();
    if (found) drawContents(found);
    pdf.pen
      .restore()
      .rect(frame.x, top, frame.width, height)
      .lineWidth(0.6)
      .stroke(found ? GREY : HAIRLINE);
  };
  return [...set.heading(block.label, frame), { height, draw }, set.gap];
}
