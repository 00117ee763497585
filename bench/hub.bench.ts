import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { v7 as uuid } from 'uuid';
import { expect, it } from 'vitest';
import { hasPostgres, useCluster } from '../src-main/hub/testing/cluster';
import { HubDatabase, hubProcess } from '../src-main/hub/testing/running-hub';
import { ImportingRegistry } from '../src-main/imports/testing/importing';
import { Link } from '../src-main/sync/link';
import { syncWith } from '../src-main/sync/sync-with';
import { ACTING } from '../src-main/sync/testing/fleet';
import { entityOf, field, temporaryFolder } from '../src-main/testing/registry';
import { PEOPLE, writePeople } from './people';
import { SimulatedDevice } from './simulated-device';

const DEVICES = 1000;
const RECORDS = Number(process.env.FIELDSTONE_HUB_RECORDS ?? 200_000);
const PAGE = 5000;
const ROUNDS = 30;
const TICK_MS = 10;

const PARCEL = entityOf('Parcel', [
  field('number'),
  field('holder', 'link', { entity: 'Thing' }),
  field('area', 'decimal'),
  field('bounds', 'geometry', { shape: 'polygon', srid: 32737 }),
]);

/** Eight corners, to the millimetre, on a grid of 50 m. */
function parcel(index) {
  const [x, y] = [200_000 + (index % 2000) * 50, 9_500_000 + Math.floor(index / 2000) * 50];
  const ring = Array.from({ length: 8 }, (_, corner) => {
    const [radius, angle] = [15 + Math.random() * 9, (corner * Math.PI) / 4];
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)].map((each) => Number(each.toFixed(3)));
  });
  const bounds = { srid: 32737, type: 'Polygon', coordinates: [[...ring, ring[0]]] };
  return { number: `NRB/ROY/KAS/${index}`, holder: uuid(), area: 1000 + (index % 999) / 10, bounds };
}

/** The CPU time of a process and its children, living or ended. Unlike the clock, it tells on a busy machine too. */
function cpuMs(pid) {
  let ticks = 0;
  for (const name of readdirSync('/proc').filter((each) => /^\d+$/.test(each))) {
    try {
      const stat = readFileSync(`/proc/${name}/stat`, 'utf8').split(') ').at(-1).split(' ').map(Number);
      if (Number(name) === pid || stat[1] === pid) ticks += stat[11] + stat[12] + stat[13] + stat[14];
    } catch (error) {
      if (!['ENOENT', 'ESRCH'].includes(error.code)) throw error;
    }
  }
  return ticks * TICK_MS;
}

const count = (number) => Math.round(number).toLocaleString('en');
const line = (name, text) => console.log(`  ${name.padEnd(44)} ${text}`);

// PostgreSQL as it is installed: durable, and with 128 MB of buffers.
const cluster = hasPostgres && useCluster([]);

it.skipIf(!hasPostgres || process.platform !== 'linux')('sizes a hub', { timeout: 6 * 3_600_000 }, async () => {
  const database = new HubDatabase(cluster, await cluster.spatialDatabase());
  const { address, pid } = await hubProcess(['--database', database.url]);
  const definition = { fields: PEOPLE.entities[0].fields, lookups: PEOPLE.lookups, entities: [PARCEL] };
  const [laptop, source] = [new ImportingRegistry(definition), new ImportingRegistry(definition)];
  const syncLaptop = () => syncWith(laptop.workspace, address, { ...ACTING, enrolHub: true });
  await syncLaptop();
  const hub = { address, chain: (await new Link(address, () => {}).hello()).chain };
  const file = join(temporaryFolder(), 'people.csv');
  writePeople(file, PAGE);
  await source.importPath(file);
  const people = source.workspace.changes.where("action = 'create'").map(({ data }) => data);

  const devices = Array.from(
    { length: DEVICES },
    (_, index) => new SimulatedDevice(laptop.workspace.device, `D${index}`),
  );
  let knowing = { has: laptop.workspace.changes.vector(), marks: [], peers: [] };
  const spent = { ms: 0, bytes: 0 };
  const exchange = async (device, known = knowing) => {
    const done = await device.exchange(hub, known);
    spent.ms += done.ms;
    spent.bytes += done.bytes;
    knowing = done.head;
    return done;
  };
  const stored = async () => Number((await database.values('SELECT pg_database_size(current_database())'))[0]);
  const logged = async () => Number((await database.values("SELECT pg_current_wal_lsn() - '0/0'"))[0]);
  const state = async () => [await stored(), await logged(), cpuMs(pid), cpuMs(cluster.pid), spent.ms, spent.bytes];
  /** Prints what `work` costs for each of so many, and returns the CPU's part. */
  const measure = async (name, units, work, { isSmall = false } = {}) => {
    const before = await state();
    await work();
    const [disk, wal, own, postgres, ms, bytes] = (await state()).map(
      (value, index) => (value - before[index]) / units,
    );
    const time = (value) => (isSmall ? `${count(value * 1000)} µs` : `${value.toFixed(1)} ms`).padStart(8);
    const sizes = [bytes, disk, wal].map((value) => `${count(value)} B`.padStart(10));
    line(name, [time(own), time(postgres), time(ms), ...sizes].join(' '));
    return own + postgres;
  };

  const last = new Map();
  let made = 0;
  const create = async (total, entity, values) => {
    for (let left = total; left > 0; left -= PAGE) {
      const device = devices[Math.floor(made / PAGE) % DEVICES];
      for (let index = 0; index < Math.min(PAGE, left); index += 1) {
        const record = uuid();
        const version = device.write({ action: 'create', entity, record, data: values((made += 1)) });
        if (entity === 'Thing' && made % 10 === 0) last.set(record, version);
      }
      await exchange(device);
    }
  };
  const person = (index) => ({ ...people[index % PAGE], national_id: String(10_000_000 + index) });
  const daily = async (size) => {
    const rounds = (work) => async () => {
      for (let round = 0; round < ROUNDS; round += 1) await work(devices[round]);
    };
    const idle = rounds(async (device) => expect((await exchange(device)).received).toBe(0));
    await idle();
    const hundred = rounds(() => create(100, 'Thing', person));
    return [
      await measure(`An idle exchange, at ${count(size)} records`, ROUNDS, idle),
      await measure(`One with 100 new people, at ${count(size)}`, ROUNDS, hundred),
    ];
  };

  for (const device of devices) await exchange(device, { ...knowing, marks: [], peers: [] });
  console.log(`\nA hub with ${count(DEVICES)} devices`);
  line('For each', ' Hub CPU   PG CPU  Elapsed    Network       Disk        WAL');
  await create(10_000, 'Thing', person);
  const small = await daily(made);
  await syncLaptop();
  const began = process.cpuUsage();
  await syncLaptop();
  const { user, system } = process.cpuUsage(began);

  const half = (RECORDS - made) / 2;
  await measure('A new person', half, () => create(half, 'Thing', person), { isSmall: true });
  await measure('A new parcel', half, () => create(half, 'Parcel', parcel), { isSmall: true });
  const total = made;
  const edits = [...last].filter((_, index) => index % Math.ceil(last.size / (2 * PAGE)) === 0);
  const edit = async () => {
    for (const [index, [record, version]] of edits.entries()) {
      devices[0].write({ action: 'update', entity: 'Thing', record, parents: [version], data: { household_size: 20 } });
      if ((index + 1) % PAGE === 0 || index === edits.length - 1) await exchange(devices[0]);
    }
  };
  await measure('An edit of one field', edits.length, edit, { isSmall: true });
  await database.query('VACUUM ANALYZE');
  const changes = Object.values<number>(knowing.has).reduce((sum, seq) => sum + seq);
  const download = async () => {
    let [has, received] = [{}, 0];
    while (received < changes) {
      const page = await exchange(devices[1], { has, marks: [], peers: [] });
      [has, received] = [page.has, received + page.received];
    }
    expect([has, received]).toEqual([knowing.has, changes]);
  };
  await measure('A change that is sent to a device', changes, download, { isSmall: true });
  const large = await daily(total);
  line(
    'CPU, large registry to small: idle, and 100',
    large.map((cpu, index) => (cpu / small[index]).toFixed(2)).join(', '),
  );
  line('The CPU of a real laptop’s idle sync', `${count((user + system) / 1000)} ms`);
  line(
    'The hub’s most memory',
    `${count(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024)} MB`,
  );
  line('The database', `${count((await stored()) / 1e6)} MB`);

  const reader = await cluster.connect(database.name);
  const [x, y] = parcel(total - 1000).bounds.coordinates[0][0];
  const window = `ST_MakeEnvelope(${x - 1000}, ${y - 1000}, ${x + 1000}, ${y}, 32737)`;
  for (const [name, query] of Object.entries({
    'The parcels in 2 km²': `SELECT count(DISTINCT parcel::text) FROM fieldstone.test_parcel AS parcel WHERE bounds && ${window}`,
    'The people’s mean income, by village': `SELECT sum(people) AS count FROM
      (SELECT count(*) AS people, avg(income) AS mean FROM fieldstone.test_thing GROUP BY village_label) AS villages WHERE mean > 0`,
  })) {
    await reader.query(query);
    const [cpu, start] = [cpuMs(cluster.pid), performance.now()];
    const { rows } = await reader.query(query);
    line(
      name,
      `${count(Number(rows[0].count))} rows in ${count(performance.now() - start)} ms, ${count(cpuMs(cluster.pid) - cpu)} ms of CPU`,
    );
  }
  await reader.end();
  const purge = async () => {
    devices[0].write({ action: 'purge', record: null, data: { erasures: [{ entity: 'Thing', keys: ['phone'] }] } });
    await exchange(devices[0]);
  };
  await measure('A purge of one field, for each person', made - half, purge, { isSmall: true });
  expect(await database.values('SELECT count(phone)::integer FROM fieldstone.test_thing')).toEqual([0]);
  expect(await database.values('SELECT count(*)::integer FROM fieldstone_hub.records')).toEqual([made]);
});
