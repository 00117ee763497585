declare module 'fieldstone' {
  /** A field's value. A choice is its code, several choices are an array of codes, and a date is `YYYY-MM-DD`. */
  export type Value = string | number | boolean | Value[] | { [key: string]: Value | null };

  /** A geometry field's value: GeoJSON's type and coordinates, in the system with the EPSG code `srid`. */
  export type Shape = { srid: number } & (
    | { type: 'Point'; coordinates: number[] }
    | { type: 'MultiPoint' | 'LineString'; coordinates: number[][] }
    | { type: 'MultiLineString' | 'Polygon'; coordinates: number[][][] }
    | { type: 'MultiPolygon'; coordinates: number[][][][] }
  );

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

  /** Read-only look-ups within one profile. Records in the bin and secret values are left out, and child records come as ids. */
  export interface Records {
    get<F = AnyFields>(entity: string, id: string): SavedRecord<F> | null;
    /** The latest changed first. `limit` is 100 unless given, and at most 1,000. */
    find<F = AnyFields>(entity: string, where?: Where, limit?: number): SavedRecord<F>[];
    count(entity: string, where?: Where): number;
    /** A value as the user reads it in that field, such as an option's label or a date in their format. */
    text(entity: string, key: string, value: Value | null | undefined): string;
  }

  export type KeyType = 'text' | 'yes_no' | 'date' | 'integer' | 'amount';

  /** A part of a generated code, as in a profile. `after` replaces the separator that follows it. */
  export type CodePart = { after?: string } & (
    | { kind: 'text'; text: string }
    | { kind: 'field'; field: string }
    | { kind: 'date'; format?: string; field?: string }
    | { kind: 'initials' }
    | { kind: 'random' | 'serial'; digits?: number }
  );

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
    /** Makes a code field's code in place of its own parts: whole, from parts, or not yet (null). It runs for each preview too. */
    registerCodeGenerator(key: keyof F & string, generator: () => string | CodePart[] | null): void;
    /** One of the record's free keys, or null. */
    getKey(name: string): Value | null;
    /** An empty value removes the key. Without a type, a key keeps its own, and a new one takes the value's. */
    setKey(name: string, value: Value | Date | null, type?: KeyType): void;
    /** A shape's area in square metres, and its length or perimeter in metres, as the form shows them. 0 for null. */
    measure(shape: Shape | null | undefined): { area: number; length: number };
    insertInfoNotification(message: string): void;
    insertSuccessNotification(message: string): void;
    insertWarningNotification(message: string): void;
    insertErrorNotification(message: string): void;
    log(message: unknown): void;
  }

  /** What a migration, a script, a listener or a command can do. A write goes through the form's rules, and throws if they refuse it. */
  export interface WritableRecords extends Records {
    /** Every record outside the bin, the oldest first. */
    ids(entity: string): string[];
    create(entity: string, values: Record<string, Value | null>): SavedRecord;
    /** Fields that are not named stay as they are. */
    update(entity: string, id: string, values: Record<string, Value | null>): SavedRecord;
  }

  export interface FieldDeclaration {
    profile: string;
    entities: readonly string[];
    /** Lower-case letters, digits and `_`. The field `score` of the namespace `audit` has the key `audit_score`. */
    namespace: string;
    label: Label;
    /** As in a profile. */
    fields: readonly {
      key: string;
      type: string;
      label: Label;
      [setting: string]: unknown;
    }[];
    /** Each runs once in a workspace, in order, after the fields are published. */
    migrations?: Record<number, (records: WritableRecords) => unknown>;
  }

  /** Gives entities a group of fields that this module keeps. Call it at the top level. */
  export function declareFields(declaration: FieldDeclaration): void;

  /** One text, or a text for each language tag. */
  export type Label = string | Record<string, string>;

  /** What every function of a listener is called with. */
  export interface RecordEvent<F = AnyFields> {
    /** As the change left it, with its rows and without secret values. `records.get` tells how it is now. */
    record: SavedRecord<F>;
    /** For a child record: the id of the record that it is in. */
    parent: string | null;
    /** Who made the change. */
    user: User;
    source: 'form' | 'import' | 'api' | 'sync' | 'extension';
    /** When, by the clock of the device that made it. */
    at: string;
    onThisDevice: boolean;
    records: WritableRecords;
  }

  export interface Listener<F = AnyFields> {
    profile: string;
    entity: string;
    recordCreated?(event: RecordEvent<F>): unknown;
    /** `changed` has the keys of the fields that differ. */
    recordChanged?(event: RecordEvent<F> & { previous: SavedRecord<F>; changed: (keyof F & string)[] }): unknown;
    /** It has gone to the bin. */
    recordDeleted?(event: RecordEvent<F>): unknown;
    recordRestored?(event: RecordEvent<F>): unknown;
    fileAdded?(
      event: RecordEvent<F> & {
        field: keyof F & string;
        file: { hash: string; name: string; size: number; type?: string };
      },
    ): unknown;
    commentAdded?(
      event: RecordEvent<F> & { field: keyof F & string; comment: { text: string; by?: string; at?: string } },
    ): unknown;
  }

  /** Hears of changes once they are saved, whichever way they came in. Call this and the others at the top level. */
  export function addListener<F = AnyFields>(listener: Listener<F>): void;

  /** A field as in a profile. A choice can list its own `options` in place of a `lookup`. */
  export interface InputField<V = AnyFields> {
    key: keyof V & string;
    type: string;
    label: Label;
    options?: readonly (string | { code: string; label: Label })[];
    [setting: string]: unknown;
  }

  /** `{ entity, id }` shows that record's name, and leads to it. */
  export type Cell = string | number | boolean | null | undefined | { entity: string; id: string | null | undefined };

  /** One piece of a tab, a card or a result. No text is read as HTML. */
  export type Block =
    | { type: 'text'; text: string; level?: 'info' | 'success' | 'warning' | 'error' }
    | { type: 'heading'; text: string }
    | {
        type: 'figures';
        figures: readonly { label: string; value: string | number | null | undefined; unit?: string }[];
      }
    | { type: 'table'; columns: readonly string[]; rows: readonly (readonly Cell[])[]; empty?: string }
    | {
        /** A button opens the command's dialog. `fields` shows its fields in place, with a button under them. */
        type: 'button' | 'fields';
        /** The key of one of this module's commands or actions. */
        runs: string;
        label?: string;
        /** What its fields start with. */
        values?: Record<string, Value | null>;
        /** For an action. The default is the tab's record, or those that the result is about. */
        ids?: readonly string[];
      };

  export type Shown = string | readonly Block[] | void;

  export interface CommandContext<V = AnyFields> {
    /** The answers to its `fields`, which have met their rules. An empty field has no entry. */
    values: V;
    user: User;
    /** Within that user's rights. */
    records: WritableRecords;
    /** Ends the command, undoes what it wrote, and shows the message. */
    refuse(message: string): never;
  }

  export interface Command<V = AnyFields, C = CommandContext<V>> {
    profile: string;
    /** Lower-case letters, digits and `_`. Each command, action, tab and card of a module has its own. */
    key: string;
    label: Label;
    description?: Label;
    /** Asked for before it runs. */
    fields?: readonly InputField<NoInfer<V>>[];
    /** False keeps it out of the menu, for one that only a button runs. */
    listed?: boolean;
    /** All that it writes is saved, or nothing. What it returns is shown. */
    run(context: C): Shown | Promise<Shown>;
  }

  /** Adds an entry to the profile's Commands menu. */
  export function addCommand<V = AnyFields>(command: Command<V>): void;

  /** Adds an entry to the Actions menu of a record, and of a list's selection. */
  export function addRecordAction<V = AnyFields>(
    action: Command<V, CommandContext<V> & { ids: string[] }> & { entity: string },
  ): void;

  export interface ViewContext {
    user: User;
    /** Within that user's rights. */
    records: Records;
  }

  export interface View<C = ViewContext> {
    profile: string;
    key: string;
    label: Label;
    /** Runs again whenever records or settings change. */
    show(context: C): Shown | Promise<Shown>;
  }

  export function addHomeCard(card: View): void;

  export function addRecordTab<F = AnyFields>(
    tab: View<ViewContext & { record: SavedRecord<F> }> & { entity: string },
  ): void;

  export interface SettingsSection<V = AnyFields> {
    profile: string;
    /** Lower-case letters, digits and `_`. The values are stored under it, for each profile. */
    namespace: string;
    label: Label;
    description?: Label;
    fields: readonly InputField<NoInfer<V>>[];
  }

  /** Adds a section to Settings. Any hook or function can read `values`: what is saved there, or else the defaults. */
  export function addSettings<V = AnyFields>(section: SettingsSection<V>): { readonly values: Partial<V> };

  /** Makes all that the module has registered so far for a profile of these names apply to `copy`, and drops the rest. */
  export function applyToCopy(names: readonly string[], copy: string): void;

  /** What the default export of a bundle's before-import or after-import script is called with. */
  export interface ImportContext {
    records: WritableRecords;
    /** What each of the bundle's references found: a record's id, or else a key or a code. */
    references: Record<string, string>;
    /** Whether the workspace had the profile before this import. */
    isUpdate: boolean;
    /** The bundle version that the profile had before, if any. */
    previousVersion: string | null;
  }

  /** Registers a class for an entity's form. Names are keys or labels, in any case. */
  export function dataContext(
    profile: string,
    entity: string,
  ): <C extends new () => object>(extension: C, context?: unknown) => C;
}
