import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { memo } from '../../src-shared/memo';
import { PARENT_RECORD, RECORD_ID } from '../../src-shared/operations/imports';
import { textsOf } from '../../src-shared/profile/label';
import type { EntityModel } from '../profiles/entity-model';
import { headerKey } from '../tables/header';

/** The columns that a rejects file adds. */
export const REJECT_COLUMNS = { reason: '_problem', row: '_row', readAs: '_read_as' };

/** A header may add a unit or a format: "Area (ha)". */
export const BRACKETED_END = /\s*[([]([^()[\]]*)[)\]]\s*\*?$/;

const SHAPE_HEADERS = ['geometry', 'geom', 'thegeom', 'wkt', 'wktgeom', 'shape', 'geojson', 'wkbgeometry'];
const AXIS_HEADERS = {
  x: ['longitude', 'lon', 'long', 'lng', 'x', 'easting', 'eastings', 'gpslongitude'],
  y: ['latitude', 'lat', 'y', 'northing', 'northings', 'gpslatitude'],
};

/** A point can come as two columns, whose targets are its field's key and `@x` or `@y`. */
export const axisTarget = (key: string, axis: 'x' | 'y'): string => `${key}@${axis}`;

export const importableFields = (model: EntityModel): Field[] =>
  [...model.fields.values()].filter((field) => !typeOf(field).valueless);

/** What a header may stand for. A lower rank is a closer fit. */
export interface Fit {
  target: string;
  rank: number;
}

const fitsByKey = memo((model: EntityModel) => {
  const fits = new Map<string, Fit[]>();
  const add = (name: string, target: string, rank: number): void => {
    const key = headerKey(name);
    if (key !== '') fits.set(key, [...(fits.get(key) ?? []), { target, rank }]);
  };
  const fields = importableFields(model);
  for (const { key, label, type } of fields) {
    if (type === 'keys') continue;
    add(key, key, 2);
    for (const text of textsOf(label)) add(text, key, 3);
  }
  add('id', RECORD_ID, 4);
  const holder = model.holder();
  if (holder) {
    const names = ['parent', `parent:${model.entity.key}`, holder.entity.key, ...textsOf(holder.entity.label)];
    for (const name of names) for (const suffix of ['', ' id']) add(name + suffix, PARENT_RECORD, 4);
  }
  const shape = fields.find((field) => field.type === 'geometry');
  if (shape) for (const name of SHAPE_HEADERS) add(name, shape.key, 4);
  const point = fields.find((field) => field.type === 'geometry' && field.shape.endsWith('point'));
  if (point)
    for (const axis of ['x', 'y'] as const)
      for (const name of AXIS_HEADERS[axis]) add(name, axisTarget(point.key, axis), 4);
  return fits;
});

/** The closest fits of a header. It goes by key or label, whatever its case, spaces or accents. */
export function fitsOf(model: EntityModel, header: string, cutTo = Infinity): Fit[] {
  const field = model.fields.get(header);
  if (field && !typeOf(field).valueless) return [{ target: header, rank: 0 }];
  const labelled = importableFields(model).filter(
    ({ label, type }) => type !== 'keys' && textsOf(label).includes(header),
  );
  if (labelled.length === 1) return labelled.map(({ key }) => ({ target: key, rank: 1 }));
  const bare = header.replace(BRACKETED_END, '');
  const known = fitsByKey(model);
  const fits =
    known.get(headerKey(header)) ?? known.get(headerKey(bare))?.map((fit) => ({ ...fit, rank: fit.rank + 3 })) ?? [];
  if (fits.length === 0 && header.length === cutTo)
    for (const [name, others] of known)
      if (name.startsWith(headerKey(header))) fits.push(...others.map(({ target }) => ({ target, rank: 8 })));
  const best = Math.min(...fits.map(({ rank }) => rank));
  return [...new Map(fits.filter(({ rank }) => rank === best).map((fit) => [fit.target, fit])).values()];
}
