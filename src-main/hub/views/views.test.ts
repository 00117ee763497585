import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, it, onTestFinished } from 'vitest';
import { designerOf, withFields } from '../../design/testing/designer';
import { fleet } from '../../sync/testing/fleet';
import { examplesIn } from '../../testing/manual';
import { entityOf, field, lookup, ORIGIN } from '../../testing/registry';
import { hasPostgres, useCluster } from '../testing/cluster';
import { RunningHub } from '../testing/running-hub';

const hasGdal = spawnSync('ogrinfo', ['--version']).status === 0;

const PARCELS = {
  fields: [field('name'), field('bounds', 'geometry', { shape: 'polygon', srid: 32737 })],
};
const CORNERS = '250000 9850000,250010 9850000,250010 9850020,250000 9850000';
const PARCEL = { name: 'Plot', bounds: `POLYGON ((${CORNERS}))` };

const columnsOf = (hub, view = 'test_thing') =>
  hub.values(`SELECT attname FROM pg_attribute WHERE attrelid = 'fieldstone."${view}"'::regclass ORDER BY attnum`);

const retype = (key, type, settings = {}) =>
  withFields((fields) => fields.map((each) => (each.key === key ? field(key, type, settings) : each)));

describe.skipIf(!hasPostgres)('the views of a hub', () => {
  const cluster = useCluster();

  async function synced(definition, values, options = {}) {
    const [hub, [laptop]] = [await RunningHub.on(cluster, options), await fleet(definition, [])];
    const { id } = await laptop.submit(values);
    await hub.sync(laptop);
    return { hub, laptop, id };
  }

  it('give each type of field a column of its type, and a secret none', async () => {
    const cases = [
      [field('text'), "O'Brien \\ Ñ", 'text', "O'Brien \\ Ñ"],
      [field('integer', 'integer'), '123456789012345678', 'bigint', '123456789012345678'],
      [field('decimal', 'decimal'), '0.12345678901234567891', 'numeric', '0.12345678901234567891'],
      [field('currency', 'currency'), -12.5, 'numeric', '-12.5'],
      [field('yes_no', 'yes_no'), false, 'boolean', 'false'],
      [field('date', 'date'), '2024-02-29', 'date', '2024-02-29'],
      [field('time', 'time'), '14:30', 'time without time zone', '14:30:00'],
      [
        field('moment', 'date_time'),
        '2024-03-27 14:30:01.5+03:00',
        'timestamp without time zone',
        '2024-03-27 14:30:01.5',
      ],
      [field('duration', 'duration'), '1:30', 'bigint', '90'],
      [field('use', 'choice', { lookup: 'uses' }), 'B', 'text', 'B'],
      [field('uses', 'multi_choice', { lookup: 'uses' }), ['B', 'A'], 'text[]', '{B,A}'],
      [field('unit', 'admin_unit'), 'NRB/ROY', 'text', 'NRB/ROY'],
      [field('json', 'json'), { a: [1] }, 'jsonb', '{"a": [1]}'],
    ] as const;
    const { hub } = await synced(
      {
        fields: [...cases.map(([each]) => each), field('term', 'date_range'), field('pin', 'secret')],
        lookups: [lookup('uses', 'A', 'B')],
        adminUnits: { units: [{ code: 'NRB', label: 'Nairobi', units: [{ code: 'ROY', label: 'Roysambu' }] }] },
      },
      { ...Object.fromEntries(cases.map(([{ key }, value]) => [key, value])), term: '2020-01-01/..', pin: 'hush' },
    );
    const pairs = cases.map(([{ key }]) => `ARRAY[pg_typeof("${key}")::text, "${key}"::text]`);
    expect(await hub.values(`SELECT ARRAY[${pairs}] FROM fieldstone.test_thing`)).toEqual([
      cases.map((each) => each.slice(2)),
    ]);
    const [row] = await hub.values('SELECT to_json(test_thing) FROM fieldstone.test_thing');
    expect(row).toMatchObject({
      use_label: 'Option B',
      unit_label: 'Roysambu, Nairobi',
      moment_offset: '+03:00',
      term_start: '2020-01-01',
      term_end: null,
      _unfit: null,
    });
    expect(JSON.stringify(row)).not.toMatch(/pin|hush/);
  });

  it('show apart the values that were entered before their fields got other types', async () => {
    const point = { shape: 'point', srid: 4326 };
    const cases = [
      ['integer', '007'],
      ['integer', 1.5],
      ['integer', '1234567890123456789012'],
      ['decimal', '12'],
      ['yes_no', 'perhaps'],
      ['date', '2023-02-29'],
      ['date', '0000-01-01'],
      ['date', 20_230_101],
      ['time', '25:00:00'],
      ['date_time', '2023-04-31T10:00:00'],
      ['date_range', { start: 'then' }],
      ['tags', ['one', ['two']]],
      ['tags', 'one'],
      ['text', { a: 1 }],
      ['geometry', 'POINT', point],
      ['geometry', { type: 'Point', srid: 32737, coordinates: [250_000, 9_850_000] }, point],
      ['geometry', { type: 'Point', srid: 4326, coordinates: 'none' }, point],
    ] as const;
    const hub = await RunningHub.on(cluster);
    const before = cases.map(([, value], index) => field(`f${index}`, typeof value === 'string' ? 'text' : 'json'));
    const [a, b] = await fleet({ fields: before });
    const values = Object.fromEntries(cases.map(([, value], index) => [`f${index}`, value]));
    await b.submit(values);
    await designerOf(a).publish(
      withFields(() => cases.map(([type, , settings], index) => field(`f${index}`, type, settings))),
    );
    await hub.meet(b, a);
    const [{ ogc_fid: _number, id: _id, _updated_at, _in_conflict, _unfit, ...typed }] = await hub.query(
      'SELECT * FROM fieldstone.test_thing',
    );
    expect([_unfit, new Set(Object.values(typed))]).toEqual([values, new Set([null])]);
  });

  it('show a mark for characters that PostgreSQL cannot hold, and pass them on unharmed', async () => {
    const hub = await RunningHub.on(cluster);
    const odd = 'a\0b\ud800 \\u0000 😀';
    const [a, b] = await fleet({ fields: [field('data', 'json', { label: odd })] });
    const { id } = await a.workspace.runner.submit(a.model(), { data: { [odd]: odd } }, { ...ORIGIN, author: odd });
    await hub.meet(a, b);
    const marked = 'a\uFFFDb\uFFFD \\u0000 😀';
    expect(await hub.values('SELECT data FROM fieldstone.test_thing')).toEqual([{ [marked]: marked }]);
    expect(b.whole(id)).toEqual({ data: { [odd]: odd } });
    expect(b.history(id)[0].author).toBe(a.history(id)[0].author);
  });

  it('have a name for every entity and field, however long, alike or quoted', async () => {
    const long = 'é'.repeat(40);
    const label = `'; DROP SCHEMA fieldstone CASCADE; -- "$1" \\`;
    const keys = [`${long}1`, `${long}2`, 'ogc_fid', 'select', 'a.b-C', 'use_label', 'xmin'];
    const { hub, laptop } = await synced(
      {
        fields: [field('use', 'choice', { lookup: 'uses', label }), ...keys.map((key) => field(key))],
        entities: [
          entityOf(`${long}1`, [field('a')], { label }),
          entityOf(`${long}2`, [field('a')]),
          entityOf('x_y', [field('a')]),
        ],
        lookups: [lookup('uses', { code: "it's", label })],
      },
      { use: "it's", ...Object.fromEntries(keys.map((key) => [key, key])) },
    );
    const digested = (stem) => expect.stringMatching(new RegExp(`^${stem}_[\\da-f]{6}$`));
    const [row] = await hub.query('SELECT * FROM fieldstone.test_thing');
    expect(Object.entries(row).slice(2, 11)).toEqual([
      ['use', "it's"],
      [digested('use_label'), label],
      [digested('é{28}'), keys[0]],
      [digested('é{28}'), keys[1]],
      [digested('ogc_fid'), 'ogc_fid'],
      ...keys.slice(3).map((key) => [key, key]),
    ]);
    expect(await hub.values("SELECT col_description('fieldstone.test_thing'::regclass, 3)")).toEqual([label]);
    laptop.publish({ key: 'Test_x', label: 'Other', fields: [field('a')], entity: { key: 'y' } });
    await hub.sync(laptop);
    expect(await hub.values("SELECT viewname FROM pg_views WHERE schemaname = 'fieldstone' ORDER BY 1")).toEqual([
      'test_thing',
      'test_x_y',
      digested('test_x_y'),
      digested('test_é{25}'),
      digested('test_é{25}'),
    ]);
    expect(await hub.values("SELECT obj_description('fieldstone.test_x_y'::regclass)")).toEqual(['Test: x_y']);
  });

  it('stay as they are when a profile has a setting that no designer would write', async () => {
    const { hub, laptop } = await synced(PARCELS, PARCEL);
    const before = await columnsOf(hub);
    const { profiles } = laptop.workspace;
    const odd = retype('bounds', 'geometry', { shape: 'polygon', srid: '32737) AS other, (1' });
    profiles.publish(odd(profiles.get('Test').source), ORIGIN);
    await expect(hub.sync(laptop)).rejects.toThrow('that this Fieldstone cannot read');
    expect(await columnsOf(hub)).toEqual(before);
  });

  it('list a shape with its type and system, and find it by an index', async () => {
    const { hub } = await synced(PARCELS, { bounds: `POLYGON Z ((${CORNERS.replaceAll(',', ' 5,')} 5))` });
    expect(await hub.query('SELECT f_table_name, f_geometry_column, type, srid FROM geometry_columns')).toEqual([
      { f_table_name: 'test_thing', f_geometry_column: 'bounds', type: 'POLYGON', srid: 32737 },
    ]);
    const near = `SELECT ST_AsEWKT(bounds) FROM fieldstone.test_thing
      WHERE bounds && ST_MakeEnvelope(250001, 9850001, 250002, 9850002, 32737)`;
    expect(await hub.values(near)).toEqual([`SRID=32737;POLYGON((${CORNERS}))`]);
    expect((await hub.values(`SET enable_seqscan = off; EXPLAIN ${near}`)).join()).toContain('shapes_');
  });

  it.skipIf(!hasGdal)('open in GDAL, for a role that may read them and nothing else', async () => {
    const { hub, laptop } = await synced(PARCELS, PARCEL);
    await hub.query(examplesIn('hub', 'sql')[0].replace('fieldstone_hub', 'hub'));
    laptop.publish({ ...PARCELS, entities: [entityOf('Later', [field('day', 'date')])] });
    await hub.sync(laptop);
    expect(await hub.query('SELECT * FROM fieldstone.test_later', 'reporting')).toEqual([]);
    const source = `PG:host=${cluster.folder} port=5432 dbname=${hub.name} user=reporting`;
    const info = execFileSync('ogrinfo', ['-ro', source, 'fieldstone.test_thing', '-fid', '1'], { encoding: 'utf8' });
    for (const line of ['Geometry: Polygon', 'FID Column = ogc_fid', 'UTM zone 37S', `POLYGON ((${CORNERS}))`])
      expect(info).toContain(line);
    await expect(hub.query('SELECT * FROM fieldstone_hub.hub', 'reporting')).rejects.toThrow('permission denied');
    await expect(hub.query('DELETE FROM fieldstone.test_thing')).rejects.toThrow('cannot delete from view');
  });

  it('hold GeoJSON until PostGIS is installed', async () => {
    const { hub } = await synced(PARCELS, PARCEL, { hasPostgis: false });
    const coordinates = [CORNERS.split(',').map((corner) => corner.split(' ').map(Number))];
    expect(await hub.values('SELECT bounds FROM fieldstone.test_thing')).toEqual([
      { type: 'Polygon', coordinates, crs: { type: 'name', properties: { name: 'EPSG:32737' } } },
    ]);
    await hub.query(
      'CREATE SCHEMA "G is"; CREATE EXTENSION postgis SCHEMA "G is"; GRANT USAGE ON SCHEMA "G is" TO hub',
    );
    await hub.start();
    expect(await hub.values('SELECT "G is".ST_Area(bounds) FROM fieldstone.test_thing')).toEqual([100]);
  });

  it('follow the profile, and keep the views that others have built on them', async () => {
    const { hub, laptop } = await synced({ fields: [field('rooms'), field('name')] }, { rooms: '3', name: 'House' });
    await hub.query(`CREATE VIEW own AS SELECT name FROM fieldstone.test_thing; CREATE ROLE "A reader" LOGIN;
      GRANT USAGE ON SCHEMA fieldstone TO "A reader"; GRANT SELECT ON fieldstone.test_thing TO "A reader"`);
    await designerOf(laptop).publish(withFields((fields) => [field('added'), ...fields]));
    await hub.sync(laptop);
    expect([(await columnsOf(hub)).at(-1), hub.reports.length]).toEqual(['added', 1]);
    await designerOf(laptop).publish(retype('rooms', 'integer'));
    await hub.sync(laptop);
    expect(await hub.values('SELECT rooms + 1 FROM fieldstone.test_thing', 'A%20reader')).toEqual(['4']);
    expect(await hub.values('SELECT * FROM own')).toEqual(['House']);
    expect(hub.reports.at(-1)).toContain('They now read test_thing_former');
  });

  it('hold up no sync while one is being read, and catch up afterwards', async () => {
    const { hub, laptop } = await synced(PARCELS, PARCEL, { viewRetryMs: 50 });
    const reader = await cluster.connect(hub.name);
    onTestFinished(() => reader.end());
    await reader.query('BEGIN; SELECT * FROM fieldstone.test_thing');
    await designerOf(laptop).publish(withFields((fields) => [...fields, field('added')]));
    await laptop.submit({ added: 'Since' });
    await hub.sync(laptop);
    expect(hub.reports.at(-1)).toContain('A query is still reading it');
    await reader.query('COMMIT');
    await expect.poll(() => columnsOf(hub), { timeout: 30_000 }).toContain('added');
    expect(await hub.values('SELECT max(added) FROM fieldstone.test_thing')).toEqual(['Since']);
  });
});
