import type { Values } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';
import { type Database, inTransaction } from '../store/database';
import { walkRecords } from '../store/walk-records';
import type { Workspace } from '../workspace/workspace';
import { Candidates } from './candidates';
import { addFinding, areDistinct, type NewFinding, setDistinct } from './findings';
import { Likeness, type Traits } from './likeness';

/** Enough for the records that share one key. More would outlive the quick collections of garbage. */
const REMEMBERED = 32;

interface Compared {
  id: string;
  traits: Traits;
}

function findingOf(database: Database, likeness: Likeness, later: Compared, earlier: Compared): NewFinding | undefined {
  const alike = likeness.compare(later.traits, earlier.traits);
  if (!alike || areDistinct(database, later.id, earlier.id)) return undefined;
  return { record: later.id, kind: 'duplicate', other: earlier.id, ...alike };
}

/** The finding that one record is like another, if it is and no user has said otherwise. */
export function duplicateFinding(
  database: Database,
  model: EntityModel,
  later: { id: string; values: Values },
  earlier: { id: string; values: Values },
): NewFinding | undefined {
  const likeness = new Likeness(model);
  const compared = ({ id, values }: typeof later): Compared => ({ id, traits: likeness.traitsOf(values) });
  return findingOf(database, likeness, compared(later), compared(earlier));
}

/** Remembers that two records are different. With no author it takes that back, and they wait for review again. */
export function distinguish(
  { database, records }: Workspace,
  model: EntityModel,
  ids: [later: string, earlier: string],
  author: string | null,
): void {
  const [later, earlier] = [records.get(model, ids[0]), records.get(model, ids[1])];
  inTransaction(database, () => {
    setDistinct(database, ids, author);
    const finding = later.deleted || earlier.deleted ? undefined : duplicateFinding(database, model, later, earlier);
    if (finding && later.id !== earlier.id) addFinding(database, model.num, finding);
  });
}

/** Pairs each of an entity's records with at most one earlier record that it is like. */
export class DuplicateSearch {
  private readonly likeness: Likeness;
  private readonly candidates: Candidates;
  private readonly recent = new Map<number, Compared | undefined>();

  constructor(
    private readonly database: Database,
    model: EntityModel,
  ) {
    this.likeness = new Likeness(model);
    this.candidates = new Candidates(database);
  }

  add(num: number, values: Values): void {
    this.candidates.add(num, this.likeness.keysOf(this.likeness.traitsOf(values)));
  }

  *findings(onProgress: (share: number) => void): Generator<NewFinding> {
    const paired = new Set<number>();
    for (const { place, earlier, share } of this.candidates.meetings()) {
      onProgress(share);
      const later = paired.has(place) ? undefined : this.load(place);
      for (const num of later ? earlier : []) {
        const other = this.load(num);
        const finding = later && other && findingOf(this.database, this.likeness, later, other);
        if (!finding) continue;
        paired.add(place);
        yield finding;
        break;
      }
    }
  }

  private load(num: number): Compared | undefined {
    if (!this.recent.has(num)) {
      if (this.recent.size >= REMEMBERED) this.recent.clear();
      const [record] = walkRecords(this.database, [num]);
      this.recent.set(num, record && { id: record.id, traits: this.likeness.traitsOf(record.values) });
    }
    return this.recent.get(num);
  }
}
