import { createHash } from 'node:crypto';
import { existsSync, watch } from 'node:fs';
import { join } from 'node:path';
import type { Registry } from './registry';

/** Numbers from 0 up to 1, which the seed decides. */
export function seeded(seed: string) {
  let count = 0;
  return () => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32;
}

/** How long a command works, and how often it touches the disk, from its first touch to its last. */
export interface Span {
  milliseconds: number;
  touches: number;
}

/**
 * Runs a command, and kills it at a share of an earlier run's span. A share of the time mostly falls where it
 * computes, and a share of the touches where it commits, checkpoints and renames. With no aim, it only measures.
 */
export async function runAndKill(
  registry: Registry,
  args: string[],
  aim?: { span: Span; share: number; by: keyof Span },
) {
  const span = { milliseconds: 0, touches: 0 };
  const folders = [registry.home, registry.folder, join(registry.folder, 'backups')].filter(existsSync);
  let [first, timer] = [0, undefined];
  const kill = () => child.kill('SIGKILL');
  const onTouch = () => {
    if (span.touches === 0 && aim?.by === 'milliseconds') timer = setTimeout(kill, aim.share * aim.span.milliseconds);
    first ||= performance.now();
    span.milliseconds = performance.now() - first;
    if ((span.touches += 1) > (aim?.by === 'touches' ? aim.share * aim.span.touches : Infinity)) kill();
  };
  const watchers = folders.map((folder) => watch(folder, onTouch));
  const { child, ended } = registry.start(args);
  const { status, signal, stdout, stderr } = await ended;
  clearTimeout(timer);
  for (const watcher of watchers) watcher.close();
  if (!signal && status !== 0) throw new Error(`${args.join(' ')} failed:\n${stdout}${stderr}`);
  return { span, wasKilled: signal !== null, wasAcknowledged: stdout !== '' };
}
