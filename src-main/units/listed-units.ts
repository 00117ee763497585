import type { RowRemark } from '../../src-shared/operations/units';
import { PATH_SEPARATOR } from '../../src-shared/profile/admin-units';
import { counted, quoted } from '../../src-shared/text/wording';
import { comparable } from '../../src-shared/units/codes';

const NAME_LIMIT = 200;

/** A unit as one row gives it. Its name or its code can be blank. */
export interface Mention {
  row: number;
  name: string;
  code: string;
}

export interface ListedUnit extends Mention {
  within: Siblings;
}

class Siblings {
  readonly all: ListedUnit[] = [];
  readonly byCode = new Map<string, ListedUnit>();
  readonly byName = new Map<string, ListedUnit[]>();
}

/** Many rows mention one unit, so each remark is kept only for the first row that earns it. */
export class Remarks {
  private readonly byKey = new Map<string, RowRemark>();

  add(row: number | null, message: string, key = message): void {
    if (!this.byKey.has(key)) this.byKey.set(key, { row, message });
  }

  /** For a fault of the row itself, which other rows may have too. */
  addEach(row: number, message: string): void {
    this.add(row, message, `${row} ${message}`);
  }

  list(): RowRemark[] {
    return [...this.byKey.values()].toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0));
  }
}

/** The hierarchy that a file lists, and what is odd about it. */
export class ListedUnits {
  readonly top = new Siblings();
  readonly problems = new Remarks();
  readonly notes = new Remarks();
  private readonly firstByCode = new Map<string, Mention>();
  private readonly sharedCodes: [first: Mention, again: Mention][] = [];

  /** Takes in a unit with those above it, from the top down. */
  place(line: Mention[]): void {
    let siblings = this.top;
    for (const mention of line) {
      const unit = this.isSound(mention) && this.enter(siblings, mention);
      if (!unit) return;
      siblings = unit.within;
    }
  }

  /** Lists that number from 1 under each parent repeat most of their codes, so one note covers them all. */
  noteSharedCodes(): void {
    const [[first, again] = [], ...more] = this.sharedCodes;
    if (!first || !again) return;
    const others =
      more.length > 0 ? `, and ${counted(more.length, 'more unit repeats', 'more units repeat')} a code` : '';
    this.notes.add(
      again.row,
      `${quoted(again.name)} has the code ${again.code}, as ${quoted(first.name)} has in row ${first.row}${others}. They stay apart, since they are not within the same unit.`,
    );
  }

  private isSound({ row, name, code }: Mention): boolean {
    const text = [name, code].find((each) => each.length > NAME_LIMIT || /\n.*[,;\t]/s.test(each));
    if (text !== undefined) {
      this.problems.add(
        row,
        `${quoted(text)} is too long, or runs over several rows. Look for a stray quotation mark.`,
      );
    } else if (code.includes(PATH_SEPARATOR)) {
      this.problems.add(row, `The code ${quoted(code)} has a “${PATH_SEPARATOR}”, which a code cannot have.`);
    } else return true;
    return false;
  }

  private enter(siblings: Siblings, mention: Mention): ListedUnit | void {
    const { row, code } = mention;
    const name = mention.name.replace(/\s+/g, ' ');
    const sameCode = siblings.byCode.get(comparable(code));
    if (sameCode) {
      if (name === '' || comparable(name) === comparable(sameCode.name)) return sameCode;
      return this.problems.add(
        row,
        `The code ${code} is ${quoted(name)} here, but ${quoted(sameCode.name)} in row ${sameCode.row}. Give them one name, or two codes.`,
      );
    }
    if (name === '') return this.problems.add(row, `The code ${code} has no name.`);

    const namesakes = siblings.byName.get(comparable(name)) ?? [];
    const [namesake] = namesakes;
    if (code === '' && namesakes.length > 1) {
      return this.problems.add(
        row,
        `${quoted(name)} has no code, and several units here have that name. Give its code.`,
      );
    }
    if (namesake && code === '') return namesake;

    let unit = namesake;
    if (unit?.code === '') unit.code = code;
    else {
      if (namesake) {
        this.notes.add(
          row,
          `${quoted(name)} has the code ${code} here, and ${namesake.code} in row ${namesake.row}. They are kept as two units.`,
        );
      }
      unit = { row, name, code, within: new Siblings() };
      siblings.all.push(unit);
      siblings.byName.set(comparable(name), [...namesakes, unit]);
    }
    if (code === '') return unit;
    siblings.byCode.set(comparable(code), unit);
    const first = this.firstByCode.get(code);
    if (first) this.sharedCodes.push([first, unit]);
    else this.firstByCode.set(code, unit);
    return unit;
  }
}
