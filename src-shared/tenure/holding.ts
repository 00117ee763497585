import type { Period } from './periods';

export interface NamedRecord {
  entity: string;
  id: string;
  title: string;
}

/** A tenure relationship as it is read, whichever fields hold its parts. */
export interface Holding extends Period {
  id: string;
  party: NamedRecord;
  unit: NamedRecord;
  /** Two lists can have the same code, so a type is known by its field too. */
  type: { field: string; code: string; label: string };
  /** The digits of a percentage. */
  share: string;
  /** The relationship that it was transferred from. */
  previous: string | null;
  documents: number;
}
