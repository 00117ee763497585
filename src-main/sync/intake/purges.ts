import { Eraser } from '../../design/eraser';
import { basesOf } from '../../devices/basis';
import { erasuresOf, knownFrom } from '../../merge/erasure';
import { type Change, parsed, type RawChange, unparsed } from '../../store/change-log';
import type { Workspace } from '../../workspace/workspace';

/** A purge reaches every change that was made without knowing of it, whichever of the two arrives first. */
export class Purges {
  /** By profile, for the purges that have just arrived. */
  readonly arrived = new Map<string, Eraser>();
  /** Those that have had to strip a change that came late. */
  readonly late = new Map<string, Eraser>();
  private known: Change[];
  private readonly bases = new Map<string, Change[]>();

  constructor(private readonly workspace: Workspace) {
    this.known = this.read();
  }

  /** Call it once a purge or a basis is in the log. */
  take(change: RawChange): void {
    this.bases.delete(change.device);
    if (change.action !== 'purge') return;
    this.known = this.read();
    this.eraserIn(this.arrived, change.profile).erase(erasuresOf(parsed(change)));
  }

  stripped(change: RawChange): RawChange {
    if (this.known.length === 0 || change.entity === null) return change;
    const { device, seq, profile, entity } = change;
    const bases = this.bases.get(device) ?? basesOf(this.workspace.changes, device);
    this.bases.set(device, bases);
    const erasures = this.known
      .filter((purge) => purge.profile === profile && seq < knownFrom(purge, device, bases))
      .flatMap(erasuresOf)
      .filter((erasure) => erasure.entity === entity);
    return erasures.length > 0 ? unparsed(this.eraserIn(this.late, profile).strip(parsed(change), erasures)) : change;
  }

  private eraserIn(erasers: Map<string, Eraser>, profile: string): Eraser {
    const eraser = erasers.get(profile) ?? new Eraser(this.workspace, profile);
    erasers.set(profile, eraser);
    return eraser;
  }

  private read(): Change[] {
    return this.workspace.changes.where("record IS NULL AND action = 'purge' ORDER BY num");
  }
}
