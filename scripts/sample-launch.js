import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { electronPath, hasDisplay } from '../bin/desktop-support.js';
import { fail, inCheckout, run } from './checkout.js';

export const PROGRAM = inCheckout('bin', 'fieldstone.js');

/**
 * Fetches Electron's binary if a window could use it. A quick probe comes first, since offline the download can hang.
 * @returns {Promise<void>}
 */
async function fetchElectron() {
  if (!hasDisplay() || electronPath() || process.env.ELECTRON_OVERRIDE_DIST_PATH) return;
  try {
    const source = process.env.ELECTRON_MIRROR || 'https://github.com/electron/electron/releases';
    await fetch(source, { method: 'HEAD', signal: AbortSignal.timeout(3000) });
  } catch {
    return;
  }
  console.error('Downloading Electron…');
  run(process.execPath, [inCheckout('node_modules', 'electron', 'install.js')], { stdio: 'ignore', timeout: 900_000 });
}

/**
 * The arguments that open the checkout's sample workspace, which is made if it is not there.
 * @param {string[]} given the user's own arguments, which win
 * @returns {Promise<string[]>}
 */
export async function sampleLaunch(given) {
  if (!given.includes('--browser')) await fetchElectron();
  const args = ['--extensions', inCheckout('extensions')];
  if (given.some((argument) => argument.startsWith('--workspace'))) return [...args, ...given];
  const folder = process.env.FIELDSTONE_WORKSPACE || inCheckout('.workspace', 'Samples');
  const init = [PROGRAM, 'init', '--samples', '--workspace', folder];
  if (!existsSync(join(folder, 'fieldstone.db')) && !run(process.execPath, init))
    fail('The sample workspace could not be made.');
  return ['--workspace', folder, ...args, ...given];
}
