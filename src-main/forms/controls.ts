import { FieldstoneError } from '../../src-shared/errors';
import { localDateTime } from '../../src-shared/fields/calendar';
import { Unreadable } from '../../src-shared/fields/field-type';
import { textOf } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import type { Notice } from '../../src-shared/operations/forms';
import { quoted } from '../../src-shared/text/wording';
import type { FormState } from './form-state';
import type { Guest } from './guest';
import type { Listener } from './reactions';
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
    private readonly guest: Guest,
    readonly isUpdate: boolean,
  ) {}

  value(key: string): Json {
    return this.form.slot(key).value;
  }

  text(key: string): string {
    const slot = this.form.slot(key);
    return textOf(slot.value, slot.field, this.form.model.context);
  }

  setValue(key: string, given: Json | Date): void {
    const slot = this.form.slot(key);
    const computed = given instanceof Date ? localDateTime(given) : given;
    const value = slot.read(slot.type.fit?.(computed, slot.field) ?? computed);
    if (value instanceof Unreadable) {
      throw new FieldstoneError(
        'bad_input',
        `${quoted(key)} cannot hold ${JSON.stringify(computed)}. ${value.message}`,
      );
    }
    this.form.write(slot, value, this.guest);
  }

  override(key: string, layer: Omit<Layer, 'options'>): void {
    this.form.override(this.form.slot(key), this.guest, layer, this.guest);
  }

  /** Returns a warning for each code that does not exist. */
  setOptions(key: string, codes: string[] | null): string[] {
    const slot = this.form.slot(key);
    const warnings = this.unknownCodes(slot, codes ?? []);
    this.form.override(slot, this.guest, { options: codes ? new Set(codes) : undefined }, this.guest);
    return warnings;
  }

  listen(key: string, handler: Handler): void {
    this.rules += 1;
    if (this.rules > RULE_LIMIT) throw new FieldstoneError('refused', `A form takes at most ${RULE_LIMIT} handlers.`);
    this.form.reactions.add({ owner: this.guest, slot: this.form.slot(key), ...handler });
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
    const source = this.form.slot(cascade.source);
    const target = this.form.slot(cascade.target);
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
    this.form.notify(notice);
  }

  private unknownCodes({ type, field }: Slot, codes: string[]): string[] {
    if (!type.choices)
      throw new FieldstoneError('bad_input', `${quoted(field.key)} has no options: it is not a choice.`);
    const lookup = this.form.model.context.options(type.choices.lookup(field));
    const unknown = [...new Set(codes)].filter((code) => !lookup.get(code));
    return unknown.map((code) => `${quoted(field.key)} has no option with the code ${quoted(code)}.`);
  }
}
