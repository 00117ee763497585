import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { PROGRAM } from '../support/program';
import { startServer } from '../support/rest-server';

const profileWith = (sizeType) => ({
  format: 'fieldstone-profile',
  formatVersion: 1,
  key: 'Land',
  label: 'Land',
  entities: [
    {
      key: 'Plot',
      label: 'Plot',
      fields: [
        { key: 'name', type: 'text', label: 'Name', required: true, unique: true },
        { key: 'code', type: 'code', label: 'Code', parts: [{ kind: 'serial' }] },
        { key: 'note', type: 'long_text', label: 'Note' },
        { key: 'scan', type: 'file', label: 'Scan' },
        { key: 'visits', type: 'children', label: 'Visits', entity: 'Visit' },
      ],
    },
    { key: 'Visit', label: 'Visit', fields: [{ key: 'by', type: 'text', label: 'By' }] },
    { key: 'Tree', label: 'Tree', fields: [{ key: 'name', type: 'text', label: 'Name' }] },
    { key: 'Well', label: 'Well', fields: [{ key: 'size', type: sizeType, label: 'Size' }] },
  ],
});

/** A workspace that only real processes work on, with a ledger of every save that they have acknowledged. */
export class Registry {
  /** By a plot's name, the notes that it may hold: the last that was acknowledged, and any sent since. */
  readonly ledger = new Map<string, string[]>();
  readonly env;
  token;
  server;

  constructor(
    readonly home: string,
    readonly folder: string,
  ) {
    this.env = { FIELDSTONE_HOME: join(home, 'user'), FIELDSTONE_WORKSPACE: folder };
  }

  /** Starts a command. `ended` gives its outcome, with a `signal` if it was killed. */
  start(args: string[], env = {}) {
    const child = spawn(process.execPath, [PROGRAM, ...args], { env: { ...process.env, ...this.env, ...env } });
    let [stdout, stderr] = ['', ''];
    child.stdout.on('data', (chunk) => (stdout += chunk));
    child.stderr.on('data', (chunk) => (stderr += chunk));
    return { child, ended: once(child, 'close').then(([status, signal]) => ({ status, signal, stdout, stderr })) };
  }

  run(...args: string[]) {
    return this.start(args).ended;
  }

  async succeed(...args: string[]) {
    const { status, stdout, stderr } = await this.run(...args);
    expect(status, `${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  file(name: string, content: string) {
    writeFileSync(join(this.home, name), content);
    return join(this.home, name);
  }

  profileFile(sizeType = 'integer') {
    return this.file('profile.json', JSON.stringify(profileWith(sizeType)));
  }

  async create() {
    await this.succeed('init');
    await this.succeed('profile', 'import', this.profileFile());
    this.token = (await this.succeed('token', 'create', '--role', 'admin')).trim();
  }

  /** A second laptop of the same registry. */
  async enrol() {
    const other = new Registry(this.home, join(this.home, 'disk', 'Second'));
    const [invitation, secret] = [join(this.home, 'invitation'), { FIELDSTONE_PASSPHRASE: 'sample words for a test' }];
    await this.start(['sync', 'invite', invitation, '--device', 'Second'], secret).ended;
    expect(await other.start(['sync', 'join', invitation], secret).ended).toMatchObject({ status: 0 });
    return other;
  }

  async serve(env = {}) {
    this.server = await startServer({ ...this.env, ...env });
  }

  async request(method: string, path: string, body = undefined) {
    const isFile = body instanceof Uint8Array;
    const response = await fetch(`${this.server.address}/api/v1/profiles/Land/entities/Plot/${path}`, {
      method,
      headers: {
        authorization: `Bearer ${this.token}`,
        ...(body && { 'content-type': isFile ? 'application/octet-stream' : 'application/json' }),
      },
      body: isFile ? body : body && JSON.stringify(body),
    });
    return { status: response.status, ...(await response.json()) };
  }

  /** Creates or changes a plot and its child record, and enters it in the ledger. */
  async save(name: string, note: string, scan: Uint8Array = undefined) {
    const upload = scan && (await this.request('POST', 'files?name=scan.bin', scan));
    if (upload?.error) return upload;
    this.ledger.get(name)?.push(note);
    const values = { note, visits: [{ by: note.slice(0, 20) }], ...(upload && { scan: [upload.data] }) };
    const reply = await this.request('PUT', `records/by/name/${name}`, { values });
    if (!reply.error) this.ledger.set(name, [note]);
    return reply;
  }

  /** Reads stored JSON without the program. */
  private query(source: string, ...values: string[]) {
    const sqlite = new Sqlite(join(this.folder, 'fieldstone.db'), { fileMustExist: true });
    const rows = sqlite.prepare(source).pluck().all(values);
    sqlite.close();
    return rows.map((text) => JSON.parse(text));
  }

  device() {
    return this.query("SELECT value FROM properties WHERE key = 'device'")[0];
  }

  typeOfSize() {
    return this.query('SELECT definition FROM profiles')[0].entities.at(-1).fields[0].type;
  }

  /** An entity's values, oldest first. */
  stored(entity: string) {
    const query = `SELECT data FROM records JOIN entities ON entities.num = entity
      WHERE key = ? AND NOT deleted ORDER BY records.num`;
    return this.query(query, entity);
  }

  /** What must hold after any fault. */
  async expectSound() {
    expect(JSON.parse(await this.succeed('verify', '--json'))).toMatchObject({ ok: true, warnings: [] });
    const plots = this.stored('Plot');
    const notes = new Map(plots.map(({ name, note }) => [name, note]));
    expect([...this.ledger].filter(([name, possible]) => !possible.includes(notes.get(name)))).toEqual([]);
    expect(new Set(plots.map(({ code }) => code)).size).toBe(plots.length);
    // A record and its child are saved together or not at all.
    const visits = plots.flatMap(({ note, visits: rows }) => (rows ? note.slice(0, 20) : []));
    expect(
      this.stored('Visit')
        .map(({ by }) => by)
        .toSorted(),
    ).toEqual(visits.toSorted());
  }
}

/** It has no workspace until `create`. That lies in `disk/`, on which a test may mount a disk first. */
export const test = base.extend<{ registry: Registry }>({
  registry: async ({}, use) => {
    const home = mkdtempSync(join(tmpdir(), 'fieldstone-faults-'));
    mkdirSync(join(home, 'disk'));
    const registry = new Registry(home, join(home, 'disk', 'Land'));
    await use(registry);
    await registry.server?.stop('SIGKILL');
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  },
});
