import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inCheckout } from '../../scripts/checkout.js';

export const PROGRAM = inCheckout('bin', 'fieldstone.js');

/** Real files that others wrote. They are not part of the repository, and tests that need them skip without. */
export const realFile = (name) => join(inCheckout('..', 'shared', 'data'), name);
export const hasRealFiles = existsSync(realFile(''));

export function fieldstone(args, env = {}) {
  return spawnSync(process.execPath, [PROGRAM, ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    timeout: 60_000,
  });
}

/** Starts a command that serves the app, and waits for the address that it prints. */
export async function serve(args, env = {}, command = process.execPath) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  let output = '';
  const address = await new Promise<string>((resolve, reject) => {
    const read = (chunk) => {
      output += chunk;
      const found = /http:\/\/127\.0\.0\.1:\d+\/\?key=[\w-]+(?=\s)/.exec(output);
      if (found) resolve(found[0]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    void exited.then(() => reject(new Error(`The app ended:\n${output}`)));
  });
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    await exited;
  };
  return { address, output: () => output, stop };
}
