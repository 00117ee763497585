import { measure } from '../../../src-shared/geometry/measure';
import { shapeText } from '../../../src-shared/geometry/field-value';
import { kindOf, partsOf, type Shape } from '../../../src-shared/geometry/shape';
import { areaText, lengthText } from '../../../src-shared/geometry/wording';
import { counted } from '../../../src-shared/text/wording';

/** `Area 1,204.5 m² · Perimeter 140.2 m · 5 corners`. */
export function summaryOf(shape: Shape): string {
  const kind = kindOf(shape.type);
  if (kind === 'point') return shapeText(shape);
  const { area, length } = measure(shape);
  const parts = partsOf(shape);
  const lists = parts.flat();
  const positions = lists.reduce((sum, list) => sum + list.length, 0);
  const facts =
    kind === 'line'
      ? [`Length ${lengthText(length)}`, counted(positions, 'point')]
      : [`Area ${areaText(area)}`, `Perimeter ${lengthText(length)}`, counted(positions - lists.length, 'corner')];
  if (parts.length > 1) facts.push(counted(parts.length, 'part'));
  if (lists.length > parts.length) facts.push(counted(lists.length - parts.length, 'hole'));
  return facts.join(' · ');
}
