import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { designerOf, fieldTarget, retire } from '../design/testing/designer';
import { certify } from '../devices/certificates';
import { Keys, newSeed } from '../devices/keys';
import { UNWATCHED } from '../jobs/watch';
import { publishExtensions, revokeDevice } from '../sync/device-admin';
import { Link } from '../sync/link';
import { lockFor, Outgoing } from '../sync/outgoing';
import { PACKET_TYPE, ROUTES } from '../sync/protocol';
import { syncStatus } from '../sync/status';
import { fleet, Laptop } from '../sync/testing/fleet';
import { entityOf, extension, field, lookup, ORIGIN, temporaryFolder } from '../testing/registry';
import { Workspace } from '../workspace/workspace';
import { Hub } from './hub';
import { hasPostgres, PASSWORD, useCluster } from './testing/cluster';
import { RunningHub } from './testing/running-hub';

const FIELDS = [field('name'), field('holder'), field('rows', 'children', { entity: 'Row' })];
const PLOTS = {
  fields: FIELDS,
  entities: [
    entityOf('Row', [field('note'), field('parts', 'children', { entity: 'Part' })]),
    entityOf('Part', [field('note')]),
  ],
};
const WITH_SCANS = { ...PLOTS, fields: [...FIELDS, field('scan', 'file')] };
const ROWS = [{ note: 'One', parts: [{ note: 'Inner' }] }, { note: 'Two' }];
const SMALL = { changes: 3, bytes: 2 ** 20 };

const linkTo = (hub) => new Link(hub.address, () => {});

async function scanOn({ workspace }, size = 1000) {
  return [{ hash: await workspace.files.add(randomBytes(size)), name: 'scan.jpg', size }];
}

/** A page of what follows `since`, sealed for the hub. */
async function pageFor(hub, { workspace }, since) {
  const lock = lockFor((await linkTo(hub).hello()).chain);
  return buffer(new Outgoing(workspace, { lock, since, watch: UNWATCHED }).bytes());
}

describe.skipIf(!hasPostgres)('a hub', () => {
  const cluster = useCluster();

  it('passes on edits, conflicts, rows and deletions in small pages, and shows what the laptops show', async () => {
    const hub = await RunningHub.on(cluster, { limit: SMALL });
    const [a, b, c] = await fleet(PLOTS, ['Second', 'Third']);
    const ids = [];
    for (const name of ['Edited', 'Contested', 'Deleted']) ids.push((await a.submit({ name, rows: ROWS })).id);
    await hub.sync(a, { limit: SMALL });
    await hub.meet(a, b, c);
    await a.edit(ids[0], { holder: 'Amina', rows: a.whole(ids[0]).rows.slice(1) });
    await b.edit(ids[0], { holder: 'Baraka', rows: [...b.whole(ids[0]).rows, { id: null, values: { note: 'New' } }] });
    await b.delete(ids.slice(1));
    await c.edit(ids[1], { holder: 'Chausiku' });
    await hub.meet(a, b, c);
    await hub.expectSameAs(c);
    expect(await hub.values('SELECT name FROM fieldstone.test_thing WHERE _in_conflict ORDER BY 1')).toEqual([
      'Contested',
      'Edited',
    ]);
    for (const conflict of a.conflicts()) await a.resolve(conflict, conflict.values[1].value);
    await hub.meet(a, b, c);
    await hub.expectSameAs(b);
    expect(await hub.values('SELECT name FROM fieldstone.test_thing WHERE _in_conflict')).toEqual([]);
    await hub.sync(a);
    expect(syncStatus(a.workspace).others).toMatchObject(
      ['Hub', 'Second', 'Third'].map((name) => ({ name, unsent: 0 })),
    );
    expect(hub.reports).toEqual([`The registry ${a.workspace.device.registry} has enrolled this hub.`]);
  });

  it('ends a page only where a record is whole', async () => {
    const hub = await RunningHub.on(cluster, { limit: { ...SMALL, changes: 1 } });
    const [a, b] = await fleet(PLOTS);
    await hub.meet(a, b);
    for (const name of ['One', 'Two']) await a.submit({ name, rows: ROWS });
    await hub.sync(a);
    const seen = new Set();
    await hub.sync(b, { watch: () => seen.add(`${b.list().length} ${b.list({}, 'Row').length}`) });
    expect([...seen]).toEqual(['0 0', '1 2', '2 4']);
  });

  it('takes each change once from pages that come early, twice and at the same time', async () => {
    const hub = await RunningHub.on(cluster);
    const [a, b] = await fleet(WITH_SCANS);
    await hub.meet(a, b);
    const start = a.workspace.changes.vector();
    const { id } = await a.submit({ name: 'First', rows: ROWS });
    const [first, between] = [await pageFor(hub, a, start), a.workspace.changes.vector()];
    await b.take(await a.file());
    await b.edit(id, { name: 'Second', scan: await scanOn(b) });
    const second = await pageFor(hub, b, between);
    await linkTo(hub).exchange(second);
    expect(
      await hub.values('SELECT id FROM fieldstone_hub.records UNION SELECT hash FROM fieldstone_hub.attachments'),
    ).toEqual([]);
    await Promise.all([first, first, first].map((page) => linkTo(hub).exchange(page)));
    await Promise.all([second, first, second].map((page) => linkTo(hub).exchange(page)));
    await hub.expectSameAs(b);
  });

  it('passes on each attachment once, and the published extensions', async () => {
    const hub = await RunningHub.on(cluster);
    const [a, b] = await fleet(WITH_SCANS);
    const scan = await scanOn(a, 1_500_000);
    const { id } = await a.submit({ name: 'Plot', scan });
    a.writeFile('rules.ts', extension(''));
    await publishExtensions(a.workspace, ORIGIN);
    await hub.sync(a);
    expect((await hub.sync(b)).received).toMatchObject({ attachments: 2, extensions: ['rules.ts'] });
    expect(b.workspace.files.readNow(scan[0].hash).equals(a.workspace.files.readNow(scan[0].hash))).toBe(true);
    expect(readFileSync(join(b.folder, 'extensions', 'rules.ts'), 'utf8')).toBe(extension(''));
    await a.edit(id, { scan: [...scan, ...(await scanOn(a))] });
    await hub.sync(a);
    const answer = await linkTo(hub).exchange(await pageFor(hub, b, b.workspace.changes.vector()));
    expect(answer.length).toBeLessThan(10_000);
    expect((await hub.sync(b)).received).toMatchObject({ updated: 1, attachments: 1 });
  });

  it.skipIf(process.platform !== 'linux')('keeps no file of an answer whose link breaks', async () => {
    const hub = await RunningHub.on(cluster);
    const [a, b] = await fleet(WITH_SCANS);
    await a.submit({ scan: await scanOn(a, 4_000_000) });
    await hub.sync(a);
    const openFiles = () => spawnSync('ls', ['-l', `/proc/${process.pid}/fd`], { encoding: 'utf8' }).stdout;
    const asking = request(hub.address + ROUTES.exchange, { method: 'POST', headers: { 'content-type': PACKET_TYPE } });
    const [answer] = await once(asking.end(await pageFor(hub, b, {})), 'response');
    answer.destroy();
    expect(answer.statusCode).toBe(200);
    await expect.poll(openFiles, { timeout: 30_000 }).not.toContain('fieldstone-hub-');
  });

  it.each(['before', 'after'])('erases what is purged, also from changes that arrive %s the purge', async (when) => {
    const hub = await RunningHub.on(cluster);
    const fields = [...WITH_SCANS.fields, field('uses', 'multi_choice', { lookup: 'uses' }), field('deed', 'file')];
    const entities = [...PLOTS.entities, entityOf('Visit', [field('note')])];
    const [a, b, c] = await fleet({ fields, entities, lookups: [lookup('uses', 'farm', 'zebra')] }, [
      'Second',
      'Third',
    ]);
    const deed = await scanOn(a);
    const scan = [...deed, ...(await scanOn(a))];
    const { id } = await a.submit({ name: 'Plot', holder: 'zebra1', rows: [{ note: 'zebra2' }], scan, deed });
    await a.submit({ note: 'zebra3' }, { entity: 'Visit' });
    await hub.meet(a, b);
    await b.edit(id, { name: 'Plot 1', holder: 'zebra4', uses: ['farm', 'zebra'], scan: await scanOn(b) });
    await b.submit({ note: 'zebra5' }, { entity: 'Visit' });
    const unknowing = await pageFor(hub, b, a.workspace.changes.vector());
    if (when === 'before') await linkTo(hub).exchange(unknowing);
    const others = [
      { kind: 'entity', entity: 'Visit' },
      { kind: 'option', lookup: 'uses', code: 'zebra' },
    ];
    for (const target of [...['holder', 'rows', 'scan'].map(fieldTarget), ...others]) {
      await designerOf(a).publish(retire(target));
      await designerOf(a).run('purge', { target });
    }
    await hub.sync(a);
    await linkTo(hub).exchange(unknowing);
    const texts = `SELECT data FROM fieldstone_hub.changes WHERE record IS NOT NULL
      UNION ALL SELECT data::text FROM fieldstone_hub.records`;
    expect((await hub.values(texts)).join()).not.toContain('zebra');
    expect(await hub.values('SELECT hash FROM fieldstone_hub.attachments')).toEqual([deed[0].hash]);
    expect(await hub.values("SELECT to_regclass('fieldstone.test_visit')")).toEqual([null]);

    await designerOf(a).publish((profile) => (profile.entities[0].fields.push(field('holder')), profile));
    await hub.meet(a, b, c);
    await c.edit(id, { holder: 'Entered since' });
    await hub.meet(a, b, c);
    expect(a.whole(id)).toEqual({ name: 'Plot 1', holder: 'Entered since', uses: ['farm'], deed });
    await hub.expectSameAs(a);
  });

  it('keeps a file that is attached again in the page that purges it', async () => {
    const hub = await RunningHub.on(cluster);
    const [a] = await fleet({ fields: [field('scan', 'file'), field('deed', 'file')] }, []);
    const attach = async () => [{ hash: await a.workspace.files.add(Buffer.from('Deed')), name: 'deed', size: 4 }];
    const { id } = await a.submit({ scan: await attach() });
    await hub.sync(a);
    await designerOf(a).publish(retire(fieldTarget('scan')));
    await designerOf(a).run('purge', { target: fieldTarget('scan') });
    await a.edit(id, { deed: await attach() });
    await hub.sync(a);
    expect(await hub.values('SELECT content FROM fieldstone_hub.attachments')).toEqual([Buffer.from('Deed')]);
  });

  it('sends a purged file again that was put in another field without knowing of the purge', async () => {
    const hub = await RunningHub.on(cluster);
    const [a, b] = await fleet({ fields: [field('scan', 'file'), field('deed', 'file')] });
    const scan = await scanOn(a);
    const { id } = await a.submit({ scan });
    for (const laptop of [a, b]) await hub.sync(laptop);
    await designerOf(a).publish(retire(fieldTarget('scan')));
    await designerOf(a).run('purge', { target: fieldTarget('scan') });
    await b.edit(id, { deed: scan });
    for (const laptop of [b, a]) await hub.sync(laptop);
    expect(a.workspace.files.readNow(scan[0].hash)).toHaveLength(1000);
  });

  it('refuses a change that no laptop could take from it', async () => {
    const hub = await RunningHub.on(cluster);
    const [a] = await fleet(PLOTS, []);
    await hub.sync(a);
    const before = await hub.values('SELECT count(*) FROM fieldstone_hub.changes');
    a.workspace.changes.append({ action: 'profile', profile: 'Odd', parents: [], data: { entities: 7 } }, ORIGIN);
    await expect(hub.sync(a)).rejects.toThrow('that this Fieldstone cannot read');
    expect(await hub.values('SELECT count(*) FROM fieldstone_hub.changes')).toEqual(before);
  });

  it('refuses a revoked device, and whoever it vouches for afterwards', async () => {
    const hub = await RunningHub.on(cluster);
    const [a, b] = await fleet(PLOTS);
    await b.submit({ name: 'Before' });
    await hub.meet(b, a);
    revokeDevice(a.workspace, 'Second', ORIGIN);
    await hub.sync(a);
    await b.submit({ name: 'After' });
    for (const laptop of [b, await b.enrol('Accomplice')])
      await expect(hub.sync(laptop)).rejects.toThrow('is from a device that has been revoked');
    await hub.sync(a);
    expect(await hub.values('SELECT name FROM fieldstone.test_thing')).toEqual(['Before']);
  });

  it('refuses a second history of a device, which then carries on as a new one and loses nothing', async () => {
    const hub = await RunningHub.on(cluster);
    const [a, b] = await fleet(PLOTS);
    await hub.meet(a, b);
    const [old, start] = [join(temporaryFolder(), 'old.db'), b.workspace.changes.vector()];
    await b.workspace.database.$client.backup(old);
    await b.submit({ name: 'Sent' });
    await hub.sync(b);
    await b.workspace.close();
    copyFileSync(old, join(b.folder, 'fieldstone.db'));
    rmSync(join(b.folder, '.sequence'));
    b.workspace = Workspace.open(b.folder);
    for (const name of ['Since', 'Later']) {
      await b.submit({ name });
      await expect(linkTo(hub).exchange(await pageFor(hub, b, start))).rejects.toThrow('Second was put back');
    }
    await hub.meet(b, a);
    expect(await hub.values('SELECT name FROM fieldstone.test_thing ORDER BY 1')).toEqual(['Later', 'Sent', 'Since']);
    await hub.expectSameAs(a);
  });

  it('belongs to the registry that it is kept for, and refuses strangers and altered pages', async () => {
    const [[a], stranger] = [await fleet(WITH_SCANS, []), new Laptop(WITH_SCANS)];
    const { registry } = a.workspace.device;
    const hub = await RunningHub.on(cluster, { registry });
    await hub.start();
    await expect(hub.sync(stranger)).rejects.toThrow('This hub is kept for another registry');
    const { chain } = a.workspace.device.identity;
    const forged = [...chain, certify(new Keys(newSeed()), (await linkTo(hub).hello()).keys, false)];
    for (const wrong of [chain, forged, 'text'])
      await expect(linkTo(hub).hello({ chain: wrong as never })).rejects.toThrow('no certificate for this hub');
    await expect(linkTo(hub).exchange(Buffer.from('early'))).rejects.toThrow('belongs to no registry yet');
    await hub.sync(a);

    await stranger.submit({ scan: await scanOn(stranger, 3_000_000) });
    await expect(linkTo(hub).exchange(await pageFor(hub, stranger, {}))).rejects.toThrow('is from another registry');
    await a.submit({ name: 'Altered' });
    const page = await pageFor(hub, a, {});
    page[page.length - 100] ^= 1;
    await expect(linkTo(hub).exchange(page)).rejects.toThrow('is damaged, or has been altered');
    await expect(linkTo(hub).exchange(readFileSync(await a.file()))).rejects.toThrow('is not sealed for this hub');
    expect(await hub.values('SELECT id FROM fieldstone_hub.records')).toEqual([]);
    await expect(hub.start({ registry: '0'.repeat(32) })).rejects.toThrow(`belongs to the registry ${registry}`);
  });

  it('gets from the devices what a restored backup lacks', async () => {
    const hub = await RunningHub.on(cluster);
    const [a, b] = await fleet({ fields: [field('name'), field('at', 'geometry', { shape: 'point', srid: 4326 })] });
    await a.submit({ name: 'Before', at: 'POINT (36 -1)' });
    await hub.meet(a, b);
    await cluster.run('pg_dump', '-Fc', '-f', 'hub.dump', hub.name);
    await b.submit({ name: 'After' });
    await hub.meet(a, b);
    await cluster.run('pg_restore', '--exit-on-error', '-d', await cluster.spatialDatabase(), 'hub.dump');
    await hub.sync(a, { enrolHub: false });
    expect(await hub.query('SELECT name, ST_X(at) AS x FROM fieldstone.test_thing ORDER BY 1')).toEqual([
      { name: 'After', x: null },
      { name: 'Before', x: 36 },
    ]);
  });

  it('outlives its database, and the device tries again', async () => {
    const hub = await RunningHub.on(cluster);
    const [a] = await fleet(PLOTS, []);
    await hub.sync(a);
    await a.submit({ name: 'Plot' });
    const blocker = await cluster.connect(hub.name);
    await blocker.on('error', () => {}).query('BEGIN; LOCK fieldstone_hub.records IN SHARE MODE');
    const syncing = hub.sync(a, { retryAfter: Array(500).fill(100) });
    await expect
      .poll(() => hub.values('SELECT pid FROM pg_locks WHERE NOT granted'), { timeout: 30_000 })
      .toHaveLength(1);
    await hub.query('SELECT pg_terminate_backend(pid, 30000) FROM pg_locks WHERE NOT granted');
    await cluster.stop();
    const refusal = await linkTo(hub)
      .hello()
      .catch((error) => error);
    await cluster.start();
    expect(refusal.message).toBe(`${hub.address} answered: The hub cannot use its database just now. Try again later.`);
    await syncing;
    await hub.expectSameAs(a);
    expect(hub.reports.join()).toContain('The connection was lost');
  });

  it('makes its schema once when several start together, and refuses a newer one', async () => {
    const database = await cluster.newDatabase();
    const open = () => Hub.open(cluster.url(database, 'postgres'), { report: expect.unreachable });
    const hubs = await Promise.all([open(), open(), open()]);
    const hellos = await Promise.all(hubs.map((hub) => hub.hello()));
    expect(hellos).toEqual([hellos[0], hellos[0], hellos[0]]);
    expect(await hubs[0].describe()).toMatchObject({ hasPostgis: true, isEnrolled: false });
    await cluster.query(database, 'UPDATE fieldstone_hub.hub SET version = 99');
    for (const use of [open, () => hubs[0].hello()]) await expect(use()).rejects.toThrow('its schema has version 99');
    await Promise.all(hubs.map((hub) => hub.close()));
  });

  it('says why a database cannot be used, without the password', async () => {
    const latin = await cluster.newDatabase("TEMPLATE template0 ENCODING 'LATIN1'");
    const standby = await cluster.newDatabase();
    await cluster.query('postgres', `ALTER DATABASE ${standby} SET default_transaction_read_only = on`);
    for (const [url, reason] of [
      [cluster.url('absent'), 'There is no such database'],
      [cluster.url('postgres'), 'The user lacks a right'],
      [cluster.url('postgres', `hub:${PASSWORD}2`), 'did not let the user in'],
      [cluster.url('postgres', 'hub'), 'did not let the user in'],
      [cluster.url('postgres').replace(':5432', ':5433'), 'PostgreSQL is not running there'],
      [cluster.url(latin), 'has the encoding LATIN1'],
      [cluster.url(standby), 'It is read-only'],
      [cluster.url('postgres').replace('postgres:', 'mysql:'), 'Give one such as postgres://'],
      [cluster.url('postgres').replace(':5432', ':port'), 'Give one such as postgres://'],
      [cluster.url('postgres', `hub:12/${PASSWORD}`), 'write / as %2F'],
      [`${cluster.url('postgres')}?sslrootcert=${cluster.folder}/absent.pem`, 'A file that it names cannot be opened'],
    ]) {
      const { message } = await Hub.open(url, { report: expect.unreachable }).catch((error) => error);
      expect(message).toContain(reason);
      expect(message).not.toContain(PASSWORD);
    }
  });
});
