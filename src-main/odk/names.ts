import { memo } from '../../src-shared/memo';
import type { OptionIndex } from '../../src-shared/profile/lookup';
import type { UnitIndex } from '../../src-shared/profile/admin-units';

/** The letters that XML takes in a name, which are fewer than those of a key. */
const LETTERS = String.raw`A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD`;
const NOT_IN_A_NAME = new RegExp(String.raw`[^${LETTERS}\d.\-]`, 'gu');
const STARTS_A_NAME = new RegExp(`^[${LETTERS}]`, 'u');

/** Gives out names that pyxform accepts, and that differ from each other in more than case. */
export class NamePool {
  private readonly taken: Set<string>;

  constructor(reserved: string[]) {
    this.taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  take(wanted: string): string {
    const plain = wanted.replace(NOT_IN_A_NAME, '_');
    const stem = STARTS_A_NAME.test(plain) ? plain : `_${plain}`;
    let name = stem;
    for (let number = 2; this.taken.has(name.toLowerCase()); number += 1) name = `${stem}_${number}`;
    this.taken.add(name.toLowerCase());
    return name;
  }
}

/** A phone parts several choices by spaces, so a code that has any goes out under another name. */
export class ChoiceNames {
  private readonly names = new Map<string, string>();
  private readonly codes = new Map<string, string>();

  constructor(codes: string[]) {
    const taken = new Set(codes);
    for (const code of codes.filter((each) => /[\s'"‘’“”]/.test(each))) {
      // pyxform straightens curly quotes, and an expression has no way to escape one.
      const stem = code.replace(/['"‘’“”]/g, '').replace(/\s+/g, '_') || '_';
      let name = stem;
      for (let number = 2; taken.has(name); number += 1) name = `${stem}_${number}`;
      taken.add(name);
      this.names.set(code, name);
      this.codes.set(name, code);
    }
  }

  get renamed(): ReadonlyMap<string, string> {
    return this.names;
  }

  nameOf(code: string): string {
    return this.names.get(code) ?? code;
  }

  codeOf(name: string): string {
    return this.codes.get(name) ?? name;
  }
}

export const optionNames = memo(
  ({ options }: OptionIndex) => new ChoiceNames([...new Set(options.map(({ code, value }) => value ?? code))]),
);
export const unitNames = memo(({ all }: UnitIndex) => new ChoiceNames(all.map(({ path }) => path)));
