import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Two small files by which a workspace knows that it is still where it was, and as far on as it was. A copy of a
 * file cannot keep the times at which the system made and last changed it, while a folder that is moved does.
 */
export class Place {
  private readonly stampFile: string;
  private readonly sequenceFile: string;

  constructor(folder: string) {
    this.stampFile = join(folder, '.device');
    this.sequenceFile = join(folder, '.sequence');
  }

  get stamp(): string | null {
    const stat = statSync(this.stampFile, { bigint: true, throwIfNoEntry: false });
    return stat ? `${stat.birthtimeNs} ${stat.ctimeNs}` : null;
  }

  restamp(): string | null {
    for (const file of [this.stampFile, this.sequenceFile]) rmSync(file, { force: true });
    writeFileSync(this.stampFile, 'Fieldstone tells a workspace from its copies by this file. Leave it as it is.\n');
    return this.stamp;
  }

  /** How far the device had got when that was last noted. An older database put in its place is behind this. */
  sequenceOf(device: string): number {
    try {
      const [noted, seq] = readFileSync(this.sequenceFile, 'utf8').split(' ');
      return (noted === device && Number(seq)) || 0;
    } catch {
      return 0;
    }
  }

  noteSequence(device: string, seq: number): void {
    try {
      if (seq > this.sequenceOf(device)) writeFileSync(this.sequenceFile, `${device} ${seq}`);
    } catch {
      // A full disk must not stop the work. The next exchange notices an older database too.
    }
  }
}
