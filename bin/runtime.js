import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

/** better-sqlite3 crashes the process on an older Node. */
const NEEDED_MAJOR = 24;

/**
 * A Node that can run Fieldstone: this one, or the one that the `node` package installed.
 * @returns {string}
 */
export function suitableNode() {
  if (Number.parseInt(process.versions.node, 10) >= NEEDED_MAJOR) return process.execPath;
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    const path = ['node.exe', 'node'].map((name) => join(folder, 'bin', name)).find((each) => existsSync(each));
    if (path) return path;
  } catch {
    // The package is not installed, which the message below covers.
  }
  console.error(`Fieldstone needs Node ${NEEDED_MAJOR}. Run "npm install" to fetch it, with install scripts allowed.`);
  return process.exit(1);
}

/**
 * Runs a script under a suitable Node, as if it were this process: signals go to it, and its exit code is ours.
 * @param {string[]} args
 */
export function handOver(args) {
  // The channel closes however this process ends, which tells the child to stop.
  const child = spawn(suitableNode(), args, { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM'])) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + (signal ? constants.signals[signal] : 0)));
}

/** In a process that `handOver` started: stop when the parent is gone. */
export function followParent() {
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
}
