import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { type FieldContext, type FieldType, Unreadable } from '../../src-shared/fields/field-type';
import { readValue } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { isActive } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';

/** What one rule says about one field. Each rule has its own layer, so a failed one can be taken away whole. */
export interface Layer {
  visible?: boolean;
  enabled?: boolean;
  required?: boolean;
  label?: string;
  hint?: string;
  prefix?: string;
  suffix?: string;
  options?: ReadonlySet<string>;
  error?: string;
}

type TextSetting = 'label' | 'hint' | 'prefix' | 'suffix' | 'error';

/** One field of an open form: what it holds, and what the rules say about it. */
export class Slot {
  readonly type: FieldType<Field, Json>;
  readonly layers = new Map<object, Layer>();
  /** As typed, which may not be readable. */
  input: Json = null;
  private parsed: Json | Unreadable = null;

  constructor(
    readonly field: Field,
    private readonly context: FieldContext,
    /** What the record held when the form was opened. */
    readonly stored: Json,
  ) {
    this.type = typeOf(field);
  }

  read(input: Json): Json | Unreadable {
    return readValue(input, this.field, this.context);
  }

  hold(input: Json): void {
    this.input = input;
    this.parsed = this.read(input);
  }

  /** The value that the field holds, also while it is hidden. */
  get held(): Json {
    return this.parsed instanceof Unreadable ? null : this.parsed;
  }

  /** The value that counts. A hidden field is empty, though it remembers. */
  get value(): Json {
    return this.visible ? this.held : null;
  }

  get unreadable(): boolean {
    return this.parsed instanceof Unreadable;
  }

  get visible(): boolean {
    return !this.says('visible', false);
  }

  get enabled(): boolean {
    return !this.type.definitionOnly && !this.says('enabled', false);
  }

  get required(): boolean {
    if (this.type.definitionOnly) return false;
    return this.says('required', true) || (this.field.required === true && !this.says('required', false));
  }

  get label(): string {
    return this.text('label') ?? labelIn(this.field.label, this.context.language);
  }

  /** The last layer to set a text has its way. */
  text(setting: TextSetting): string | undefined {
    let text: string | undefined;
    for (const layer of this.layers.values()) text = layer[setting] ?? text;
    return text;
  }

  /** The codes that every rule allows, or null where no rule narrows them. */
  get options(): string[] | null {
    let allowed: string[] | null = null;
    for (const { options } of this.layers.values()) {
      if (options) allowed = allowed === null ? [...options] : allowed.filter((code: string) => options.has(code));
    }
    return allowed;
  }

  allows(code: string): boolean {
    for (const { options } of this.layers.values()) if (options && !options.has(code)) return false;
    return true;
  }

  codesIn(value: Json | Unreadable): string[] {
    return value === null || value instanceof Unreadable ? [] : (this.type.choices?.codes(value) ?? []);
  }

  /** What is wrong with the field, but for a repeated unique value, which only the store can tell. */
  get problem(): string | null {
    if (!this.visible || this.type.definitionOnly) return null;
    if (this.parsed instanceof Unreadable) return this.parsed.message;
    const { parsed } = this;
    if (parsed === null) return this.text('error') ?? (this.required ? 'This is required.' : null);
    return this.text('error') ?? this.type.validate?.(parsed, this.field, this.context) ?? this.optionProblem();
  }

  private optionProblem(): string | null {
    if (!this.type.choices) return null;
    const lookup = this.context.options(this.type.choices.lookup(this.field));
    for (const code of this.codesIn(this.parsed)) {
      const option = lookup.get(code);
      const name = (): string => quoted(labelIn(option?.label ?? code, this.context.language));
      if (!this.allows(code)) return `${name()} does not go with the other answers.`;
      if (option && !isActive(option) && !this.codesIn(this.read(this.stored)).includes(code)) {
        return `${name()} is no longer in use.`;
      }
    }
    return null;
  }

  private says(setting: 'visible' | 'enabled' | 'required', answer: boolean): boolean {
    for (const layer of this.layers.values()) if (layer[setting] === answer) return true;
    return false;
  }
}
