import { FieldstoneError } from '../../src-shared/errors';
import { localDate, localDateTime } from '../../src-shared/fields/calendar';
import type { CodePart } from '../../src-shared/fields/code';
import { fitNumber } from '../../src-shared/fields/exact-number';
import { Unreadable } from '../../src-shared/fields/field-type';
import { KEYS_FIELD, type KeyType, keyValue } from '../../src-shared/fields/keys';
import { MASK } from '../../src-shared/fields/secret';
import { fitValue } from '../../src-shared/fields/values';
import type { Json, Values } from '../../src-shared/json';
import type { Notice } from '../../src-shared/operations/forms';
import { quoted } from '../../src-shared/text/wording';
import type { FormState } from './form-state';
import type { Guest } from './guest';
import type { Listener } from './reactions';
import type { RecordNode } from './record-node';
import type { Layer, Slot } from './slot';

export interface Cascade {
  source: string;
  target: string;
  sourceCodes: string[];
  /** For each source code, the target's codes that go with it. */
  targetCodes: string[][];
}

type Handler = Pick<Listener<Guest>, 'run' | 'runaway'>;

const RULE_LIMIT = 10_000;

/** All that one extension can do to one form. A misuse throws, and the extension sees that as its own error. */
export class Controls {
  private rules = 0;

  constructor(
    private readonly form: FormState,
    private readonly node: RecordNode,
    private readonly guest: Guest,
  ) {}

  get isUpdate(): boolean {
    return this.node.stored !== null;
  }

  /** Expressions that follow from what the extension has just set are worked out first. */
  value(key: string): Json {
    this.form.derivations.flush();
    return this.node.slot(key).value;
  }

  text(key: string): string {
    return this.node.slot(key).textOf(this.value(key));
  }

  setValue(key: string, given: Json | Date): void {
    const slot = this.node.slot(key);
    const computed = given instanceof Date ? localDateTime(given) : given;
    const value = slot.read(fitValue(computed, slot.field, this.node.model.context));
    if (value instanceof Unreadable) {
      throw new FieldstoneError(
        'bad_input',
        `${quoted(key)} cannot hold ${quoted(slot.textOf(computed))}. ${value.message}`,
      );
    }
    if (slot.stored !== null && slot.field.type === 'code' && value !== slot.stored) {
      throw new FieldstoneError('refused', `${quoted(key)} has been given out, and an extension cannot change it.`);
    }
    this.form.write(slot, value, this.guest);
  }

  key(name: string): Json {
    return keyValue(this.value(KEYS_FIELD), name);
  }

  /** An empty value removes the key. */
  setKey(name: string, given: Json | Date, type: KeyType | null): void {
    const entry: Values =
      given instanceof Date
        ? { value: localDate(given), type: 'date' }
        : { value: fitNumber(given, 2), ...(type && { type }) };
    const slot = this.node.slot(KEYS_FIELD);
    this.setValue(KEYS_FIELD, slot.type.amend?.(slot.held, [{ name, ...entry }]) ?? null);
  }

  generateCode(key: string, generator: () => CodePart[] | null): void {
    if (this.node.slot(key).field.type !== 'code')
      throw new FieldstoneError('bad_input', `${quoted(key)} is not a generated code.`);
    this.override(key, { generator: () => this.form.guests.attempt(this.guest, generator) ?? null });
  }

  /** Masks what the form's secret fields hold, in text that is bound for the log. */
  redact(text: string): string {
    const slots = [...this.form.nodes.values()].flatMap((node) => [...node.slots.values()]);
    const secrets = slots
      .flatMap(({ type, held, stored }) => (type.secret ? [held, stored] : []))
      .filter((value) => typeof value === 'string');
    const spellings = secrets.flatMap((secret) => [JSON.stringify(secret).slice(1, -1), secret]);
    return spellings
      .toSorted((a, b) => b.length - a.length)
      .reduce((masked, secret) => masked.replaceAll(secret, MASK), text);
  }

  override(key: string, layer: Omit<Layer, 'options'>): void {
    this.form.override(this.node.slot(key), this.guest, layer, this.guest);
  }

  /** Returns a warning for each code that does not exist. */
  setOptions(key: string, codes: string[] | null): string[] {
    const slot = this.node.slot(key);
    const warnings = this.unknownCodes(slot, codes ?? []);
    this.form.override(slot, this.guest, { options: codes ? new Set(codes) : undefined }, this.guest);
    return warnings;
  }

  listen(key: string, handler: Handler): void {
    this.rules += 1;
    if (this.rules > RULE_LIMIT) throw new FieldstoneError('refused', `A form takes at most ${RULE_LIMIT} handlers.`);
    this.form.reactions.add({ owner: this.guest, slot: this.node.slot(key), ...handler });
  }

  /** Returns a warning for each code that does not exist. */
  cascade(cascade: Cascade, runaway: () => void): string[] {
    const { sourceCodes, targetCodes } = cascade;
    if (sourceCodes.length !== targetCodes.length) {
      const counts = `${sourceCodes.length} source codes and ${targetCodes.length} lists`;
      throw new FieldstoneError(
        'bad_input',
        `A cascade needs one list of codes for each source code. This has ${counts}.`,
      );
    }
    const source = this.node.slot(cascade.source);
    const target = this.node.slot(cascade.target);
    const warnings = [...this.unknownCodes(source, sourceCodes), ...this.unknownCodes(target, targetCodes.flat())];
    const run = (value: Json): void => {
      const chosen = source.codesIn(value);
      const options = new Set(targetCodes.filter((_codes, index) => chosen.includes(sourceCodes[index] ?? '')).flat());
      this.form.override(target, cascade, { options }, this.guest);
    };
    this.listen(cascade.source, { run, runaway });
    run(source.value);
    return warnings;
  }

  notify(notice: Notice): void {
    this.form.notify(notice, { isAuthored: true });
  }

  private unknownCodes({ type, field }: Slot, codes: string[]): string[] {
    if (!type.choices)
      throw new FieldstoneError('bad_input', `${quoted(field.key)} has no options: it is not a choice.`);
    const lookup = this.node.model.context.options(type.choices.lookup(field));
    const unknown = [...new Set(codes)].filter((code) => !lookup.get(code));
    return unknown.map((code) => `${quoted(field.key)} has no option with the code ${quoted(code)}.`);
  }
}
