import { readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { toMercator } from '../../src-shared/geometry/mercator';
import { field, lookup, temporaryFolder, TestRegistry } from '../testing/registry';
import { BasemapStore } from './basemap-store';
import { hitOf } from './hit';
import { neighboursOf } from './neighbours';
import { sceneOf } from './scene';
import { picture, writeMbtiles, writePmtiles } from './testing/tile-files';
import { tileOf } from './tile';

describe('the map of a list', () => {
  /** Ten plots in a row, just north-east of where tiles meet at every zoom. The first has a hole. */
  async function plots() {
    const registry = new TestRegistry({
      lookups: [lookup('use', 'A', 'B')],
      entity: { title: '${name}' },
      fields: [
        field('name'),
        field('use', 'choice', { lookup: 'use' }),
        field('rent', 'integer'),
        field('pin', 'secret'),
        field('land', 'geometry', { shape: 'polygon', srid: 4326 }),
      ],
    });
    const ring = (x, y, side) =>
      `(${[
        [x, y],
        [x + side / 2, y],
        [x + side, y],
        [x + side, y + side],
        [x, y + side],
      ].map((at) => at.map((each) => each / 1e4).join(' '))})`;
    const ids = [];
    for (let index = 0; index < 10; index += 1) {
      const land = `POLYGON (${ring(1 + 4 * index, 1, 4)}${index === 0 ? `, ${ring(2, 2, 2)}` : ''})`;
      ids.push(
        (await registry.submit({ name: `Plot ${index}`, use: ['A', 'B', null][index % 3], rent: 10 * index, land })).id,
      );
    }
    await registry.submit({ name: 'Unmapped' });
    const scene = (query = {}) =>
      sceneOf(registry.workspace, { profile: 'Test', entity: 'Thing', field: 'land', ...query });
    return { registry, workspace: registry.workspace, ids, scene };
  }
  const legendOf = ({ legend }) =>
    legend.filter(({ count }) => count > 0).map(({ label, rank, count }) => [label, rank, count]);

  it('follows the search, the filters and the bin, and keeps its colours meanwhile', async () => {
    const { registry, ids, scene } = await plots();
    expect(legendOf(await scene({ colourBy: 'use' }))).toEqual([
      ['Option A', 0, 4],
      ['Option B', 1, 3],
      ['No value', 0, 3],
    ]);
    const filters = [{ field: 'use', operator: 'any_of', value: ['B'] }];
    expect(legendOf(await scene({ colourBy: 'use', filters }))).toEqual([['Option B', 1, 3]]);
    expect((await scene({ search: 'plot 7' })).count).toBe(1);
    expect((await scene()).count).toBe(10);
    await registry.delete(ids.slice(0, 2));
    expect([(await scene()).count, (await scene({ bin: true })).count]).toEqual([8, 2]);
  });

  it('colours numbers by range, many values by the commonest, and a secret not at all', async () => {
    const { scene } = await plots();
    expect(legendOf(await scene({ colourBy: 'rent' })).map(([label]) => label)).toEqual([
      '0 to 10',
      '20 to 30',
      '40 to 50',
      '60 to 70',
      '80 to 90',
    ]);
    expect(legendOf(await scene({ colourBy: 'name' })).at(-1)).toEqual(['Other', 0, 1]);
    await expect(scene({ colourBy: 'pin' })).rejects.toThrow('A secret cannot colour the map.');
  });

  it('sends only what is in a tile, with less detail further out', async () => {
    const { workspace, scene } = await plots();
    const tile = async (z, shift = 0) => tileOf(workspace, await scene(), z, 2 ** (z - 1) + shift, 2 ** (z - 1) - 1);
    const close = await tile(19);
    expect(close.labels.map(({ text }) => text)).toEqual(['Plot 0', 'Plot 1']);
    // The corner in the middle of a straight side is left out.
    expect(close.shapes[0].map((rings) => rings.map(({ length }) => length / 2))).toEqual([[5, 5], [5]]);
    expect(await tile(8)).toMatchObject({ shapes: [[]], dots: [{ length: 3 }] });
    expect(await tile(19, 50)).toEqual({ shapes: [[]], dots: [[]], labels: [] });
  });

  it('finds the record at a place, but not in its hole', async () => {
    const { workspace, ids, scene } = await plots();
    const hit = async (east, north, resolution = 0.1) => {
      const [x, y] = toMercator([east / 1e4, north / 1e4]);
      return hitOf(workspace, await scene(), { x, y, resolution, colourBy: 'use' });
    };
    expect(await hit(7, 3)).toMatchObject({
      title: 'Plot 1',
      opens: { id: ids[1] },
      details: ['1,969.5 m²', 'Option B'],
      isTiny: false,
    });
    expect(await hit(3, 3)).toBeNull();
    expect(await hit(7, 3, 100)).toMatchObject({ isTiny: true });
  });

  it('offers the neighbours in view, without the record itself', async () => {
    const { registry, workspace, ids } = await plots();
    const { neighbours } = neighboursOf(workspace, registry.model(), 'land', [0, 0, 0.001, 0.001], ids[1]);
    expect(neighbours.map(({ title }) => title).toSorted()).toEqual(['Plot 0', 'Plot 2']);
  });
});

describe('basemaps', () => {
  const VECTOR = Buffer.from(`\x1a\x30${'layer'.repeat(20)}`);
  function setUp() {
    const { workspace } = new TestRegistry({});
    const folder = join(workspace.folder, 'basemaps');
    return { store: new BasemapStore(workspace.database, folder), folder, path: join(temporaryFolder(), 'file') };
  }

  it.each([
    ['raster', 'mbtiles', picture(), (path, data, about) => writeMbtiles(path, [[3, 4, 1]], about, data)],
    ['vector', 'mbtiles', VECTOR, (path, data, about) => writeMbtiles(path, [[3, 4, 1]], about, gzipSync(data))],
    ['raster', 'pmtiles', picture(), (path, data, about) => writePmtiles(path, [3, 4, 1], data, 2, about)],
    ['vector', 'pmtiles', VECTOR, (path, data, about) => writePmtiles(path, [3, 4, 1], data, 1, about)],
  ])('serves and removes %s %s', async (tiles, container, data, write) => {
    const { store, folder, path } = setUp();
    write(path, data, { attribution: '<a href="x">&copy; Survey</a><br>office' });
    const { id } = await store.add(path, 'Town.bin');
    expect(store.all()).toMatchObject([
      { name: 'Town', tiles, container, minZoom: 3, maxZoom: 3, attribution: '© Survey office', shown: true },
    ]);
    expect(Buffer.from(await store.tile(id, 3, 4, 1))).toEqual(data);
    expect([await store.tile(id, 3, 4, 6), await store.tile(id, 3, 99, 1)]).toEqual([undefined, undefined]);
    await store.remove(id);
    expect([store.all(), readdirSync(folder)]).toEqual([[], []]);
  });

  const cutShort = (write) => (path) => {
    write(path);
    truncateSync(path, statSync(path).size - (statSync(path).size > 4096 ? 4096 : 20));
  };
  it.each([
    [(path) => writeFileSync(path, ''), 'is neither an MBTiles nor a PMTiles file'],
    [(path) => new Sqlite(path).exec('CREATE TABLE other (a)').close(), 'has no table of tiles'],
    [(path) => writeMbtiles(path, []), 'has no tiles'],
    [
      (path) => writeMbtiles(path, [[1, 0, 0]], {}, Buffer.alloc(99)),
      'neither PNG, JPEG or WebP pictures nor vector tiles',
    ],
    [cutShort((path) => writeMbtiles(path, [[1, 0, 0]])), 'is damaged or cut short'],
    [cutShort((path) => writePmtiles(path, [1, 0, 0], picture(), 2)), 'is cut short'],
  ])('refuses bad file %#, and keeps nothing of it', async (write, message) => {
    const { store, path } = setUp();
    write(path);
    await expect(store.add(path, 'Town.mbtiles')).rejects.toThrow(message);
    expect(store.all()).toEqual([]);
  });
});
