import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * @param {string[]} parts
 * @returns {string}
 */
export function inCheckout(...parts) {
  return join(fileURLToPath(new URL('..', import.meta.url)), ...parts);
}

/**
 * Runs a command in the checkout, with its output on stderr, and says whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean}
 */
export function run(command, args, options = {}) {
  return spawnSync(command, args, { cwd: inCheckout(), stdio: ['ignore', 2, 2], ...options }).status === 0;
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  return process.exit(1);
}
