import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { landProfile, owning, RELATIONSHIP } from '../land/testing/land-office';
import { fleet, meet } from '../sync/testing/fleet';
import { entityOf, field, ORIGIN } from '../testing/registry';
import { checkProfile } from './check';
import { acceptClashes } from './clashes';
import { renewFindings } from './renewal';

const BOUNDS = field('bounds', 'geometry', { shape: 'polygon', srid: 4326, overlap: 'warn' });
const PARCELS = { fields: [field('name'), BOUNDS] };

/** About 111 m a side, and `tenths` of that east of the first. */
function square(tenths) {
  const [west, east] = [30 + tenths / 10_000, 30.001 + tenths / 10_000];
  return {
    type: 'Polygon',
    coordinates: [
      [
        [west, 0],
        [east, 0],
        [east, 0.001],
        [west, 0.001],
        [west, 0],
      ],
    ],
  };
}

async function listed(laptop, kind = 'clash') {
  await renewFindings(laptop.workspace);
  return laptop.toReview(kind).sort();
}

async function expectListed(laptops, names) {
  await meet(...laptops);
  for (const each of laptops) expect((await listed(each)).map(([name]) => name)).toEqual(names);
}

async function overlapping() {
  const [a, b] = await fleet(PARCELS);
  const west = await a.submit({ name: 'West', bounds: square(0) });
  const east = await b.submit({ name: 'East', bounds: square(5) });
  await meet(a, b);
  return { a, b, ids: [west.id, east.id] as [string, string] };
}

describe('an overlap that only warns', () => {
  it('is listed for both records on both devices, through a check and other edits, until it is mended', async () => {
    const { a, b, ids } = await overlapping();
    for (const each of [a, b])
      expect(await listed(each)).toEqual([
        ['East', expect.stringMatching(/^bounds: This overlaps “West” by 6,15\d/)],
        ['West', expect.stringMatching(/^bounds: This overlaps “East” by 6,15\d/)],
      ]);
    expect(await checkProfile(a.workspace, a.workspace.profiles.get('Test'))).toMatchObject({ clash: 2, failing: 0 });
    await a.edit(ids[0], { name: 'Western' });
    await a.edit(ids[1], { bounds: square(9) });
    await expectListed([a, b], ['East', 'Western']);
    await b.edit(ids[1], { bounds: square(10) });
    await expectListed([a, b], []);
  });

  it('goes everywhere once it is accepted, and comes back if that is undone', async () => {
    const { a, b, ids } = await overlapping();
    acceptClashes(a.workspace, a.model(), ids, true, ORIGIN);
    await expectListed([a, b], []);
    expect(await checkProfile(b.workspace, b.workspace.profiles.get('Test'))).toMatchObject({ clash: 0 });
    acceptClashes(b.workspace, b.model(), ids, false, ORIGIN);
    await expectListed([a, b], ['East', 'West']);
  });

  it('is listed again when both accepted shapes are redrawn apart', async () => {
    const { a, b, ids } = await overlapping();
    acceptClashes(a.workspace, a.model(), ids, true, ORIGIN);
    await meet(a, b);
    await a.edit(ids[0], { bounds: square(1) });
    await b.edit(ids[1], { bounds: square(4) });
    await expectListed([a, b], ['East', 'West']);
  });

  it('is not listed where the officer was warned', async () => {
    const [a, b] = await fleet(PARCELS);
    await a.submit({ name: 'West', bounds: square(0) });
    await a.submit({ name: 'Middle', bounds: square(5) });
    await expectListed([a, b], []);
    await b.submit({ name: 'East', bounds: square(12) });
    await expectListed([a, b], []);
  });

  it('is listed when the choice in a conflict brings it about', async () => {
    const [a, b] = await fleet(PARCELS);
    const { id } = await a.submit({ name: 'East', bounds: square(50) });
    await meet(a, b);
    await b.edit(id, { bounds: square(5) });
    await a.edit(id, { bounds: square(40) });
    await a.submit({ name: 'West', bounds: square(0) });
    await meet(a, b);
    const [conflict] = a.conflicts();
    await a.resolve(conflict, conflict.values.find(({ device }) => device === 'Second').value);
    await expectListed([a, b], ['East', 'West']);
  });

  it('is listed under the parents where the shapes are in rows', async () => {
    const [a, b] = await fleet({
      fields: [field('name'), field('plots', 'children', { entity: 'Plot' })],
      entities: [entityOf('Plot', [field('use'), BOUNDS])],
    });
    const plots = (tenths) => [{ id: randomUUID(), values: { use: 'Maize', bounds: square(tenths) } }];
    const west = await a.submit({ name: 'West', plots: plots(0) });
    const east = await b.submit({ name: 'East', plots: plots(5) });
    await expectListed([a, b], ['East', 'West']);
    acceptClashes(b.workspace, b.model(), [east.id, west.id], true, ORIGIN);
    await expectListed([a, b], []);
  });
});

describe('a code that two records share', () => {
  const coded = (...parts) => ({
    fields: [field('name'), field('ward'), field('code', 'code', { parts, editable: true })],
    entity: { title: '${name}' },
  });

  it('is listed for both, until one is in the bin or it is accepted', async () => {
    const [a, b] = await fleet(coded({ kind: 'serial', digits: 3 }));
    const submit = async (laptop, name, code) => (await laptop.submit({ name, code })).id;
    const [ann, ben] = [await submit(a, 'Ann', 'K7'), await submit(b, 'Ben', 'k7')];
    await Promise.all([submit(a, 'Cy', 'K8'), a.submit({ name: 'Ed' }), b.submit({ name: 'Flo' })]);
    const di = await submit(b, 'Di', 'K8');
    await expectListed([a, b], ['Ann', 'Ben', 'Cy', 'Di']);
    expect((await listed(b))[0]).toEqual(['Ann', 'code: “Ben” has the code “K7” too.']);
    await a.delete([di]);
    await expectListed([a, b], ['Ann', 'Ben']);
    acceptClashes(a.workspace, a.model(), [ann, ben], true, ORIGIN);
    await expectListed([a, b], []);
  });

  it.each([
    ['has no serial', [{ kind: 'field', field: 'ward' }], {}, { ward: 'North' }],
    [
      'counts for each ward',
      [
        { kind: 'field', field: 'ward', hidden: true },
        { kind: 'serial', digits: 3 },
      ],
      { code: '001' },
      { ward: 'South' },
    ],
  ])('is no clash where it %s', async (_what, parts, both, second) => {
    const [a, b] = await fleet(coded(...parts));
    await a.submit({ name: 'Ann', ward: 'North', ...both });
    await b.submit({ name: 'Ben', ...second, ...both });
    await expectListed([a, b], []);
    expect(new Set(a.list().map(({ values }) => values.code)).size).toBe(1);
  });
});

it('shares that pass 100% only together fail on both records, until one is lessened', async () => {
  const [a, b] = await fleet(landProfile());
  for (const name of ['Ann', 'Ben']) await a.submit({ name }, { entity: 'Person' });
  await a.submit({ name: 'P1' }, { entity: 'Parcel' });
  await meet(a, b);
  await a.submit(owning('Ann', 60), { entity: RELATIONSHIP });
  const { id } = await b.submit(owning('Ben', 70), { entity: RELATIONSHIP });
  await meet(a, b);
  for (const each of [a, b])
    expect((await listed(each, 'failing')).map(([, message]) => message).sort()).toEqual([
      expect.stringMatching(/would come to 130%\. At most 30% is free beside “Ben”/),
      expect.stringMatching(/would come to 130%\. At most 40% is free beside “Ann”/),
    ]);
  await b.edit(id, { tenure_share: 40 }, RELATIONSHIP);
  await meet(a, b);
  for (const each of [a, b]) expect(await listed(each, 'failing')).toEqual([]);
});
