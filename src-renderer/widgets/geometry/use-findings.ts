import { useMemo } from 'react';
import type { FieldOf } from '../../../src-shared/fields/catalogue';
import { rangeProblem } from '../../../src-shared/geometry/range';
import { repair } from '../../../src-shared/geometry/repair';
import { GEOMETRY_TYPES, kindOf, type Shape } from '../../../src-shared/geometry/shape';
import { faultOf } from '../../../src-shared/geometry/validity';
import { overlapText } from '../../../src-shared/geometry/wording';
import { useRead } from '../../core/queries';
import type { OfRecord } from './use-shape-layers';

export interface Findings {
  message: string | null;
  /** It will stop the save. */
  isRefused: boolean;
  /** The shape itself is wrong, so that its area means nothing. */
  isFaulty: boolean;
  /** Where it is, for the map. */
  marks: Shape[];
  /** What an invalid shape could be mended to, if that fits the field. */
  mended: Shape | null;
}

/** What the save would say of a shape, known while it is still being edited. The save checks it again. */
export function useFindings(shape: Shape | null, field: FieldOf<'geometry'>, of: OfRecord): Findings {
  const own = useMemo((): Findings | undefined => {
    const range = shape && rangeProblem(shape, shape.srid);
    const fault = shape && !range ? faultOf(shape) : null;
    const refusal = { isRefused: true, isFaulty: true };
    if (range) return { ...refusal, message: range, marks: [], mended: null };
    if (!shape || !fault) return undefined;
    const mended = repair(shape);
    const marks: Shape[] = [{ srid: shape.srid, type: 'Point', coordinates: fault.at }];
    return { ...refusal, message: fault.message, marks, mended: mended?.type === shape.type ? mended : null };
  }, [shape]);
  const { overlap = 'allow' } = field;
  const isAsked = shape !== null && !own && overlap !== 'allow';
  const { data } = useRead('map.overlaps', { ...of, shape }, { enabled: isAsked });
  return useMemo(() => {
    const found = (isAsked && data) || [];
    const message = found.length > 0 ? overlapText(kindOf(GEOMETRY_TYPES[field.shape]), found) : null;
    return (
      own ?? {
        message,
        isRefused: overlap === 'forbid',
        isFaulty: false,
        marks: found.map((each) => each.shape),
        mended: null,
      }
    );
  }, [own, isAsked, data, overlap, field.shape]);
}
