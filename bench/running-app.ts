import { join } from 'node:path';
import { expect } from 'vitest';
import { PROGRAM, serve } from '../e2e/support/program';
import { inCheckout } from '../scripts/checkout.js';

const ADMIN = {
  organisation: 'Sample Land Office',
  name: 'Sample Admin',
  email: 'admin@example.org',
  password: 'Sample-pass1',
};

export const THING = { profile: 'Test', entity: 'Thing' };

/** The app in a process of its own, and its page in Chromium. */
export class RunningApp {
  server;
  page;
  /** From starting the process to the first screen, less the check of the password. */
  startMs = 0;

  static async start(browser, folder, { path = '/p/Test/Thing', shows = '[role=row][aria-rowindex="2"]' } = {}) {
    const app = new RunningApp();
    app.page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    app.page.setDefaultTimeout(600_000);
    const began = performance.now();
    const env = { FIELDSTONE_HOME: join(folder, 'user'), FIELDSTONE_WORKSPACE: join(folder, 'workspace') };
    app.server = await serve(['--require', inCheckout('bench', 'probe.cjs'), PROGRAM, '--browser', '--no-open'], env);
    const served = performance.now() - began;
    const { origin, search } = new URL(app.server.address);
    const post = async (name, data) =>
      (await app.page.request.post(`${origin}/app/call/${name}${search}`, { data, headers: { origin } })).json();
    if ((await post('auth.register', ADMIN)).error)
      await post('auth.signIn', { email: ADMIN.email, password: ADMIN.password });
    const entered = performance.now();
    await app.page.goto(`${app.server.address}#${path}`);
    await app.page.waitForFunction((selector) => document.querySelector(selector), shows);
    app.startMs = served + performance.now() - entered;
    return app;
  }

  /** An operation as the page calls it, with the time that the page waits for it. */
  async call(name, input) {
    const { reply, ms } = await this.page.evaluate(
      async ([operation, body]) => {
        const began = performance.now();
        const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
        const response = await fetch(`/app/call/${operation}?client=bench`, request);
        return { reply: await response.json(), ms: performance.now() - began };
      },
      [name, JSON.stringify(input)],
    );
    expect(reply.error).toBeUndefined();
    return { data: reply.data, ms };
  }

  /** What `work` costs: the longest that the core's thread and the page's were held, and the core's most memory. */
  async watch(work) {
    await this.probe();
    await this.page.evaluate(() => {
      const held = (window['held'] = { last: performance.now(), most: 0, timer: 0 });
      held.timer = window.setInterval(() => {
        held.most = Math.max(held.most, performance.now() - held.last - 5);
        held.last = performance.now();
      }, 5);
    });
    const began = performance.now();
    await work();
    const seconds = (performance.now() - began) / 1000;
    const pageStall = await this.page.evaluate(() => (clearInterval(window['held'].timer), window['held'].most));
    return { seconds, pageStall, ...(await this.probe()) };
  }

  async probe() {
    const reports = () => this.server.output().match(/(?<=^probe ).*(?=\n)/gm) ?? [];
    const before = reports().length;
    process.kill(Number(/^pid (\d+)/.exec(this.server.output())[1]), 'SIGUSR2');
    await expect.poll(() => reports().length, { timeout: 60_000 }).toBeGreaterThan(before);
    return JSON.parse(reports().at(-1));
  }

  async stop() {
    await this.page.close();
    await this.server.stop();
  }
}
