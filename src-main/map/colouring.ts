import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import type { FieldContext } from '../../src-shared/fields/field-type';
import { textOf } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import type { LegendEntry } from '../../src-shared/operations/map';

const CATEGORIES = 9;
const RANGES = 5;
const EMPTY = 0;

interface Classes {
  legend: LegendEntry[];
  /** The place in the legend of a value that `note` numbered. */
  entryOf(value: number): number;
}

const entry = (kind: LegendEntry['kind'], label: string, rank = 0): LegendEntry => ({ kind, rank, label, count: 0 });

/**
 * Sorts a field's values into a legend: ranges of equal count for numbers and dates, and otherwise the commonest
 * values. It is told of every record, also those that a filter hides, so that filtering changes no colour.
 */
export class Colouring {
  private readonly numbers = new Map<string | null, number>([[null, EMPTY]]);
  private readonly values: Json[] = [null];
  private readonly counts = [0];
  /** Each value's place on a scale, or NaN. */
  private readonly amounts = [NaN];

  constructor(
    private readonly field: Field,
    private readonly context: FieldContext,
  ) {}

  /** Counts a stored value, given as JSON text, and gives its number. */
  note(json: string | null): number {
    let number = this.numbers.get(json);
    if (number === undefined) {
      const value = JSON.parse(json ?? 'null') as Json;
      number = this.values.push(value) - 1;
      this.numbers.set(json, number);
      this.amounts.push(this.amountOf(value));
    }
    this.counts[number] = (this.counts[number] ?? 0) + 1;
    return number;
  }

  classes(): Classes {
    const isScale = this.values.length - 1 > RANGES && this.amounts.some(Number.isFinite);
    const { legend, entryOf } = isScale ? this.ranges() : this.categories();
    const other = legend.length;
    return {
      legend: [...legend, entry('other', 'Other'), entry('empty', 'No value')],
      entryOf: (value) => (value === EMPTY ? other + 1 : entryOf(value) < 0 ? other : entryOf(value)),
    };
  }

  private amountOf(value: Json): number {
    const { field } = this;
    if (field.type === 'date' || field.type === 'date_time') return Date.parse(String(value));
    return typeOf(field).numeric ? Number(value) : NaN;
  }

  private textOf(value: number): string {
    return textOf(this.values[value] ?? null, this.field, this.context);
  }

  private categories(): Classes {
    const { counts } = this;
    const chosen = counts
      .map((_, value) => value)
      .slice(1)
      .sort((a, b) => (counts[b] ?? 0) - (counts[a] ?? 0))
      .slice(0, CATEGORIES)
      .map((value) => ({ value, label: this.textOf(value) }))
      .sort((a, b) => a.label.localeCompare(b.label, undefined, { numeric: true }));
    const places = new Map(chosen.map(({ value }, rank) => [value, rank]));
    return {
      legend: chosen.map(({ label }, rank) => entry('category', label, rank)),
      entryOf: (value) => places.get(value) ?? -1,
    };
  }

  private ranges(): Classes {
    const { amounts, counts } = this;
    const all: number[] = [];
    for (const [value, amount] of amounts.entries())
      for (let left = Number.isFinite(amount) ? (counts[value] ?? 0) : 0; left > 0; left -= 1) all.push(amount);
    const sorted = Float64Array.from(all).sort();
    const tops = [
      ...new Set(
        Array.from(
          { length: RANGES },
          (_, step) => sorted[Math.ceil(((step + 1) * sorted.length) / RANGES) - 1] ?? NaN,
        ),
      ),
    ];
    const legend = tops.map((top, step) => {
      const lowest = sorted.find((amount) => amount > (tops[step - 1] ?? -Infinity)) ?? top;
      const ends = [...new Set([lowest, top])].map((amount) => this.textOf(amounts.indexOf(amount)));
      return entry('range', ends.join(' to '), Math.round((step * (RANGES - 1)) / Math.max(1, tops.length - 1)));
    });
    return { legend, entryOf: (value) => tops.findIndex((top) => (amounts[value] ?? NaN) <= top) };
  }
}
