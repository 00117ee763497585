import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';

const DEBIAN = '/usr/lib/postgresql';
const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
const PROGRAMS = [...versions.map((each) => join(DEBIAN, each, 'bin')), ...process.env.PATH.split(delimiter)].find(
  (folder) => existsSync(join(folder, 'initdb')),
);

export const hasPostgres = PROGRAMS !== undefined;
export const PASSWORD = 'sample-secret';

/** A PostgreSQL server in a temporary folder, which listens only on a socket there. */
export class Cluster {
  folder = '';
  private server;
  private account = {};
  private databases = 0;
  private spatial;

  constructor(private settings = ['fsync=off', 'full_page_writes=off', 'shared_buffers=32MB']) {}

  get pid() {
    return this.server.pid;
  }

  async create() {
    this.folder = mkdtempSync(join(tmpdir(), 'fieldstone-pg-'));
    // PostgreSQL does not run as root.
    if (process.getuid() === 0) {
      const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres'])));
      chownSync(this.folder, uid, gid);
      this.account = { uid, gid };
    }
    await this.run('initdb', '-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync');
    writeFileSync(join(this.folder, 'data', 'pg_hba.conf'), 'local all hub scram-sha-256\nlocal all all trust\n');
    await this.start();
    await this.query('postgres', `CREATE ROLE hub LOGIN PASSWORD '${PASSWORD}'`);
  }

  /** One of PostgreSQL's programs, aimed at this server. */
  run(program, ...args) {
    const env = { PGHOST: this.folder, PGUSER: 'postgres' };
    return promisify(execFile)(join(PROGRAMS, program), args, { ...this.account, cwd: this.folder, env });
  }

  async start() {
    const settings = ['listen_addresses=', `unix_socket_directories=${this.folder}`, ...this.settings];
    const args = ['-D', 'data', ...settings.flatMap((each) => ['-c', each])];
    this.server = spawn(join(PROGRAMS, 'postgres'), args, { ...this.account, cwd: this.folder, env: {} });
    let log = '';
    await new Promise((resolve, reject) => {
      this.server.stderr.on('data', (chunk) => (log += chunk).includes('ready to accept connections') && resolve(0));
      this.server.on('exit', () => reject(new Error(`PostgreSQL ended:\n${log}`)));
    });
    this.server.stderr.removeAllListeners('data').resume();
  }

  /** It breaks off every connection. */
  async stop() {
    if (this.server?.kill('SIGINT')) await once(this.server, 'exit');
  }

  async remove() {
    await this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  url(database, user = `hub:${PASSWORD}`) {
    return `postgres://${user}@${encodeURIComponent(this.folder)}:5432/${database}`;
  }

  /** It belongs to the user `hub`, who is no superuser. */
  async newDatabase(options = '') {
    const name = `registry${(this.databases += 1)}`;
    await this.query('postgres', `CREATE DATABASE ${name} OWNER hub ${options}`);
    return name;
  }

  /** One with PostGIS. That takes a second to install, so each call empties the same one. */
  async spatialDatabase() {
    this.spatial ??= await this.newDatabase();
    await this.query(
      this.spatial,
      'DROP SCHEMA IF EXISTS fieldstone, fieldstone_hub CASCADE; CREATE EXTENSION IF NOT EXISTS postgis',
    );
    return this.spatial;
  }

  async connect(database, user = 'postgres') {
    const client = new pg.Client(this.url(database, user));
    await client.connect();
    return client;
  }

  async query(database, statement, user = 'postgres') {
    const client = await this.connect(database, user);
    const result = await client.query(statement).finally(() => client.end());
    return [result].flat().at(-1).rows;
  }
}

/** One for the tests around the call. */
export function useCluster(settings = undefined) {
  const cluster = new Cluster(settings);
  beforeAll(() => cluster.create(), 120_000);
  afterAll(() => cluster.remove(), 60_000);
  return cluster;
}
