import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { localDate } from '../../src-shared/fields/calendar';
import { BACKUP_ENDING, type ShelfKind, type ShelvedBackup } from '../../src-shared/operations/backups';
import { DATABASE_FILE } from '../store/database';

const ENDINGS: Record<ShelfKind, string> = { daily: BACKUP_ENDING, upgrade: '.db', replaced: '' };
const NAME = /^(\d{4,9})-(daily|upgrade|replaced)-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d)Z(\.\w+)?$/;

const DAYS_KEPT = 7;
const WEEKS_KEPT = 4;
const UPGRADES_KEPT = 3;

/** The backups that Fieldstone makes by itself, in a workspace's `backups/`. It leaves any other file there alone. */
export class Shelf {
  readonly folder: string;

  constructor(workspaceFolder: string) {
    this.folder = join(workspaceFolder, 'backups');
  }

  /** Newest first. */
  list(only?: ShelfKind): ShelvedBackup[] {
    const backups = this.names().flatMap((name): ShelvedBackup[] => {
      const [, serial, named, hour, minute, second, ending = ''] = NAME.exec(name) ?? [];
      const kind = named as ShelfKind;
      if (!serial || ending !== ENDINGS[kind] || kind !== (only ?? kind)) return [];
      const path = join(this.folder, name);
      const bytes = statSync(ending ? path : join(path, DATABASE_FILE), { throwIfNoEntry: false })?.size ?? 0;
      return [{ kind, serial: Number(serial), at: `${hour}:${minute}:${second}Z`, path, bytes }];
    });
    return backups.toSorted((a, b) => b.serial - a.serial);
  }

  nextPath(kind: ShelfKind): string {
    const serial = String((this.list()[0]?.serial ?? 0) + 1).padStart(4, '0');
    const moment = new Date().toISOString().slice(0, 19).replaceAll(':', '-');
    return join(this.folder, `${serial}-${kind}-${moment}Z${ENDINGS[kind]}`);
  }

  /** Also when the newest seems to lie ahead, so that a clock that was set back does not put a stop to them. */
  isDailyDue(): boolean {
    const [newest] = this.list('daily');
    const now = new Date();
    return !newest || localDate(new Date(newest.at)) !== localDate(now) || new Date(newest.at) > now;
  }

  /** It counts backups and not days, so a wrong clock or a long holiday removes none. A replaced workspace stays. */
  rotate(): void {
    const older = this.list('daily').slice(DAYS_KEPT).toReversed();
    const weekly: ShelvedBackup[] = [];
    for (const backup of older)
      if (backup.serial - (weekly.at(-1)?.serial ?? -Infinity) >= DAYS_KEPT) weekly.push(backup);
    const kept = weekly.slice(-WEEKS_KEPT);
    const spent = [...older.filter((backup) => !kept.includes(backup)), ...this.list('upgrade').slice(UPGRADES_KEPT)];
    for (const { path } of spent) rmSync(path, { force: true });
  }

  private names(): string[] {
    try {
      return readdirSync(this.folder);
    } catch {
      return [];
    }
  }
}
