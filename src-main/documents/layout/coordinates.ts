import type { BlockOf } from '../../../src-shared/documents/blocks';
import { measure } from '../../../src-shared/geometry/measure';
import { type CoordinateSystem, requireSystem, systemLabel } from '../../../src-shared/geometry/systems';
import type { Piece } from '../../pdf/flow';
import { cornersOf, shapeAt } from './corners';
import { table, type TableColumn } from './table';
import { EMPTY } from './text';
import { type Frame, GREY, type Typesetter } from './typesetter';

function axisNames({ geographic, definition }: CoordinateSystem): string[] {
  if (geographic) return ['Longitude', 'Latitude'];
  // Some grids count westwards or southwards.
  return definition.includes('+axis=') ? ['First axis', 'Second axis'] : ['Easting', 'Northing'];
}

/** As many as the survey gave, down to about a millimetre. */
function decimalsOf(figures: number[], { geographic }: CoordinateSystem): number {
  const [least, most] = geographic ? [6, 8] : [2, 3];
  const given = (figure: number): number => figure.toFixed(most).replace(/0+$/, '').split('.')[1]?.length ?? 0;
  return figures.reduce((places, figure) => Math.max(places, given(figure)), least);
}

/** The corners as they are stored, in the field's own system, under the numbers that the map gives them. */
export function coordinatesBlock(set: Typesetter, block: BlockOf<'coordinates'>, frame: Frame): Piece[] {
  const { textSize } = set.press.page;
  const { shape } = shapeAt(set, frame, block.value) ?? {};
  if (!shape)
    return block.hideEmpty ? [] : [...set.heading(block.label, frame), ...set.paragraph(EMPTY, frame), set.gap];
  const system = requireSystem(shape.srid);
  const corners = cornersOf(shape);
  const places = decimalsOf(
    corners.flatMap(({ position }) => position.slice(0, 2)),
    system,
  );
  const hasSides = block.sides && corners.some(({ next }) => next);
  const rows = corners.map(({ number, position, next, nextNumber }) => {
    const side =
      next && measure({ srid: shape.srid, type: 'LineString', coordinates: [position, next] }).length.toFixed(2);
    // The side that closes one of several rings does not lead to the next row.
    const closing =
      nextNumber !== number + 1 && (nextNumber !== 1 || number < corners.length) ? `(to ${nextNumber}) ` : '';
    return [String(number), position[0].toFixed(places), position[1].toFixed(places), side ? closing + side : ''];
  });
  const columns = ['#', ...axisNames(system), 'Side (m)']
    .slice(0, hasSides ? 4 : 3)
    .map((name, index): TableColumn => ({
      label: block.headings?.[index] || name,
      share: [1.1, 2.6, 2.8, 2.2][index] ?? 1,
      align: 'end',
    }));
  return [
    ...set.heading(block.label, frame),
    ...table(set, frame, columns, rows, textSize * 0.85),
    { gap: 2 },
    ...set.paragraph(systemLabel(system), frame, { size: textSize * 0.75, colour: GREY }),
    set.gap,
  ];
}
