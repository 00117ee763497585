import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { storedOverlaps } from '../src-main/land/overlaps';
import { sceneOf } from '../src-main/map/scene';
import { addParcels, PARCELS } from '../src-main/map/testing/parcels';
import { tileOf } from '../src-main/map/tile';
import { TestRegistry } from '../src-main/testing/registry';
import { shapeToJson } from '../src-shared/geometry/field-value';
import { tileBounds } from '../src-shared/geometry/mercator';

const COUNT = 100_000;
const COLUMNS = 400;
/** Tiles across and down, in a window of 1366×768. */
const WINDOW = [5, 3];

/** The time, the longest that the thread was held up meanwhile, and the size of the reply. */
async function timed(work: () => unknown) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await pause(5);
  const start = performance.now();
  const { length } = JSON.stringify(await work());
  const time = performance.now() - start;
  await pause(5);
  delays.disable();
  return { time, stall: delays.max / 1e6, length };
}

test('a map of 100,000 parcels', { timeout: 600_000 }, async () => {
  const registry = new TestRegistry(PARCELS);
  const { workspace } = registry;
  const model = registry.model();
  addParcels(workspace, model, COUNT, COLUMNS);
  const query = { profile: 'Test', entity: 'Thing', field: 'land', colourBy: 'use' };

  const results = {
    'Opening: extent and legend': await timed(async () => (await sceneOf(workspace, query)).legend),
    'Filtering by a choice': await timed(
      async () =>
        (await sceneOf(workspace, { ...query, filters: [{ field: 'use', operator: 'any_of', value: ['Farm'] }] }))
          .legend,
    ),
  };
  const scene = await sceneOf(workspace, query);
  expect(scene.count).toBe(COUNT);
  for (const z of [10, 13, 14, 15, 16, 18]) {
    const [west, , east, north] = tileBounds(z, 0, 0);
    const left = Math.floor(((scene.extent[0] + scene.extent[2]) / 2 - west) / (east - west)) - 2;
    const top = Math.floor((north - (scene.extent[1] + scene.extent[3]) / 2) / (east - west)) - 1;
    results[`A window of tiles at zoom ${z}`] = await timed(async () => {
      const tiles = [];
      for (let at = 0; at < WINDOW[0] * WINDOW[1]; at += 1) {
        // Each request arrives in a turn of its own.
        await new Promise(setImmediate);
        tiles.push(
          JSON.stringify(await tileOf(workspace, scene, z, left + (at % WINDOW[0]), top + Math.floor(at / WINDOW[0]))),
        );
      }
      expect(tiles.join().length).toBeGreaterThan(5000);
      return tiles;
    });
  }

  // Last, or collecting its garbage would hold up the others.
  const baseline = await timed(() =>
    workspace.database.$client
      .prepare('SELECT data FROM records')
      .pluck()
      .all()
      .map((data) => shapeToJson(JSON.parse(data).land)),
  );
  results['Every parcel as GeoJSON (baseline)'] = baseline;
  console.log(`\nA map of ${COUNT.toLocaleString('en')} parcels`);
  for (const [name, { time, stall, length }] of Object.entries(results))
    console.log(
      `  ${name.padEnd(36)} ${time.toFixed(0).padStart(6)} ms   ratio ${(time / baseline.time).toFixed(3)}   longest stall ${stall.toFixed(0).padStart(5)} ms   ${(length / 1024).toFixed(0).padStart(6)} kB`,
    );

  const checked = Array.from({ length: 500 }, (_, index) => {
    const record = workspace.list.page(model, { search: `P-${50_000 + index * 97}` }, 0, 1)[0];
    return { id: record.id, shape: record.values.land };
  });
  const { time } = await timed(() => {
    expect(
      new Set(checked.map(({ id, shape }) => storedOverlaps(workspace.database, model, 'land', shape, [id]).length)),
    ).toEqual(new Set([0]));
    return null;
  });
  console.log(`  One parcel's overlap check, against eight neighbours: ${(time / checked.length).toFixed(2)} ms`);
});
