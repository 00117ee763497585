import { execFileSync } from 'node:child_process';
import { createServer, request } from 'node:http';
import { pipeline } from 'node:stream';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { inCheckout } from '../../scripts/checkout.js';
import { syncWith } from '../sync/sync-with';
import { ACTING, fleet } from '../sync/testing/fleet';
import { entityOf, field } from '../testing/registry';
import { hasPostgres, PASSWORD, useCluster } from './testing/cluster';
import { HubDatabase, hubProcess } from './testing/running-hub';

const DEVICES = 20;
const EACH = 2;
const DEFINITION = {
  fields: [field('name'), field('scan', 'file'), field('rows', 'children', { entity: 'Row' })],
  entities: [entityOf('Row', [field('note')])],
};

/** Hands requests to the addresses in turn, as a load balancer does. */
async function balancer(addresses) {
  let turn = 0;
  const server = createServer((asked, response) => {
    const { url, method, headers } = asked;
    const onward = request(
      addresses[(turn += 1) % addresses.length] + url,
      { method, headers, agent: false },
      (answer) => pipeline(answer, response.writeHead(answer.statusCode, answer.headers), () => {}),
    );
    asked.pipe(onward).on('error', () => response.destroy());
  });
  server.keepAliveTimeout = 0;
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${(server.address() as { port: number }).port}`;
}

describe.skipIf(!hasPostgres)('fieldstone hub', () => {
  const cluster = useCluster();
  // It builds only if the sources have changed.
  beforeAll(() => void execFileSync(process.execPath, [inCheckout('scripts', 'build.js')]), 300_000);

  it(
    'loses and repeats nothing when 20 devices sync with two hubs at once, and one is killed',
    { timeout: 240_000 },
    async () => {
      const database = new HubDatabase(cluster, await cluster.newDatabase());
      const [doomed, lasting] = await Promise.all([
        hubProcess(['--database', `${database.url}?application_name=doomed`]),
        hubProcess([], { FIELDSTONE_DATABASE: database.url }),
      ]);
      const laptops = await fleet(DEFINITION, []);
      const shared = await laptops[0].submit({ name: 'Shared' });
      while (laptops.length < DEVICES) laptops.push(await laptops[0].enrol(`Laptop ${laptops.length}`));
      const addresses = [doomed.address, lasting.address];
      const address = await balancer(addresses);
      const sync = ({ workspace }, changes = 20_000) =>
        syncWith(workspace, address, {
          ...ACTING,
          enrolHub: true,
          limit: { changes, bytes: 2 ** 20 },
          retryAfter: [0, 0, 0],
        });
      await sync(laptops[0]);
      for (const [index, laptop] of laptops.entries()) {
        const scan = [{ hash: await laptop.workspace.files.add(Buffer.from(`Scan ${index}`)), name: 'scan', size: 7 }];
        for (let count = 0; count < EACH; count += 1)
          await laptop.submit({ name: `Plot ${index}/${count}`, scan, rows: [{ note: 'One' }] });
        await laptop.edit(shared.id, { name: `Named by ${index}` });
      }

      // The hub is killed with a page half written: its changes are in the log, and it waits to store their records.
      await database.query(`CREATE FUNCTION halt() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF current_setting('application_name') = 'doomed' AND (SELECT count(*) FROM fieldstone_hub.records) > 10 THEN
          PERFORM pg_advisory_xact_lock(1);
        END IF;
        RETURN NULL;
      END $$;
      CREATE TRIGGER halt BEFORE INSERT ON fieldstone_hub.records EXECUTE FUNCTION halt()`);
      const gate = await cluster.connect(database.name);
      await gate.query('SELECT pg_advisory_lock(1)');
      const kill = async () => {
        const halted = async () =>
          (await gate.query("SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted")).rowCount;
        await expect.poll(halted, { timeout: 120_000 }).toBe(1);
        addresses.shift();
        await doomed.stop('SIGKILL');
      };
      await Promise.all([kill().finally(() => gate.end()), ...laptops.map((laptop) => sync(laptop, 4))]);
      await Promise.all(laptops.map((laptop) => sync(laptop)));

      const expected = laptops[0].data();
      for (const laptop of laptops) expect(laptop.data()).toEqual(expected);
      expect(expected.records).toHaveLength(DEVICES * EACH * 2 + 1);
      expect(expected.conflicts.map(({ values }) => values.length)).toEqual([DEVICES]);
      const hashes = await database.values('SELECT hash FROM fieldstone_hub.attachments');
      for (const { workspace } of laptops)
        expect(hashes.filter((hash) => workspace.files.has(hash))).toHaveLength(DEVICES);
      await database.expectSameAs(laptops[0]);
      expect(await lasting.stop()).toBe(0);
      expect(doomed.output() + lasting.output()).not.toContain(PASSWORD);
    },
  );

  it('ends with a reason, and without the password, when it cannot start', async () => {
    const url = cluster.url('absent');
    const cases = [
      [['--database', url], 1, 'There is no such database'],
      [['--database', url, `--databse=${url}`], 2, 'unknown option'],
      [['--database', url, '--registry', 'ours'], 2, 'Give the 32 letters and digits'],
    ] as const;
    for (const [args, status, reason] of cases) {
      const { ended, output } = await hubProcess(args);
      expect([await ended, output()]).toEqual([status, expect.stringContaining(reason)]);
      expect(output()).not.toContain(PASSWORD);
    }
  });
});
