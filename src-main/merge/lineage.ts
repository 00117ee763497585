import { covers, joinVectors, type Logged, type Vector, versionOf } from '../store/change';

export type Versioned = Pick<Logged, 'device' | 'seq' | 'parents'>;

/** Whether each change replaced just the one before it. */
export function isOneLine(log: readonly Versioned[]): boolean {
  return log.every(({ parents }, index) => {
    const before = log[index - 1];
    return before ? parents.length === 1 && parents[0] === versionOf(before) : parents.length === 0;
  });
}

/** Which of one subject's changes came before which. The log has each change after its parents. No clock is read. */
export class Lineage<C extends Versioned> {
  private readonly places = new Map<string, { past: Vector; depth: number }>();

  constructor(readonly log: readonly C[]) {
    for (const change of log) {
      const parents = change.parents.flatMap((version) => this.places.get(version) ?? []);
      this.places.set(versionOf(change), {
        past: { ...joinVectors(parents.map(({ past }) => past)), [change.device]: change.seq },
        depth: Math.max(0, ...parents.map(({ depth }) => depth)) + 1,
      });
    }
  }

  has(version: string): boolean {
    return this.places.has(version);
  }

  /** These versions, and all that they replace. */
  pastOf(versions: string[]): Vector {
    return joinVectors(versions.map((version) => this.places.get(version)?.past ?? {}));
  }

  follows(later: C, earlier: C): boolean {
    return covers(this.places.get(versionOf(later))?.past ?? {}, earlier);
  }

  /** The same order on every device: the longer history first, so that a change outranks all that it knew of. */
  readonly byRank = (a: C, b: C): number => {
    const [first = 0, second = 0] = [a, b].map((change) => this.places.get(versionOf(change))?.depth);
    return second - first || (a.device === b.device ? b.seq - a.seq : a.device < b.device ? -1 : 1);
  };

  /** Those that nothing among them replaces, by rank. */
  heads(among: readonly C[] = this.log): C[] {
    const replaced = new Set(among.flatMap(({ parents }) => parents));
    return among.filter((change) => !replaced.has(versionOf(change))).sort(this.byRank);
  }
}

export const versionOfHeads = (heads: Versioned[]): string => heads.map(versionOf).join('+');
