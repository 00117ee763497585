// Written by `fieldstone extension new`, which replaces this file each time.

declare module 'fieldstone' {
  /** A field's value. A choice is its code, several choices are an array of codes, and a date is `YYYY-MM-DD`. */
  export type Value = string | number | boolean | Value[] | { [key: string]: Value | null };

  /** The fields of an entity that the module does not name. */
  export type AnyFields = Record<string, Value>;

  /** One field of the open form. */
  export interface Widget<T = Value> {
    /** Null when the field is empty or hidden. */
    readonly value: T | null;
    /** What the user reads, such as an option's label. */
    readonly text: string;
    setValue(value: T | null): void;
    clear(): void;
    /** Runs once when the form opens, with `previous` equal to `value`, and then after each change. */
    onChange(handler: (value: T | null, previous: T | null) => unknown): void;
    /** A hidden field is not checked and not saved. Its value comes back if it is shown again. */
    setVisible(visible: boolean): void;
    /** A disabled field cannot be typed in. Extensions can still set it, and it is saved. */
    setEnabled(enabled: boolean): void;
    setRequired(required: boolean): void;
    /** Null goes back to the profile's label. */
    setLabel(label: string | null): void;
    setHint(hint: string | null): void;
    setPrefix(prefix: string | null): void;
    setSuffix(suffix: string | null): void;
    /** Offers only these options, and drops a chosen one that is not among them. Null offers all again. */
    setOptions(codes: readonly string[] | null): void;
    /** Shows the message beside the field and blocks the save, until it is set to null. */
    setError(message: string | null): void;
  }

  export interface SavedRecord<F = AnyFields> {
    id: string;
    /** An empty field has no entry. */
    values: Partial<F>;
  }

  /** Values that a record must hold, by field key. Null asks for an empty field. */
  export type Where = Record<string, Value | null>;

  /** Read-only look-ups in the form's own profile. Records in the bin are left out. */
  export interface Records {
    get(entity: string, id: string): SavedRecord | null;
    /** The latest changed first. `limit` is 100 unless given, and at most 1,000. */
    find(entity: string, where?: Where, limit?: number): SavedRecord[];
    count(entity: string, where?: Where): number;
  }

  export interface User {
    name: string;
  }

  export interface CascadingFieldContext<K extends string = string> {
    readonly source: K;
    readonly target: K;
    readonly sourceCodes: readonly string[];
    readonly targetCodes: readonly (readonly string[])[];
  }

  /** When `source` holds `sourceCodes[i]`, `target` offers `targetCodes[i]`. For any other source it offers nothing. */
  export function cascadingFieldCtx<K extends string>(
    source: K,
    target: K,
    sourceCodes: readonly string[],
    targetCodes: readonly (readonly string[])[],
  ): CascadingFieldContext<K>;

  /** One instance is made for each form that opens. Name an entity's fields as `F` to have them completed. */
  export abstract class AbstractEditorExtension<F = AnyFields> {
    readonly user: User;
    readonly records: Records;

    /** Runs when the form opens, with its stored or default values. */
    postInit(): unknown;
    /** Runs before a save. Return false to block it, and say why in a warning or error notification. */
    validate(): boolean | void | Promise<boolean | void>;
    /** Runs after a save. `previous` is null for a new record. */
    postSave(record: SavedRecord<F>, previous: SavedRecord<F> | null): unknown;

    widget<K extends keyof F & string>(key: K): Widget<F[K]>;
    /** False for a new record. */
    isUpdateMode(): boolean;
    addCascadingFieldContext(context: CascadingFieldContext<keyof F & string>): void;
    insertInfoNotification(message: string): void;
    insertSuccessNotification(message: string): void;
    insertWarningNotification(message: string): void;
    insertErrorNotification(message: string): void;
    log(message: unknown): void;
  }

  /** Registers a class for an entity's form. Names are keys or labels, in any case. */
  export function dataContext(
    profile: string,
    entity: string,
  ): <C extends new () => object>(extension: C, context?: unknown) => C;
}

/** Writes to the workspace's log. */
declare const console: Record<'debug' | 'log' | 'info' | 'warn' | 'error', (...parts: unknown[]) => void>;

declare module 'fieldstone' {
  /** Informal Settlement, Household */
  export interface InformalSettlementHousehold {
    /** Household number */
    'household_number': string;
    /** Head of household */
    'head_name': string;
    /** Number of adults */
    'number_of_adults': number;
    /** Number of children */
    'number_of_children': number;
    /** Compensation */
    'compensation': number;
    /** Occupancy */
    'occupancy': "OWN" | "RENT" | "FREE";
    /** Living here since */
    'settled_on': string;
    /** Agrees to move during the works */
    'agrees_to_move': boolean;
    /** Notes */
    'notes': string;
  }

  /** Informal Settlement, Person */
  export interface InformalSettlementPerson {
    /** First name */
    'first_name': string;
    /** Last name */
    'last_name': string;
    /** National ID */
    'national_id': string;
    /** Gender */
    'gender': "F" | "M";
    /** Date of birth */
    'date_of_birth': string;
    /** Marital status */
    'marital_status': "S" | "M" | "D" | "W";
    /** Telephone number */
    'telephone_number': string;
  }

  /** Informal Settlement, Structure */
  export interface InformalSettlementStructure {
    /** Door number */
    'door_number': string;
    /** Use */
    'use': "HOME" | "SHOP" | "MIX" | "SCH" | "WOR";
    /** Wall material */
    'wall_material': "IRON" | "MUD" | "WOOD" | "STONE";
    /** Rooms */
    'rooms': number;
    /** Utilities */
    'utilities': ("water" | "power" | "toilet" | "refuse" | "drain")[];
  }

  /** Local Government, Person */
  export interface LocalGovernmentPerson {
    /** First name */
    'first_name': string;
    /** Last name */
    'last_name': string;
    /** National ID */
    'national_id': string;
    /** Gender */
    'gender': "F" | "M";
    /** Date of birth */
    'date_of_birth': string;
    /** Telephone number */
    'telephone_number': string;
    /** Marital status */
    'marital_status': "S" | "M" | "D" | "W";
    /** Spouse’s name */
    'spouse_name': string;
    /** Monthly income */
    'income': number;
    /** Physical address */
    'physical_address': string;
  }

  /** Local Government, Parcel */
  export interface LocalGovernmentParcel {
    /** Parcel number */
    'parcel_number': string;
    /** Land use */
    'landuse': "RES" | "COM" | "AGR" | "IND" | "PUB";
    /** Area in m² */
    'area': number;
    /** Rateable value */
    'value': number;
    /** Under dispute */
    'dispute': boolean;
    /** Surveyed at */
    'surveyed_at': string;
    /** Remarks */
    'remarks': string;
  }

  /** Rural Agriculture, Farmer */
  export interface RuralAgricultureFarmer {
    /** First name */
    'first_name': string;
    /** Last name */
    'last_name': string;
    /** National ID */
    'national_id': string;
    /** Gender */
    'gender': "F" | "M";
    /** Date of birth */
    'date_of_birth': string;
    /** Telephone number */
    'telephone_number': string;
    /** Member of a cooperative */
    'cooperative_member': boolean;
    /** Priorities */
    'priorities': ("SEED" | "FERT" | "CRED" | "IRRI" | "STOR" | "MARK" | "TRAI" | "TITL")[];
  }

  /** Rural Agriculture, Garden */
  export interface RuralAgricultureGarden {
    /** Name */
    'name': string;
    /** Main crop */
    'main_crop': "BAN" | "BEA" | "CAS" | "COF" | "MAI" | "OIL";
    /** Area in hectares */
    'area': number;
    /** Planted on */
    'planted_on': string;
    /** Irrigated */
    'irrigated': boolean;
  }

  /** Rural Agriculture, House */
  export interface RuralAgricultureHouse {
    /** House number */
    'house_number': string;
    /** Year built */
    'year_built': number;
    /** Roof type */
    'roof_type': "M" | "B";
    /** Roof material */
    'roof_material': "TN" | "CP" | "ZC" | "AL" | "ST" | "FG" | "CL";
    /** Rooms */
    'rooms': number;
    /** Floor area in m² */
    'floor_area': number;
  }
}
