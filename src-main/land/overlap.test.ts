import { expect, it } from 'vitest';
import { entityOf, extension, field, mistakesIn, TestRegistry } from '../testing/registry';
import { shapesWithin } from './shape-index';

const square = (east, side = 100, north = 0) => {
  const [x, y] = [257000.125 + east, 9857000 + north];
  return `POLYGON ((${x} ${y}, ${x + side} ${y}, ${x + side} ${y + side}, ${x} ${y + side}))`;
};
const land = (settings = {}) => field('land', 'geometry', { shape: 'polygon', srid: 21037, ...settings });
const plots = (settings, ...more) => ({
  entity: { title: '${name}' },
  fields: [field('name'), land(settings), ...more],
});
const indexed = (registry) =>
  shapesWithin(registry.workspace.database, registry.model(), 'land', [36, -2, 37, -1]).map(
    ({ values }) => values.name,
  );

it('forbids an overlap by name and area, but not a shared boundary or a record with itself', async () => {
  const registry = new TestRegistry(plots({ overlap: 'forbid' }));
  const { id } = await registry.submit({ name: 'West', land: square(0) });
  await registry.submit({ name: 'East', land: square(100) });
  await registry.submit({ land: square(10, 90) }, { id });
  expect(await registry.refusal({ name: 'New', land: square(95, 20) })).toEqual([
    'land: This overlaps “East” by 300 m² and “West” by 100 m².',
  ]);
});

it('follows a shape that moves or is cleared', async () => {
  const registry = new TestRegistry(plots({ overlap: 'forbid' }));
  const { id } = await registry.submit({ name: 'A', land: square(0) });
  await registry.submit({ land: square(500) }, { id });
  await registry.submit({ name: 'B', land: square(0) });
  expect(await registry.refusal({ land: square(550) })).toEqual(['land: This overlaps “A” by 5,000 m².']);
  await registry.submit({ land: null }, { id });
  expect(indexed(registry)).toEqual(['B']);
});

it('does not count the bin, and keeps a record there whose ground has since been taken', async () => {
  const registry = new TestRegistry(plots({ overlap: 'forbid' }));
  const { id } = await registry.submit({ name: 'Old', land: square(0) });
  await registry.delete([id]);
  await registry.submit({ name: 'New', land: square(50) });
  await expect(registry.restore([id])).rejects.toThrow();
  expect(indexed(registry)).toEqual(['New']);
});

it('warns and saves', async () => {
  const registry = new TestRegistry(plots({ overlap: 'warn' }));
  await registry.submit({ name: 'West', land: square(0) });
  const form = await registry.open();
  await form.answer({ land: square(90) });
  expect(await form.trySave()).toMatchObject({
    status: 'saved',
    notices: [{ level: 'warning', message: 'land: This overlaps “West” by 1,000 m².' }],
  });
});

it('finds an overlap across the edge of a datum shift’s region', async () => {
  const registry = new TestRegistry(plots({ overlap: 'forbid' }));
  // Kenya's shift ends at 4.72° S, which is near this northing.
  const strip = (from, to) => `POLYGON ((500000 ${from}, 500005 ${from}, 500005 ${to}, 500000 ${to}))`;
  await registry.submit({ name: 'North', land: strip(9479000, 9478300) });
  expect(await registry.refusal({ land: strip(9477600, 9478301) })).toEqual(['land: This overlaps “North” by 5 m².']);
});

it('holds the rows of one form against each other, as they stand in it', async () => {
  const registry = new TestRegistry({
    fields: [field('plots', 'children', { entity: 'Plot' })],
    entities: [entityOf('Plot', [field('name'), land({ overlap: 'forbid' })], { title: '${name}' })],
  });
  const rows = (a, b, ids = []) =>
    [a, b].map((east, index) => ({ id: ids[index], values: { name: `P${index}`, land: square(east) } }));
  expect((await registry.refusal({ plots: JSON.parse(JSON.stringify(rows(0, 50))) }))[0]).toContain(
    'This overlaps “P1” by 5,000 m².',
  );
  const { id, values } = await registry.submit({ plots: JSON.parse(JSON.stringify(rows(0, 100))) });
  await registry.submit({ plots: rows(100, 0, values.plots) }, { id });
  expect(registry.whole(id).plots[0].values.land.coordinates[0][0][0]).toBe(257100.125);
});

it('gives area and length to expressions and extensions', async () => {
  const registry = new TestRegistry({
    ...plots(
      {},
      field('size', 'decimal', { compute: 'area(${land})' }),
      field('fence', 'decimal', { compute: 'distance(${land})' }),
    ),
    extensions: {
      'a.ts': extension(
        `postInit() { this.widget('land').onChange((shape) => this.widget('name').setValue(JSON.stringify(this.measure(shape)))); }`,
      ),
    },
  });
  const { values } = await registry.submit({ land: square(0, 20) });
  expect(registry.logged()).toEqual([]);
  expect([Number(values.size), Number(values.fence), values.name]).toEqual([400, 80, '{"area":400,"length":80}']);
});

it('loses nothing when the field’s system or shape changes', async () => {
  const registry = new TestRegistry(plots({ shape: 'multipolygon' }));
  const one = await registry.submit({ name: 'One', land: square(0) });
  const two = await registry.submit({ name: 'Two', land: `GEOMETRYCOLLECTION (${square(200)}, ${square(400)})` });
  const stored = ({ id }) => registry.workspace.records.get(registry.model(), id);

  registry.publish(plots({ srid: 4326 }));
  expect(stored(one)).toMatchObject({ unchecked: null, values: { land: { srid: 4326, type: 'Polygon' } } });
  expect(stored(two)).toMatchObject({ unchecked: expect.stringContaining('did not convert'), values: two.values });
  expect(registry.workspace.history().valuesAtVersion(registry.model(), one.id, one.version)).toEqual(one.values);
  expect(indexed(registry).toSorted()).toEqual(['One', 'Two']);

  registry.publish(plots({ shape: 'multipolygon', srid: 31370 }));
  registry.publish(plots({ shape: 'multipolygon' }));
  expect([one, two].map(stored)).toMatchObject([one, two].map(({ values }) => ({ values, unchecked: null })));
});

it('refuses a profile with an unknown system', () => {
  expect(mistakesIn(plots({ srid: 999_999 }))).toEqual([
    expect.stringContaining('does not know the coordinate system EPSG:999999'),
  ]);
});
