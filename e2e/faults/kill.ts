import { createHash } from 'node:crypto';
import { existsSync, watch } from 'node:fs';
import { join } from 'node:path';
import type { Registry } from './registry';

/** Numbers from 0 up to 1, which the seed decides. */
export function seeded(seed: string) {
  let count = 0;
  return () => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32;
}

/** How long a program works, and how often it touches the disk, from its first touch to its last. */
export interface Span {
  milliseconds: number;
  touches: number;
}

/**
 * A share of an earlier run's span. A share of the time mostly falls where the program computes, and a share of the
 * touches where it commits, checkpoints and renames.
 */
export interface Aim {
  span: Span;
  share: number;
  by: keyof Span;
}

/** Watches a registry's folders until `stop`, and calls `kill` when the aim is reached. With no aim it only measures. */
export function lieInWait(registry: Registry, aim: Aim | undefined, kill: () => void) {
  const span = { milliseconds: 0, touches: 0 };
  let [first, timer] = [0, undefined];
  const onTouch = () => {
    if (span.touches === 0 && aim?.by === 'milliseconds') timer = setTimeout(kill, aim.share * aim.span.milliseconds);
    first ||= performance.now();
    span.milliseconds = performance.now() - first;
    span.touches += 1;
    if (aim?.by === 'touches' && span.touches > aim.share * aim.span.touches) kill();
  };
  const folders = [registry.home, registry.folder, join(registry.folder, 'backups')].filter(existsSync);
  const watchers = folders.map((folder) => watch(folder, onTouch));
  const stop = () => {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
    return span;
  };
  return { stop };
}
