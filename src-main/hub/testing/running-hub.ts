import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { PROGRAM } from '../../../e2e/support/program';
import { serveHub } from '../../hosts/http/hub-server';
import { syncWith } from '../../sync/sync-with';
import { ACTING } from '../../sync/testing/fleet';
import { Hub } from '../hub';

/** A hub's database, as its owner or a reporting tool reads it. */
export class HubDatabase {
  constructor(
    readonly cluster,
    readonly name,
  ) {}

  get url() {
    return this.cluster.url(this.name);
  }

  query(statement, user = undefined) {
    return this.cluster.query(this.name, statement, user);
  }

  async values(statement, user = undefined) {
    return (await this.query(statement, user)).map((row) => Object.values(row)[0]);
  }

  /** The log is the laptop's, and each entity's view has its records. Their fields must be texts or lists of them. */
  async expectSameAs({ workspace }) {
    const sqlite = workspace.database.$client;
    const log = 'SELECT device, seq, action, record, parents, data, extra FROM';
    const comparable = ({ seq, data, extra, ...rest }) => ({
      ...rest,
      seq: Number(seq),
      data: JSON.parse(data),
      extra: JSON.parse(extra),
    });
    const kept = await this.query(`${log} fieldstone_hub.changes ORDER BY device, seq`);
    expect(kept.map(comparable)).toEqual(sqlite.prepare(`${log} changes ORDER BY device, seq`).all().map(comparable));
    const stored = `SELECT id, parent, data, updated_at, id IN (SELECT subject FROM conflicts) AS contested
      FROM records WHERE entity = ? AND deleted = 0 ORDER BY id`;
    for (const { num, key, entity } of workspace.profiles.allModels()) {
      const rows = await this.query(`SELECT * FROM fieldstone.test_${key} ORDER BY id`);
      const expected = sqlite
        .prepare(stored)
        .all(num)
        .map(({ id, parent, data, updated_at, contested }) => ({
          ...Object.fromEntries(entity.fields.map((field) => [field.key, JSON.parse(data)[field.key] ?? null])),
          ogc_fid: expect.any(String),
          id,
          _parent: parent,
          _updated_at: new Date(updated_at),
          _in_conflict: contested === 1,
          _keys: null,
          _unfit: null,
        }));
      expect(rows).toEqual(expected);
    }
  }
}

/** A hub in this process, on an empty database. */
export class RunningHub extends HubDatabase {
  address = '';
  reports = [];
  stop = async () => {};

  static async on(cluster, { hasPostgis = true, ...options } = {}) {
    const running = new RunningHub(cluster, await (hasPostgis ? cluster.spatialDatabase() : cluster.newDatabase()));
    onTestFinished(() => running.stop());
    await running.start(options);
    return running;
  }

  async start(options = {}) {
    await this.stop();
    const report = (message) => void this.reports.push(message);
    const hub = await Hub.open(this.url, { ...options, report });
    const server = await serveHub(hub, { host: '127.0.0.1', port: 0, tlsCert: '', tlsKey: '', report });
    this.address = server.address;
    this.stop = async () => {
      this.stop = async () => {};
      await server.close();
      await hub.close();
    };
  }

  sync({ workspace }, options = {}) {
    return syncWith(workspace, this.address, { ...ACTING, enrolHub: true, retryAfter: [], ...options });
  }

  /** Until each has all that the others have. */
  async meet(...laptops) {
    const has = (laptop) => JSON.stringify(laptop.workspace.changes.vector());
    do for (const laptop of laptops) await this.sync(laptop);
    while (laptops.some((laptop) => has(laptop) !== has(laptops[0])));
    for (const laptop of laptops) expect(laptop.data()).toEqual(laptops[0].data());
  }
}

/** `fieldstone hub`, as it was last built. Its `address` is undefined if it has ended. */
export async function hubProcess(args, env = {}) {
  const child = spawn(process.execPath, [PROGRAM, 'hub', '--port', '0', ...args], {
    env: { ...process.env, FIELDSTONE_DATABASE: undefined, ...env },
  });
  const ended = once(child, 'close').then(([status]) => status);
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), ended);
  onTestFinished(async () => void (await stop('SIGKILL')));
  let output = '';
  const address = await new Promise<string | undefined>((resolve) => {
    const read = (chunk) => {
      const found = /The hub is at (\S+)\n/.exec((output += chunk));
      if (found) resolve(found[1]);
    };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', read);
    void ended.then(() => resolve(undefined));
  });
  return { address, pid: child.pid, output: () => output, ended, stop };
}
