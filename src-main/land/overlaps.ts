import { overlapOf } from '../../src-shared/geometry/overlap';
import { reproject, shiftAt, toWgs84 } from '../../src-shared/geometry/reproject';
import { repair } from '../../src-shared/geometry/repair';
import type { Bounds, Shape } from '../../src-shared/geometry/shape';
import { requireSystem } from '../../src-shared/geometry/systems';
import type { FoundOverlap } from '../../src-shared/operations/map';
import { titleOf } from '../../src-shared/profile/title';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { degreeBounds, shapesWithin } from './shape-index';

/** In degrees: more than the tolerance of an overlap, and more than two shifts of one datum differ by. */
const REACH = 2e-6;
const REACH_ACROSS_SHIFTS = 0.005;

/** Where to look for a shape's neighbours. Near the edge of a datum shift's region, they may be indexed by another. */
function searchBounds(shape: Shape): Bounds {
  const [west, south, east, north] = degreeBounds(toWgs84(shape));
  const { datum } = requireSystem(shape.srid);
  const far = 2 * REACH_ACROSS_SHIFTS;
  const shifts = [west - far, east + far].flatMap((x) => [south - far, north + far].map((y) => shiftAt(datum, [x, y])));
  const reach = new Set(shifts).size > 1 ? REACH_ACROSS_SHIFTS : REACH;
  return [west - reach, south - reach, east + reach, north + reach];
}

/** A stored shape may be older than the rules, and so in another system, or not valid. */
function overlapWithStored(shape: Shape, stored: Shape): ReturnType<typeof overlapOf> {
  const other = stored.srid === shape.srid ? stored : reproject(stored, stored.srid, shape.srid);
  try {
    return overlapOf(shape, other);
  } catch {
    const mended = repair(other);
    return mended && overlapOf(shape, mended);
  }
}

/** The stored records that a valid shape overlaps, the most first. Those in the bin do not count. */
export function storedOverlaps(
  database: Database,
  model: EntityModel,
  key: string,
  shape: Shape,
  except: string[],
): FoundOverlap[] {
  return shapesWithin(database, model, key, searchBounds(shape))
    .flatMap(({ id, values, shape: stored }) => {
      const overlap = except.includes(id) ? null : overlapWithStored(shape, stored);
      return overlap ? [{ ...overlap, id, title: titleOf(values, model.entity, model.context) }] : [];
    })
    .sort((a, b) => b.size - a.size);
}
