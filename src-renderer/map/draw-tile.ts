import { TILE_SIZE } from '../../src-shared/geometry/mercator';
import type { Kind } from '../../src-shared/geometry/shape';
import type { MapTile } from '../../src-shared/operations/map';
import { FONT, type Palette } from './palette';

const POINT_RADIUS = 4.5;
const DOT_GRID = 2;
/** Fewer dots than this in a tile are drawn larger, or they would be missed. */
const FEW_DOTS = 1000;
const FILL_OPACITY = 0.42;
/** A name may be cut short, but the start of a code would mislead. */
const SHORTEST_LABEL = 10;

type Context = CanvasRenderingContext2D;

function drawShapes(context: Context, shapes: number[][][], kind: Kind): void {
  context.lineWidth = kind === 'line' ? 2.5 : 1;
  for (const lists of shapes) {
    context.beginPath();
    for (const list of lists)
      for (let at = 0; at < list.length; at += 2)
        context[at === 0 ? 'moveTo' : 'lineTo'](list[at] ?? 0, list[at + 1] ?? 0);
    context.globalAlpha = FILL_OPACITY;
    if (kind === 'polygon') context.fill('evenodd');
    context.globalAlpha = 1;
    context.stroke();
  }
}

function drawPoints(context: Context, dots: number[], palette: Palette): void {
  context.strokeStyle = palette.halo;
  context.lineWidth = 1.25;
  for (let at = 0; at < dots.length; at += 3) {
    context.beginPath();
    context.arc(dots[at] ?? 0, dots[at + 1] ?? 0, POINT_RADIUS, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}

/** Shapes too small to draw. They keep to a grid, since dots that fell between pixels would make a pattern of gaps. */
function drawDots(context: Context, dots: number[], smallest: number): void {
  const onGrid = (pixels: number): number => Math.round(pixels / DOT_GRID) * DOT_GRID;
  for (let at = 0; at < dots.length; at += 3) {
    const half = Math.max(dots[at + 2] ?? 0, smallest) / 2;
    const [x, y] = [dots[at] ?? 0, dots[at + 1] ?? 0];
    const [left, top] = [onGrid(x - half), onGrid(y - half)];
    context.fillRect(left, top, onGrid(x + half) - left, onGrid(y + half) - top);
  }
}

/** Each label stays within its own shape, so none can collide with another, in this tile or the next. */
function drawLabels(context: Context, labels: MapTile['labels'], palette: Palette): void {
  Object.assign(context, { font: `500 11px ${FONT}`, textAlign: 'center', textBaseline: 'middle', lineWidth: 3 });
  Object.assign(context, { fillStyle: palette.ink, strokeStyle: palette.halo });
  for (const { x, y, room, text } of labels) {
    const letters = Array.from(new Intl.Segmenter().segment(text.slice(0, 80)), ({ segment }) => segment);
    let shown = letters.join('');
    while (context.measureText(shown).width > room - 4 && letters.pop() !== undefined)
      shown = `${letters.join('').trimEnd()}…`;
    if (shown !== text && letters.length < SHORTEST_LABEL) continue;
    context.strokeText(shown, x, y);
    context.fillText(shown, x, y);
  }
}

/** `colours` has one for each entry of the legend. */
export function drawTile(tile: MapTile, kind: Kind, colours: string[], palette: Palette): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  canvas.width = canvas.height = Math.round(TILE_SIZE * devicePixelRatio);
  const context = canvas.getContext('2d');
  if (!context) return canvas;
  context.scale(canvas.width / TILE_SIZE, canvas.height / TILE_SIZE);
  context.lineJoin = context.lineCap = 'round';
  const smallestDot = tile.dots.flat().length / 3 < FEW_DOTS ? 2 * DOT_GRID : DOT_GRID;
  for (const [entry, colour] of colours.entries()) {
    context.fillStyle = context.strokeStyle = colour;
    drawShapes(context, tile.shapes[entry] ?? [], kind);
    if (kind === 'point') drawPoints(context, tile.dots[entry] ?? [], palette);
    else drawDots(context, tile.dots[entry] ?? [], smallestDot);
  }
  drawLabels(context, tile.labels, palette);
  return canvas;
}
