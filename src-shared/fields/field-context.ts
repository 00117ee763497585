import type { UnitIndex } from '../profile/admin-units';
import type { OptionIndex } from '../profile/lookup';
import type { DateFormat } from '../settings';

/** The records that a field points at, and the fields that name them. */
export interface LinkTarget {
  entity: string;
  display?: string[];
}

export type Person = { id: string; name: string };

export interface LinkedRecord {
  name: string;
  deleted: boolean;
  /** Its entity is retired. */
  retired?: boolean;
}

/** What values can point at outside the profile. */
export interface Directory {
  record(target: LinkTarget, id: string): LinkedRecord | undefined;
  /** The ids of the records with this name or unique value. */
  findRecords(target: LinkTarget, text: string): string[];
  users(): Person[];
  hasFile(hash: string): boolean;
}

/** What a field type may know of the world outside its field. */
export interface FieldContext {
  language: string;
  /** How dates are shown. The default is ISO. */
  dateFormat?: DateFormat;
  options(lookup: string): OptionIndex;
  units(): UnitIndex;
  /** Only the core has one. */
  directory?: Directory;
  now(): Date;
}
