// Hot reload, in a window or a browser alike: Vite serves the page, and the app restarts when its core is rebuilt.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer as createSocketServer } from 'node:net';
import { resolveConfig } from 'electron-vite';
import { build, createServer } from 'vite';
import { inCheckout } from './checkout.js';
import { PROGRAM, sampleLaunch } from './sample-launch.js';

/** @returns {Promise<number>} */
async function freePort() {
  const server = createSocketServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  await once(server.close(), 'close');
  return port;
}

// The port and the key stay the same across restarts, so an open tab carries on.
const args = ['--port', String(await freePort()), ...(await sampleLaunch(process.argv.slice(2)))];
const port = await freePort();
const env = {
  ...process.env,
  FIELDSTONE_DEV_SERVER: `http://127.0.0.1:${port}`,
  FIELDSTONE_DEV_KEY: randomBytes(24).toString('base64url'),
};

const { config } = await resolveConfig({ root: inCheckout() }, 'serve', 'development');
const host = '127.0.0.1';
const page = await createServer({
  ...config?.renderer,
  server: { host, port, strictPort: true, hmr: { host, clientPort: port, protocol: 'ws' } },
});
await page.listen();

/** @type {import('node:child_process').ChildProcess | undefined} */
let app;

/** @returns {Promise<void>} */
async function restart() {
  const previous = app?.removeAllListeners('exit');
  if (previous?.kill()) await once(previous, 'exit');
  app = spawn(process.execPath, [PROGRAM, ...args, ...(previous ? ['--no-open'] : [])], {
    env,
    stdio: ['ignore', 1, 2, 'ipc'],
  });
  app.on('exit', (code) =>
    code === 0 ? process.exit(0) : console.error('The app stopped. Save a file to start it again.'),
  );
}

// What is built from here on is a development build, which `npm start` must replace.
rmSync(inCheckout('out', '.sources'), { force: true });
let restarts = Promise.resolve();
await build({
  ...config?.main,
  logLevel: 'warn',
  build: { ...config?.main?.build, watch: {}, emptyOutDir: false },
  plugins: [
    ...(config?.main?.plugins ?? []),
    { name: 'restart', writeBundle: () => void (restarts = restarts.then(restart)) },
  ],
});
