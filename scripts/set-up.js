// Installs and builds whatever is missing. It runs on the system's Node, before any package is there.
import { existsSync, readFileSync } from 'node:fs';
import { fail, inCheckout, run } from './checkout.js';
import { findBrowser } from './find-browser.js';

/**
 * @param {string} path
 * @returns {[string, { version?: string, optional?: boolean }][]}
 */
function packagesIn(path) {
  return existsSync(path) ? Object.entries(JSON.parse(readFileSync(path, 'utf8')).packages) : [];
}

/** @returns {boolean} */
function packagesAreCurrent() {
  const installed = new Map(packagesIn(inCheckout('node_modules', '.package-lock.json')));
  return packagesIn(inCheckout('package-lock.json')).every(
    ([name, { version, optional }]) => name === '' || optional || installed.get(name)?.version === version,
  );
}

/** @returns {Promise<void>} */
async function installBrowser() {
  if (await findBrowser()) return;
  console.error('Installing Chromium for the tests…');
  const isRoot = process.getuid?.() === 0;
  if (process.platform === 'linux' && isRoot && run('apt-get', ['update', '-qq'])) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    for (const name of ['chromium-headless-shell', 'chromium']) {
      run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', name], { env });
      if (await findBrowser()) return;
    }
  }
  run(process.execPath, [inCheckout('node_modules', 'playwright', 'cli.js'), 'install', 'chromium']);
  if (!(await findBrowser())) fail('No Chromium could be installed. Install one, or name it in FIELDSTONE_BROWSER.');
}

if (!packagesAreCurrent()) {
  console.error('Installing packages…');
  // The packages want Node 24, which is itself one of them, so npm's warnings about this Node are noise.
  // An npm that runs this script passes its own options on.
  const command = 'npm ci --include=dev --global=false --dry-run=false --loglevel=error';
  if (!run(command, [], { shell: true })) fail('The packages could not be installed.');
}
if (!run(process.execPath, [inCheckout('scripts', 'build.js')])) process.exit(1);
if (process.argv.includes('browser')) await installBrowser();
