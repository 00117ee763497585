import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { type FieldContext, Unreadable } from '../../src-shared/fields/field-type';
import { readValue, sortKeyOf } from '../../src-shared/fields/values';
import { type Filter, operandField, operatorsFor, takesOperand } from '../../src-shared/filters/filter';
import type { Json } from '../../src-shared/json';
import { fold, naturalKey } from '../../src-shared/text/fold';
import type { Condition } from '../records/record-list';
import { pacer } from '../jobs/pace';
import { type Column, firstWhere } from './column';
import type { Stretch } from './column-file';
import { compareKeys, MEMBER_END, parsed, type SortKey } from './subject';

/** Up to this many values, each is simply tested. */
const FEW_GROUPS = 100;
const DAY_MS = 86_400_000;

/** Runs of groups in ascending order: the first of each, and the one after its last. */
export type Runs = number[];

function extend(runs: Runs, from: number, to: number): void {
  if (from >= to) return;
  if (runs.at(-1) === from) runs[runs.length - 1] = to;
  else runs.push(from, to);
}

/** The lowest and highest sort key that a value can have, and count as equal to an operand. */
function keysAround(operand: Json, field: Field, context: FieldContext): [SortKey, SortKey] {
  // A moment is compared by the day on its own clock, which can be in any zone.
  const day = typeOf(field).spelling === 'date_time' ? Date.parse(String(operand)) : undefined;
  if (day !== undefined) return [day - DAY_MS, day + 2 * DAY_MS];
  const key = typeOf(field).filter ? sortKeyOf(operand, field, context) : naturalKey(String(operand));
  return [key, key];
}

/** Finds the groups of a column's file that pass a condition, and tests as few as its filter allows. */
class Sieve {
  readonly runs: Runs = [];
  private readonly pace = pacer();

  constructor(
    private readonly column: Column,
    private readonly condition: Condition,
    private readonly field: Field,
    private readonly context: FieldContext,
  ) {}

  async sift(): Promise<void> {
    const { field, condition } = this;
    const { groups, keyed, isSound } = this.column.file.footer;
    const { filter } = condition;
    if (!filter || filter.key || groups <= FEW_GROUPS) return this.test(0, groups);
    const { operator } = filter;
    const [value, to] = [this.operand(filter.value), operator === 'between' ? this.operand(filter.to) : null];
    if (value instanceof Unreadable || to instanceof Unreadable) return this.test(0, groups);
    if (!takesOperand(operator) || (value === null && to === null)) {
      if (keyed > 0 && this.passes(0)) extend(this.runs, 0, keyed);
      return this.test(keyed, groups);
    }
    const { filter: own, sortKey } = typeOf(field);
    const isOrdered = operatorsFor(field).includes('between') || (operator === 'equals' && !own && !sortKey);
    if (isOrdered && isSound) return this.between(operator === 'at_most' ? null : value, upperEnd(filter, value, to));
    if (operatorsFor(field).includes('at_least')) return this.test(0, groups);
    return this.holding(
      [value].flat().map((each) => fold(String(each))),
      operator === 'contains',
    );
  }

  private operand(typed: Json = null): Json | Unreadable {
    return readValue(typed, operandField(this.field), this.context);
  }

  private passes(group: number): boolean {
    return this.condition.test(parsed(this.column.file.valueOf(group)));
  }

  private async test(from: number, to: number): Promise<void> {
    for (let group = from; group < to; group += 1) {
      if (group % 256 === 255) await this.pace();
      if (this.passes(group)) extend(this.runs, group, group + 1);
    }
  }

  /** Only the values at either end need a test. */
  private async between(low: Json, high: Json): Promise<void> {
    const { column } = this;
    const { keyed } = column.file.footer;
    const groupsAround = (operand: Json): [number, number] => {
      const [least, most] = keysAround(operand, this.field, this.context);
      const first = firstWhere(0, keyed, (group) => compareKeys(column.rankOf(group), least) >= 0);
      return [first, firstWhere(first, keyed, (group) => compareKeys(column.rankOf(group), most) > 0)];
    };
    const [start, surelyFrom] = low === null ? [0, 0] : groupsAround(low);
    const [surelyTo, end] = high === null ? [keyed, keyed] : groupsAround(high);
    if (surelyFrom >= surelyTo) return this.test(start, end);
    await this.test(start, surelyFrom);
    extend(this.runs, surelyFrom, surelyTo);
    await this.test(surelyTo, end);
  }

  /** Only a value whose text holds one of `wanted` can pass. With `isEnough`, it does. */
  private async holding(wanted: string[], isEnough: boolean): Promise<void> {
    const needles = wanted.map((each) => Buffer.from(each));
    const isSure = isEnough && !wanted.some((each) => each.includes(MEMBER_END));
    for (const stretch of this.column.file.texts()) {
      const found = needles.map((needle) => groupsHolding(stretch, needle));
      for (const group of found.length === 1 ? (found[0] ?? []) : [...new Set(found.flat())].toSorted((a, b) => a - b))
        if (isSure || this.passes(group)) extend(this.runs, group, group + 1);
      await this.pace();
    }
  }
}

const upperEnd = ({ operator }: Filter, value: Json, to: Json): Json =>
  operator === 'at_least' ? null : operator === 'between' ? to : value;

function groupsHolding({ bytes, starts, firstGroup }: Stretch, needle: Buffer): number[] {
  const groups: number[] = [];
  for (let next = 0; next < starts.length;) {
    const at = bytes.indexOf(needle, starts[next]);
    if (at < 0) break;
    do next += 1;
    while (next < starts.length && (starts[next] as number) <= at);
    groups.push(firstGroup + next - 1);
  }
  return groups;
}

/** The groups of a column's file that pass a condition. */
export async function passingGroups(
  column: Column,
  condition: Condition,
  field: Field,
  context: FieldContext,
): Promise<Runs> {
  const sieve = new Sieve(column, condition, field, context);
  await sieve.sift();
  return sieve.runs;
}
