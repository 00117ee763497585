import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { get } from 'node:https';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEFAULT_SERVER } from '../../../src-shared/operations/serving';
import { FOUNDER, Office } from '../../operations/testing/office';
import { temporaryFolder } from '../../testing/registry';
import { Application } from '../../workspace/application';
import { BODY_LIMITS, RATE_LIMITS } from './limits';
import { tlsOf } from './listening';
import { serveWorkspace } from './shared-server';
import { Client, served, THING, THINGS } from './testing/served';

describe('the server', () => {
  it('answers only to its own names', async () => {
    const { api, office } = await served(undefined, { allowHost: ['office.test'] });
    const { admin } = await office.founder();
    await admin.call('security.set', { address: 'https://records.example.org' });
    const status = async (headers, path = THINGS) => (await api.with(headers).get(path)).status;
    for (const host of ['localhost:1', 'office.test', 'records.example.org']) expect(await status({ host })).toBe(200);
    expect(await status({ origin: 'https://records.example.org' })).toBe(200);
    for (const path of [THINGS, '/', '/api/docs', '/app/events'])
      expect(await status({ host: 'rebound.example', origin: 'http://rebound.example' }, path)).toBe(403);
  });

  it('says in JSON what is wrong with an address', async () => {
    const { api } = await served();
    expect(await api.put(`${THINGS}/x`, {})).toMatchObject({ status: 405, headers: { allow: 'GET, PATCH, DELETE' } });
    const paths = [
      '/api/v2',
      '/nothing',
      '/api/v1/profiles/None/entities/Thing/records',
      `${THINGS}/%E0%A4%A`,
      `${THINGS}/x?colour=red`,
    ];
    expect((await Promise.all(paths.map(api.get))).map(({ error }) => error.code)).toEqual([
      'not_found',
      'not_found',
      'not_found',
      'bad_input',
      'bad_input',
    ]);
  });

  it('holds to its limits on size', async () => {
    const { api, stranger, server } = await served();
    expect((await api.get(`${THINGS}/${'a'.repeat(5000)}`)).error.message).toContain('too long');
    const over = (limit) => Buffer.alloc(limit + 1, ' ');
    expect(await api.post(THINGS, over(BODY_LIMITS.json))).toMatchObject({
      status: 413,
      error: { message: expect.stringContaining('4 MB') },
    });
    expect((await api.post(`${THING}/files?name=a`, over(BODY_LIMITS.file))).status).toBe(413);
    expect((await api.post(`${THING}/files?name=a`, over(BODY_LIMITS.file - 1))).status).toBe(201);
    expect((await stranger.post('/api/auth/login', over(BODY_LIMITS.open))).status).toBe(413);
    expect(
      (await stranger.with({ origin: server.address }).post('/app/call/auth.door', over(BODY_LIMITS.open))).status,
    ).toBe(401);
  });

  it('limits the rate of each caller apart', async () => {
    const { api, as, stranger } = await served(undefined, { rateLimit: 2 });
    const replies = [await api.get(THINGS), await api.get(THINGS), await api.post(THINGS, { values: { name: 'A' } })];
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 429]);
    expect(Number(replies[2].headers['retry-after'])).toBeGreaterThan(0);
    for (let count = 0; count < RATE_LIMITS.stranger; count += 1) await stranger.get(THINGS);
    expect([(await stranger.get(THINGS)).status, (await as('viewer').get(THINGS)).meta.total]).toEqual([429, 0]);
  });

  it('serves the app to windows that must sign in, and are not local', async () => {
    const { stranger, server, office } = await served();
    const page = stranger.with({ origin: server.address });
    expect((await stranger.get('/')).bytes.toString()).toBe('The app');
    for (const path of ['/app/events', `/files/${'0'.repeat(64)}`, '/transfers/a/b'])
      expect((await stranger.get(path)).status).toBe(401);
    const { cookie } = await page.post('/app/call/auth.register', FOUNDER);
    const window = page.with({ cookie });
    expect((await window.post('/app/call/app.state', {})).data.folder).toBeNull();
    expect((await window.post('/app/call/workspace.open', { folder: office.folder })).status).toBe(403);
    expect((await window.post('/app/call/serving.set', { on: false, settings: DEFAULT_SERVER })).status).toBe(403);
    expect((await stranger.with({ cookie }).post('/app/call/app.state', {})).status).toBe(403);

    const stream = await fetch(`${server.address}/app/events?client=a`, { headers: { cookie } });
    office.app.events.emit('event', { command: 'settings' });
    office.app.events.emit('event', { job: 'of another window', progress: {} });
    office.app.events.emit('event', { changed: 'views' });
    await window.post('/app/call/auth.signOut', {});
    expect((await stream.text()).match(/\{.*\}/g)).toEqual(['{"changed":"views"}', '{"changed":"accounts"}']);
  });

  it('answers a write that is under way before it stops', async () => {
    const { api, server } = await served();
    const writing = request(api.address + THINGS, {
      method: 'POST',
      headers: { ...api.headers, expect: '100-continue' },
    });
    await once(writing, 'continue');
    await api.get(THINGS);
    const closed = server.close();
    expect((await api.get(THINGS)).status).toBe(503);
    writing.end('{"values":{"name":"Last"}}');
    expect((await once(writing, 'response'))[0].statusCode).toBe(201);
    await closed;
  });
});

describe('TLS', () => {
  it('is needed off loopback, unless plain HTTP is allowed', () => {
    for (const host of ['127.0.0.1', '127.8.0.1', '::1', '[::1]', 'localhost'])
      expect(tlsOf({ ...DEFAULT_SERVER, host })).toBeNull();
    for (const host of ['0.0.0.0', '::', '192.0.2.1', '127.example.org', ''])
      expect(() => tlsOf({ ...DEFAULT_SERVER, host })).toThrow('needs TLS');
    expect(tlsOf({ ...DEFAULT_SERVER, host: '0.0.0.0', insecure: true })).toBeNull();
    expect(() => tlsOf({ ...DEFAULT_SERVER, tlsCert: 'a.pem' })).toThrow('both');
    expect(() => tlsOf({ ...DEFAULT_SERVER, tlsCert: 'a.pem', tlsKey: 'b.pem' })).toThrow('a.pem cannot be read');
    expect(() => tlsOf({ ...DEFAULT_SERVER, tlsCert: 'README.md', tlsKey: 'README.md' })).toThrow('PEM files');
  });

  it.skipIf(spawnSync('openssl', ['version']).error)('serves with a certificate', async () => {
    const [tlsCert, tlsKey] = ['cert.pem', 'key.pem'].map((name) => join(temporaryFolder(), name));
    const making = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1'.split(' ');
    execFileSync('openssl', [...making, '-out', tlsCert, '-keyout', tlsKey], { stdio: 'ignore' });
    const { api } = await served(undefined, { tlsCert, tlsKey });
    const [response] = await once(
      get(api.address + THINGS, { headers: api.headers, ca: readFileSync(tlsCert) }),
      'response',
    );
    expect(response.resume().statusCode).toBe(200);
  });
});

describe('the switch in the settings', () => {
  async function switchable() {
    const office = await Office.open();
    const { options } = office.app;
    const listen = (app, settings) => serveWorkspace(app, { ...settings, pageFolder: office.folder });
    office.start = () => (office.app = new Application({ ...options, listen }));
    await office.restart();
    const { admin } = await office.founder();
    const turn = (on, port = 0) => admin.call('serving.set', { on, settings: { ...DEFAULT_SERVER, port } });
    return { office, turn };
  }
  const answers = ({ address }) =>
    new Client(address, { connection: 'close' }).get(THINGS).then(
      ({ status }) => status === 401,
      () => false,
    );

  it('starts and stops the server, and says why it cannot start', async () => {
    const { turn } = await switchable();
    const state = await turn(true);
    expect(await answers(state)).toBe(true);
    expect([(await turn(false)).address, await answers(state)]).toEqual([null, false]);
    const port = Number(new URL((await served()).server.address).port);
    expect(await turn(true, port)).toMatchObject({
      on: true,
      address: null,
      problem: `Port ${port} is in use. Choose another.`,
    });
  });

  it('is remembered, and follows the window to no other workspace, not even a copy', async () => {
    const { office, turn } = await switchable();
    await turn(true);
    const [own, copy] = [office.workspace.folder, join(office.folder, 'copy')];
    await office.app.close();
    cpSync(own, copy, { recursive: true });
    office.start();
    const state = await office.app.serving.state();
    expect(await answers(state)).toBe(true);
    await office.app.switchTo(copy);
    expect([await office.app.serving.state(), await answers(state)]).toMatchObject([
      { on: false, address: null },
      false,
    ]);
    await office.app.switchTo(own);
    expect(await answers(await office.app.serving.state())).toBe(true);
  });
});
