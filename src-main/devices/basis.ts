import type { Change, ChangeLog } from '../store/change-log';

export const basisSubject = (device: string): string => `@basis/${device}`;

/**
 * Logs that this device has taken in these profile versions and purges. A device's changes apply in order, so on
 * every other device its later ones wait for them.
 */
export function noteBasis(changes: ChangeLog, versions: string[]): void {
  if (versions.length === 0) return;
  const record = basisSubject(changes.device);
  changes.append({ action: 'basis', profile: '', record, parents: versions, data: {} }, { author: '', source: 'sync' });
}

export const basesOf = (changes: ChangeLog, device: string): Change[] => changes.ofRecord(basisSubject(device));
