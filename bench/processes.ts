import { spawnSync } from 'node:child_process';
import { PROGRAM } from '../e2e/support/program';

export function timed(command, args, env = {}) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw error ?? new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

export const fieldstoneIn = (workspace, ...args) =>
  timed(process.execPath, [PROGRAM, '--workspace', workspace, ...args]);
