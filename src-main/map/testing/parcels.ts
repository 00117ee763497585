import { inTransaction } from '../../store/database';
import { field, lookup, ORIGIN } from '../../testing/registry';

const USES = ['Farm', 'Home', 'Shop', 'Vacant', 'Public'];
const SIDE = 30;

export const PARCELS = {
  lookups: [lookup('use', ...USES.map((code) => ({ code, label: code })))],
  entity: { title: '${name}' },
  fields: [
    field('name'),
    field('use', 'choice', { lookup: 'use' }),
    field('land', 'geometry', { shape: 'polygon', srid: 21037, overlap: 'forbid' }),
  ],
};

/** Parcel number `index` of a town `columns` wide. Each has eight uneven corners, all shared with its neighbours. */
function parcel(index, columns) {
  const [column, row] = [index % columns, Math.floor(index / columns)];
  const corner = ([east, north]) => {
    const [x, y] = [column + east, row + north];
    const wobble = (seed) => Math.round(3000 * Math.sin(x * 12.9 + y * 78.2 + seed)) / 1000;
    return [250_000 + x * SIDE + wobble(0), 9_850_000 + y * SIDE + wobble(2)];
  };
  const ring = [
    [0, 0],
    [0.5, 0],
    [1, 0],
    [1, 0.5],
    [1, 1],
    [0.5, 1],
    [0, 1],
    [0, 0.5],
    [0, 0],
  ];
  const use = USES[(Math.floor(column / 23) + 2 * Math.floor(row / 31) + Number(index % 7 === 0)) % USES.length];
  return { name: `P-${index}`, use, land: { srid: 21037, type: 'Polygon', coordinates: [ring.map(corner)] } };
}

/** Writes a town straight to the store. */
export function addParcels({ database, records }, model, count, columns) {
  inTransaction(database, () => {
    for (let index = 0; index < count; index += 1)
      records.put(model, crypto.randomUUID(), parcel(index, columns), null, ORIGIN);
  });
}
