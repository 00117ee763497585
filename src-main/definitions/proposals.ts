import { FieldstoneError } from '../../src-shared/errors';
import { asStored, sameJson, valueAt, type Values } from '../../src-shared/json';
import type { Removal } from '../../src-shared/operations/definitions';
import { examineProfile, type Mistake } from '../../src-shared/profile/parse';
import type { Profile } from '../../src-shared/profile/profile';
import { counted } from '../../src-shared/text/wording';
import type { StoredProfile } from '../profiles/profile-store';
import type { Workspace } from '../workspace/workspace';
import { changedPart, newPart, placing, refuseSetting } from './edits';
import type { Proposal } from './reviser';
import { isInUse, partOn, type Shelf, shown } from './shelves';
import { dependantsOn, holdersOf, isRemembered } from './usage';

const BY_TENURE = 'The tenure settings decide this.';

/** Works out what creating, changing or deleting one part would make of a profile, or refuses. It writes nothing. */
export class Proposals {
  private readonly source: Profile;

  constructor(
    private readonly workspace: Workspace,
    private readonly stored: StoredProfile,
    private readonly shelf: Shelf,
  ) {
    this.source = stored.source;
  }

  create({ position, ...given }: Values): Proposal<Values> {
    const { shelf, source } = this;
    const draft = this.workspace.designs.draftOf(this.stored);
    const part = newPart(shelf, given, [...shelf.taken(source), ...(draft ? shelf.taken(draft) : [])]);
    this.requireUnlocked(part);
    return { ...this.having(part, position), warnings: [] };
  }

  async change(id: string, { position, ...change }: Values): Promise<Proposal<Values>> {
    const { shelf } = this;
    const part = partOn(shelf, this.source, id);
    this.requireUnlocked(part);
    if (shelf.followsTenure?.(part) && (change.type ?? part.type) !== part.type) refuseSetting('type', BY_TENURE);
    const changed = changedPart(shelf, part, change);
    const { next, result } = this.having(changed, position);
    if (shelf.followsTenure?.(part)) {
      const wanted = shown(shelf, changed);
      const undone = Object.keys(change).find((name) => !sameJson(valueAt(wanted, name), valueAt(result, name)));
      if (undone) refuseSetting(undone, BY_TENURE);
    }
    const retires = isInUse(shelf, part) && !isInUse(shelf, changed);
    return { next, result, warnings: retires ? await this.dependants(part) : [] };
  }

  /** A part that has never held data goes altogether. Any other is retired, unless `purge` erases its data too. */
  async delete(id: string, purge: boolean): Promise<Proposal<Removal>> {
    const { workspace, stored, shelf, source } = this;
    const part = partOn(shelf, source, id);
    const targets = shelf.targets(source, part);
    const records = holdersOf(workspace, stored, shelf, part);
    const isActive = isInUse(shelf, part);
    // What an extension or the tenure settings have given up can be purged, as in the designer.
    if (isActive) this.requireUnlocked(part);
    if (isActive && shelf.followsTenure?.(part)) refuseSetting('active', BY_TENURE);
    const { profile: next, mistakes } = examineProfile(this.without(part));
    const isUnused = (): boolean =>
      holdersOf(workspace, stored, shelf, part) === 0 && !targets.some((each) => isRemembered(workspace, stored, each));
    const warnings = isActive ? await this.dependants(part) : [];
    if (next && isUnused()) return { next, result: { outcome: 'removed', records }, warnings, stillHolds: isUnused };
    if (!purge) {
      const retired = this.having(changedPart(shelf, part, { active: false }), undefined);
      return { next: retired.next, result: { outcome: 'retired', records }, warnings };
    }
    if (!next) {
      const message = 'Nothing was purged, since the profile still names this. Change or delete those parts first.';
      throw new FieldstoneError('conflict', message, problemsOf(mistakes));
    }
    if (workspace.designs.draftOf(stored))
      throw new FieldstoneError('conflict', 'Nothing was purged. Publish or discard the draft in the designer first.');
    if (isActive)
      warnings.push(
        `It is still in use, and would be erased for good from ${counted(records, 'record')}. Deactivate it first.`,
      );
    return { next, result: { outcome: 'purged', records }, warnings, erases: targets };
  }

  private requireUnlocked(part: Values): void {
    const why = this.shelf.lock?.(part);
    if (why) throw new FieldstoneError('refused', why);
  }

  private async dependants(part: Values): Promise<string[]> {
    const found = await dependantsOn(this.workspace, this.stored, this.shelf, part);
    return found.map(({ kind, place }) => `This depends on it. ${kind}: ${place}`);
  }

  private having(part: Values, position: Values[string] | undefined): { next: Profile; result: Values } {
    const { shelf, source } = this;
    const id = String(part[shelf.id]);
    const { profile, mistakes } = examineProfile(
      shelf.holding(source, placing(shelf, shelf.parts(source), part, position)),
    );
    if (!profile)
      throw new FieldstoneError(
        'broken_rule',
        `This ${shelf.noun} is not valid. Nothing was changed.`,
        problemsOf(mistakes, id),
      );
    const next = asStored(profile);
    return { next, result: shown(shelf, partOn(shelf, next, id)) };
  }

  private without(part: Values): Profile {
    const { shelf, source } = this;
    const rest = shelf.holding(
      source,
      shelf.parts(source).filter((each) => each !== part),
    );
    if (shelf.kind !== 'group') return rest;
    const entities = rest.entities.map((entity) => ({
      ...entity,
      groups: entity.groups?.filter(({ group }) => group !== part.key),
    }));
    return { ...rest, entities };
  }
}

/** A mistake in the part that was sent is named by its setting, and any other by its whole place. */
function problemsOf(mistakes: Mistake[], own?: string): FieldstoneError['details'] {
  return mistakes.map(({ place, message }) => {
    const at = place.findLastIndex((step, index) => index % 2 === 1 && step === own);
    return { field: place.slice(at + 1).join(' › ') || null, message };
  });
}
