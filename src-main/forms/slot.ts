import type { Field } from '../../src-shared/fields/catalogue';
import type { CodePart } from '../../src-shared/fields/code';
import { type FieldContext, type FieldType, Unreadable } from '../../src-shared/fields/field-type';
import { isBlank, readStored, textOf } from '../../src-shared/fields/values';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import { labelIn } from '../../src-shared/profile/label';
import type { Option, OptionIndex } from '../../src-shared/profile/lookup';
import { isActive } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import type { RecordNode } from './record-node';
import type { Traits } from './traits';

/** What one rule says about one field. Each rule has its own layer, so a failed one can be taken away whole. */
export interface Layer {
  visible?: boolean;
  enabled?: boolean;
  required?: boolean;
  label?: string;
  hint?: string;
  /** The same two in Markdown. */
  formatted?: { label?: string; hint?: string };
  requiredMessage?: string;
  optionLabels?: Record<string, string>;
  headings?: Record<string, string>;
  fixedRows?: boolean;
  prefix?: string;
  suffix?: string;
  options?: ReadonlySet<string>;
  /** From an extension. It shows at once. */
  error?: string;
  /** From the profile, about a value that is otherwise sound. */
  violation?: string;
  /** For a link: the value that the records on offer must hold. */
  narrowedBy?: Json;
  /** For a generated code: what an extension makes it of, or null if it cannot yet. */
  generator?(): CodePart[] | null;
}

/** A list of rows is replaced, and never changed. */
const NO_ROWS: RecordNode[] = [];

const hasSharedNames = memo((index: OptionIndex) => index.options.some(({ value }) => value !== undefined));

/** One field of an open form: what it holds, and what the rules say about it. */
export class Slot {
  readonly field: Field;
  readonly type: FieldType<Field, Json>;
  /** Names the field within the whole form: its key, after its row's id if it is in a row. */
  readonly address: string;
  /** As typed, which may not be readable. For child records, the rows' ids. */
  input: Json = null;
  rows = NO_ROWS;
  /** No rule hides it. */
  visible = true;
  /** What a `Filling` last gave it, and which one did. */
  given: Json = null;
  givenBy: object | undefined;
  // Most fields never need either, and an import opens a form for every row.
  private layers: { rule: object; layer: Layer }[] | undefined;
  private removed: Map<string, Values> | undefined;
  /** `parsed` is what `read` makes of `input`. */
  private isRead = false;
  private parsed: Json | Unreadable = null;
  private announced: Json;
  private readonly context: FieldContext;

  constructor(
    readonly node: RecordNode,
    readonly traits: Traits,
    /** What the record held when the form was opened. */
    readonly stored: Json,
  ) {
    this.field = traits.field;
    this.type = traits.type;
    this.context = node.model.context;
    this.address = node.holder ? `${node.id}/${traits.key}` : traits.key;
    const start = node.stored ? stored : traits.start === null ? null : this.canonical(traits.start);
    if (!traits.holdsRows && start !== null) this.hold(start);
    this.announced = this.held;
  }

  read(input: Json): Json | Unreadable {
    return this.isRead && input === this.input ? this.parsed : this.parse(input);
  }

  /** What rows held when they were taken out, in case they are put back. */
  get removedRows(): Map<string, Values> {
    return (this.removed ??= new Map());
  }

  layerOf(rule: object): Layer | undefined {
    return this.layers?.find((each) => each.rule === rule)?.layer;
  }

  setLayer(rule: object, layer: Layer | undefined): void {
    const held = this.layers?.find((each) => each.rule === rule);
    if (!layer) this.layers = this.layers?.filter((each) => each !== held);
    else if (held) held.layer = layer;
    else this.layers = [...(this.layers ?? []), { rule, layer }];
    this.visible = !this.layers?.some((each) => each.layer.visible === false);
  }

  /** The value that input stands for, such as a date for "today", or the input itself if it is unreadable. */
  canonical(input: Json): Json {
    const value = this.read(input);
    return value instanceof Unreadable ? input : value;
  }

  textOf(value: Json): string {
    const labels = this.setting('optionLabels');
    const codes = labels ? this.codesIn(this.read(value)) : [];
    if (labels && codes.length > 0)
      return codes
        .map((code) => valueAt(labels, code) ?? textOf(this.canonical(code), this.field, this.context))
        .join(', ');
    return textOf(sameJson(value, this.stored) ? value : this.canonical(value), this.field, this.context);
  }

  hold(input: Json): void {
    this.input = input;
    this.isRead = !sameJson(input, this.stored);
    this.parsed = this.isRead ? this.parse(input) : readStored(input, this.field, this.context);
  }

  holdRows(rows: RecordNode[]): void {
    this.rows = rows;
    this.isRead = false;
    this.input = rows.length > 0 ? rows.map((row) => row.id) : null;
    this.parsed = this.input;
  }

  /** Whether the value, or the list of rows, has changed since this was last asked. */
  takeChange(): boolean {
    const now = this.visible && !(this.parsed instanceof Unreadable) ? this.parsed : null;
    const isNew = !sameJson(now, this.announced);
    this.announced = now;
    return isNew;
  }

  /** The input, with what any rows hold. */
  get deepInput(): Json {
    return this.rows.length > 0 ? this.rows.map((row) => ({ id: row.id, values: row.inputs() })) : this.input;
  }

  /** The value that the field holds, also while it is hidden. */
  get held(): Json {
    if (this.rows.length > 0) return this.rows.map((row) => ({ id: row.id, values: row.values() }));
    return this.parsed instanceof Unreadable ? null : this.parsed;
  }

  /** The value that counts. A hidden field is empty, though it remembers. */
  get value(): Json {
    return this.visible ? this.held : null;
  }

  get unreadable(): boolean {
    return this.parsed instanceof Unreadable;
  }

  /** It holds something other than its default. */
  get answered(): boolean {
    return this.input !== null && !sameJson(this.input, this.canonical(this.field.default ?? null));
  }

  get enabled(): boolean {
    return !this.traits.isLocked && !this.says('enabled', false) && this.node.holder?.enabled !== false;
  }

  get required(): boolean {
    return this.says('required', true) || (this.traits.isRequired && !this.says('required', false));
  }

  get label(): string {
    return this.setting('label') ?? labelIn(this.field.label, this.context.language);
  }

  /** Its label, with the row that it is in: `Members, row 2, Name`. */
  get title(): string {
    const { holder } = this.node;
    return holder ? `${holder.title}, row ${holder.rows.indexOf(this.node) + 1}, ${this.label}` : this.label;
  }

  /** The last layer to set something has its way. */
  setting<S extends keyof Layer>(name: S): Layer[S] {
    let setting: Layer[S] | undefined;
    if (this.layers) for (const { layer } of this.layers) setting = layer[name] ?? setting;
    return setting;
  }

  /** The codes that every rule allows, or null where no rule narrows them. */
  get options(): string[] | null {
    const options = this.setting('options');
    return options ? [...options].filter((code) => this.allows(code)) : null;
  }

  allows(code: string): boolean {
    if (this.layers) for (const { layer } of this.layers) if (layer.options?.has(code) === false) return false;
    return true;
  }

  /** Input in which a name that several options share stands for the one of them that is on offer. */
  amongOffered(input: Json): Json {
    const lookup = this.type.choices?.lookup(this.field);
    if (lookup === undefined || input === null) return input;
    const index = this.context.options(lookup);
    if (!hasSharedNames(index)) return input;
    const items =
      this.field.type === 'multi_choice' && typeof input === 'string' ? input.trim().split(/\s+/) : [input].flat();
    const codes = items.map((item) => {
      const alike = index.get(String(item)) ? [] : index.sharing(String(item));
      const offered = alike.filter(({ code }) => this.allows(code));
      return offered.length === 1 ? offered[0]?.code : undefined;
    });
    if (codes.every((code) => code === undefined)) return input;
    return this.type.choices?.fromCodes(codes.map((code, at) => code ?? String(items[at]))) ?? input;
  }

  codesIn(value: Json | Unreadable): string[] {
    return value === null || value instanceof Unreadable ? [] : (this.type.choices?.codes(value) ?? []);
  }

  /** What is wrong with the field, but for what only the store can tell: a repeated value, or a code's fate. */
  get problem(): string | null {
    const { parsed, type, field, stored } = this;
    if (!this.visible) return null;
    // As in ODK, a required note stops the save for as long as it shows.
    if (type.valueless) return this.required ? this.missing('The record cannot be saved while this applies.') : null;
    if (parsed instanceof Unreadable) return parsed.message;
    const error = this.setting('error');
    if (error !== undefined) return error;
    if (parsed !== null)
      return (
        type.validate?.(parsed, field, this.context, stored) ??
        this.optionProblem() ??
        this.setting('violation') ??
        null
      );
    if (type.permanent && stored !== null) return 'This cannot be cleared.';
    if (this.traits.holdsRows && field.type === 'children' && field.minCount)
      return type.validate?.([], field, this.context, stored) ?? null;
    if (field.type === 'children' && field.rowCount) return this.setting('violation') ?? null;
    return this.required && !this.traits.isCode ? this.missing('This is required.') : null;
  }

  private missing(otherwise: string): string {
    return this.setting('requiredMessage') ?? (labelIn(this.field.requiredMessage, this.context.language) || otherwise);
  }

  private parse(input: Json): Json | Unreadable {
    return isBlank(input) ? null : this.type.parse(input, this.field, this.context);
  }

  private optionProblem(): string | null {
    if (!this.type.choices) return null;
    const lookup = this.context.options(this.type.choices.lookup(this.field));
    for (const code of this.codesIn(this.parsed)) {
      const option = lookup.get(code);
      const name = (): string => quoted(labelIn(option?.label ?? code, this.context.language));
      if (!this.allows(code)) return `${name()} does not go with the other answers.`;
      if (option && !isActive(option) && !this.codesIn(this.read(this.stored)).includes(code))
        return `${name()} is no longer in use.`;
    }
    if (this.field.type !== 'multi_choice' || this.field.appearance !== 'ranking') return null;
    const ranked = new Set(this.codesIn(this.parsed));
    const isLeftOut = (option: Option): boolean =>
      isActive(option) && this.allows(option.code) && !ranked.has(option.code);
    return lookup.options.some(isLeftOut) ? 'Put every option in order.' : null;
  }

  private says(setting: 'enabled' | 'required', answer: boolean): boolean {
    if (this.layers) for (const { layer } of this.layers) if (layer[setting] === answer) return true;
    return false;
  }
}
