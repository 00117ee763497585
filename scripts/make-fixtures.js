// Writes this release's fixtures, which every later release must open.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { handOver, suitableNode } from '../bin/runtime.js';
import { fail, inCheckout } from './checkout.js';

/** @returns {Promise<void>} */
async function make() {
  const { version } = JSON.parse(readFileSync(inCheckout('package.json'), 'utf8'));
  const folder = inCheckout('fixtures', version);
  if (existsSync(folder) && !process.argv.includes('--replace'))
    fail(`There are fixtures of ${version} already. If it has not been released yet, give --replace.`);
  process.chdir(inCheckout());
  // The core's source needs Vite to run. This server listens nowhere.
  const [{ createServer }, { scriptText }] = await Promise.all([import('vite'), import('../build/script-text.ts')]);
  const vite = await createServer({
    configFile: false,
    plugins: [scriptText()],
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  });
  try {
    const { makeFixtures } = await vite.ssrLoadModule('/fixtures/make.ts');
    await makeFixtures(folder);
  } finally {
    await vite.close();
  }
  console.error(`Wrote ${folder}`);
}

if (suitableNode() === process.execPath) await make();
else handOver([fileURLToPath(import.meta.url), ...process.argv.slice(2)]);
