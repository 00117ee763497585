import { isShape, kindOf, partsOf, type Position, type Shape } from '../../../src-shared/geometry/shape';
import { quoted } from '../../../src-shared/text/wording';
import type { FieldValue } from '../record-reader';
import type { Frame, Typesetter } from './typesetter';

export interface Corner {
  number: number;
  position: Position;
  /** Its neighbours along the boundary. A line's ends, and a point, lack them. */
  previous?: Position;
  next?: Position;
  nextNumber?: number;
}

/** Numbered through all parts and holes, as stored. A ring's first corner is not counted again at its end. */
export function cornersOf(shape: Shape): Corner[] {
  const isRing = kindOf(shape.type) === 'polygon';
  let before = 0;
  return partsOf(shape)
    .flat()
    .flatMap((list) => {
      const own = isRing ? list.slice(0, -1) : list;
      const first = before + 1;
      before += own.length;
      return own.map((position, index) => {
        const following = isRing ? (index + 1) % own.length : index + 1;
        const next = own[following];
        const previous = isRing ? own.at(index - 1) : own[index - 1];
        return { number: first + index, position, previous, next, nextNumber: next && first + following };
      });
    });
}

/** The first shape at the end of a path. */
export function shapeAt(set: Typesetter, frame: Frame, path: string): (FieldValue & { shape: Shape }) | undefined {
  const found = set.press.reader.values(frame.subject, path);
  const [first] = found;
  if (!first) return undefined;
  const name = quoted(set.labelAt(frame, { value: path }));
  if (found.length > 1)
    set.press.report(`Only the first ${name} of ${found.length} is shown. A repeat would show each.`);
  if (isShape(first.value)) return { ...first, shape: first.value };
  set.press.report(`${name} holds something from before the field was changed, which is no shape.`);
  return undefined;
}
