import { describe, expect, it } from 'vitest';
import { tenureTable } from '../../src-shared/documents/record-sheet';
import { entityOf, field, lookup, TestRegistry } from '../testing/registry';
import { hasPoppler, print, templateOf, text } from './testing/printing';

const FILL = [204, 204, 255];
const PAGE = { page: { colour: '#0000ff' } };

const office = (srid, shape = 'polygon') =>
  new TestRegistry({
    fields: [field('name'), field('boundary', 'geometry', { shape, srid })],
    entity: { title: '${name}' },
    entities: [
      entityOf('Person', [field('name'), field('card')], { title: '${name}' }),
      entityOf('Group', [field('name')]),
    ],
    lookups: [lookup('types', { code: 'OWN', label: 'Ownership' })],
    tenure: { parties: ['Person', 'Group'], spatialUnits: [{ entity: 'Thing' }], lookup: 'types' },
  });

const ring = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
  [x, y],
];
const box = (srid, ...measures) => ({ srid, type: 'Polygon', coordinates: [ring(...measures)] });
const MAP = { type: 'map', value: 'boundary', height: 100, neighbours: true, corners: true };
const CORNERS = { type: 'coordinates', value: 'boundary', sides: true };

describe.skipIf(!hasPoppler)('a document about land', () => {
  it.each([
    ['a survey grid', box(21037, 257_000, 9_857_000, 40, 20), 40, 20],
    ['a grid in feet', box(2263, 990_000, 200_000, 131.234, 65.617), 40, 20],
    ['degrees, far north', box(4326, 10, 60, 0.0008, 0.0002), 44.64, 22.28],
  ])('draws a parcel in %s at the scale that it states', async (_name, boundary, metresWide, metresHigh) => {
    const registry = office(boundary.srid);
    const { id } = await registry.submit({ boundary });
    const document = await print(registry.workspace, registry.model(), [id], templateOf([MAP], PAGE));
    const scale = Number(/1:([\d,]+)/.exec(document.text)[1].replace(',', ''));
    const { width, height } = document.extentOf(FILL);
    // The outline covers a little of the fill.
    expect(width + 0.6).toBeCloseTo((metresWide * 1000) / scale, 0);
    expect(height + 0.6).toBeCloseTo((metresHigh * 1000) / scale, 0);
    const { words } = document;
    const at = (word) => words.find((each) => each.word === word);
    const middle = ({ left, right }) => ((left + right) / 2 / 72) * 25.4;
    const barEnd = words[words.indexOf(at('m')) - 1];
    expect(middle({ left: barEnd.left, right: at('m').right }) - middle(at('0'))).toBeCloseTo(
      (barEnd.word * 1000) / scale,
      0,
    );
    expect(at('1').left).toBeLessThan(at('2').left);
    expect(at('3').top).toBeLessThan(at('2').top);
    expect(at('N')).toBeDefined();
  });

  it('names the neighbours in view, and lists the corners as surveyed', async () => {
    const registry = office(21037);
    const add = (name, x) => registry.submit({ name, boundary: box(21037, x, 9_857_000.5, 30, 20) });
    const [own, , binned] = [
      await add('Own', 257_000.125),
      await add('East', 257_030.125),
      await add('Binned', 256_970.125),
      await add('Far', 258_000),
    ];
    await registry.delete([binned.id]);
    const template = templateOf([MAP, CORNERS, text({ value: '@area:boundary' }, ', ', { value: '@length:boundary' })]);
    const [lines] = (await print(registry.workspace, registry.model(), [own.id], template)).pages;
    expect(lines.join(' ').match(/Own|East\b|Binned|Far/g)).toEqual(['East']);
    expect(lines.slice(-7)).toEqual([
      '# Easting Northing Side (m)',
      '1 257000.125 9857000.500 30.00',
      '2 257030.125 9857000.500 20.00',
      '3 257030.125 9857020.500 30.00',
      '4 257000.125 9857020.500 20.00',
      'Arc 1960 / UTM zone 37S (EPSG:21037)',
      '600 m², 100 m',
    ]);
  });

  it('numbers on through parts and holes, and says where each ring closes', async () => {
    const registry = office(21037, 'multipolygon');
    const coordinates = [
      [ring(257_000, 9_857_000, 30, 30), ring(257_010, 9_857_010, 5, 5)],
      [ring(257_040, 9_857_000, 10, 10)],
    ];
    const { id } = await registry.submit({ boundary: { srid: 21037, type: 'MultiPolygon', coordinates } });
    const { text: all } = await print(registry.workspace, registry.model(), [id], templateOf([CORNERS]));
    expect([...all.matchAll(/^(\d+) .*\(to (\d+)\)/gm)].map(([, from, to]) => `${from}-${to}`)).toEqual([
      '4-1',
      '8-5',
      '12-9',
    ]);
  });

  it('reports a parcel with no boundary', async () => {
    const registry = office(21037);
    const { id } = await registry.submit({ name: 'Plot' });
    expect((await print(registry.workspace, registry.model(), [id], templateOf([MAP]))).flaws).toEqual([
      'Plot: “boundary” is empty, so the map is blank.',
    ]);
  });

  it("lists today's holders of any kind, and a holder's holdings", async () => {
    const registry = office(21037);
    const { id: thing } = await registry.submit({ name: 'Plot' });
    const hold = async (entity, values, tenure) => {
      const { id } = await registry.submit(values, { entity });
      await registry.submit(
        { thing, [entity.toLowerCase()]: id, tenure_type: 'OWN', ...tenure },
        { entity: 'social_tenure_relationship' },
      );
      return id;
    };
    await hold(
      'Person',
      { name: 'Former' },
      { tenure_share: 100, validity_start: '1990-01-01', validity_end: '1999-12-31' },
    );
    const ann = await hold('Person', { name: 'Ann', card: 'C7' }, { tenure_share: 62.5, validity_start: '2000-01-01' });
    await hold('Group', { name: 'Clan' }, { tenure_share: 37.5, validity_start: '2001-01-01' });
    const holders = tenureTable('unit');
    const template = templateOf([
      text({ value: '@holders' }),
      { ...holders, columns: [...holders.columns, { value: '@party/card' }] },
    ]);
    expect((await print(registry.workspace, registry.model(), [thing], template)).pages).toEqual([
      [
        'Ann, Clan',
        'Holder Tenure type From Share card',
        'Ann Ownership 2000-01-01 62.5% C7',
        'Clan Ownership 2001-01-01 37.5%',
      ],
    ]);
    expect((await print(registry.workspace, registry.model('Person'), [ann])).text).toContain(
      'Plot Ownership 2000-01-01 62.5%',
    );
  });
});
