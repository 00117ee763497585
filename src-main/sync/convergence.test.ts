import * as fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { entityOf, field, lookup, ORIGIN } from '../testing/registry';
import { resolveConflict } from './conflicts/conflict-list';
import { fleet, meet } from './testing/fleet';

const RUNS = Number(process.env.FIELDSTONE_RUNS ?? 3);
const SEED = Number(process.env.FIELDSTONE_SEED ?? 20_261_220);
const YEAR = 365 * 86_400_000;

const DEFINITION = {
  fields: [
    field('a'),
    field('b'),
    field('code', 'code', { parts: [{ kind: 'text', text: 'P' }, { kind: 'serial' }] }),
    field('rows', 'children', { entity: 'Row' }),
  ],
  entities: [
    entityOf('Row', [field('a'), field('parts', 'children', { entity: 'Part' })]),
    entityOf('Part', [field('a')]),
  ],
  lookups: [lookup('kinds', 'A')],
};

/** Each text in a record and its rows. Every one that the test writes is different. */
const textsIn = (data) => JSON.stringify(data).match(/(?<=")v\d+(?=")/g) ?? [];

/** Laptops at work, and what a person who watched them all would expect to find at the end. */
class Fieldwork {
  files = [];
  /** By text: its outermost record. */
  written = new Map();
  /** The texts that someone saw, and then replaced or deleted. */
  dismissed = new Set();
  addedFields = [];

  constructor(readonly laptops) {}

  text(record) {
    const text = `v${this.written.size}`;
    this.written.set(text, record);
    return text;
  }

  recordOn(laptop, choice, bin = false) {
    const all = laptop.list({ bin });
    // Few records, so that laptops often work on the same one.
    return [...new Set(this.written.values())].filter((id) => all.some((each) => each.id === id))[
      choice % Math.min(3, all.length)
    ];
  }

  async change(laptop, choice, edit) {
    const id = this.recordOn(laptop, choice);
    if (!id) return;
    const before = laptop.whole(id);
    const values = structuredClone(before);
    values.rows ??= [];
    edit(values, () => this.text(id));
    await laptop.edit(id, values);
    for (const text of textsIn(before)) if (!textsIn(laptop.whole(id)).includes(text)) this.dismissed.add(text);
  }

  publish(laptop, edit) {
    const source = structuredClone(laptop.workspace.profiles.get('Test').source);
    edit(source);
    laptop.workspace.publisher.publish(source, ORIGIN);
  }

  steps = {
    create: async (laptop) => {
      const texts = [0, 1, 2].map(() => this.text(null));
      const rows = [{ id: null, values: { a: texts[1], parts: [{ id: null, values: { a: texts[2] } }] } }];
      const { id } = await laptop.submit({ a: texts[0], rows });
      for (const text of texts) this.written.set(text, id);
    },
    edit: (laptop, x, y) =>
      this.change(laptop, x, (values, text) => (values[y % 2 ? 'a' : 'b'] = y % 7 ? text() : null)),
    addRow: (laptop, x) => this.change(laptop, x, ({ rows }, text) => rows.push({ id: null, values: { a: text() } })),
    editRow: (laptop, x, y) =>
      this.change(laptop, x, ({ rows }, text) => {
        const row = rows[y % rows.length];
        if (row) ((y % 3 === 0 && row.values.parts?.[0]) || row).values.a = text();
      }),
    removeRow: (laptop, x, y) => this.change(laptop, x, ({ rows }) => rows.splice(y % rows.length, 1)),
    delete: async (laptop, x) => {
      const id = this.recordOn(laptop, x);
      if (!id) return;
      this.dismissAllOf(laptop, id);
      await laptop.delete([id]);
    },
    restore: async (laptop, x) => {
      const id = this.recordOn(laptop, x, true);
      if (id) await laptop.restore([id]);
    },
    addField: (laptop) => {
      const key = `added${this.addedFields.length}`;
      this.addedFields.push(key);
      this.publish(laptop, ({ entities }) => entities[0].fields.push(field(key)));
    },
    relabel: (laptop, x) => this.publish(laptop, ({ entities }) => (entities[0].fields[x % 2].label = `Label ${x}`)),
    addOption: (laptop, x) =>
      this.publish(laptop, ({ lookups: [{ options }] }) => {
        if (!options.some(({ code }) => code === `C${x % 5}`))
          options.push({ code: `C${x % 5}`, label: `Option ${x}` });
      }),
    resolve: async (laptop, x, y) => {
      const textOf = ({ label, values }) => label + values.map(({ version }) => version).join();
      const all = laptop.conflicts().sort((a, b) => textOf(a).localeCompare(textOf(b)));
      const conflict = all[x % all.length];
      if (!conflict) return;
      const chosen = conflict.values[y % conflict.values.length];
      for (const { value } of conflict.values) if (value !== chosen.value) this.dismissed.add(value);
      if (chosen.value === 'deleted') this.dismissAllOf(laptop, conflict.row ?? conflict.record);
      await resolveConflict(laptop.workspace, conflict.id, chosen.version, ORIGIN);
    },
    export: async (laptop, x) => {
      const reader = this.laptops[x % (this.laptops.length + 1)];
      this.files.push(await laptop.file(reader && reader !== laptop ? reader.workspace.device.id : undefined));
    },
    // Any file, to anyone: so some arrive twice, some late, some without those before them, and some never.
    import: async (laptop, x) =>
      this.files.length > 0 && laptop.take(this.files.at(-1 - (x % Math.min(5, this.files.length)))),
  };

  dismissAllOf(laptop, id) {
    const { records, profiles } = laptop.workspace;
    const { entity, values } = records.stored(id);
    const model = profiles.allModels().find(({ num }) => num === entity);
    for (const text of textsIn(records.withRows(model, values))) this.dismissed.add(text);
  }

  async do(kind, laptop, x, y) {
    const conflicts = ['delete', 'removeRow', 'resolve'].includes(kind) ? laptop.conflicts() : [];
    const report = await this.steps[kind](laptop, x, y);
    // Whoever deletes a record that has a conflict deletes every value in it.
    for (const { record, row, values } of conflicts)
      if (record && laptop.workspace.records.stored(row ?? record).deleted)
        for (const { value } of values) this.dismissed.add(value);
    return report;
  }

  expectNothingLost() {
    const [laptop] = this.laptops;
    const { database } = laptop.workspace;
    const current = textsIn(laptop.list().map(({ id }) => laptop.whole(id)));
    const competing = textsIn(laptop.conflicts().map(({ values }) => values.map(({ value }) => value)));
    for (const [text, record] of this.written) {
      const lines = laptop.history(record).flatMap(({ fields }) => fields);
      expect(
        lines.some(({ after }) => after === text),
        `${text} is in history`,
      ).toBe(true);
      if (!this.dismissed.has(text)) expect([...current, ...competing], `${text} stands`).toContain(text);
    }
    const codes = database.$client.prepare("SELECT data ->> 'code' FROM records WHERE parent IS NULL").pluck().all();
    expect(new Set(codes).size).toBe(codes.length);
    expect([...laptop.model().fields.keys()]).toEqual(expect.arrayContaining(this.addedFields));
  }
}

const WEIGHTS = {
  create: 2,
  edit: 8,
  addRow: 2,
  editRow: 5,
  removeRow: 2,
  delete: 2,
  restore: 1,
  addField: 1,
  relabel: 1,
  addOption: 1,
  resolve: 2,
  export: 6,
  import: 9,
};
const kinds = Object.entries(WEIGHTS).flatMap(([kind, weight]) => Array(weight).fill(kind));
const even = (max) => fc.noBias(fc.nat(max));
const step = fc.tuple(
  even(kinds.length - 1).map((index) => kinds[index]),
  even(59),
  even(999),
  even(999),
);

it(
  'every laptop ends the same, and no value is lost, whatever the delivery and the clocks',
  { timeout: RUNS * 60_000 },
  async () => {
    const now = Date.now();
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const seen = { conflicts: 0, waits: 0 };
    const property = fc.asyncProperty(
      fc.array(fc.noBias(fc.integer({ min: -9, max: 9 })), { minLength: 3, maxLength: 5 }),
      fc.array(step, { minLength: 120, maxLength: 160 }),
      async (clocks, steps) => {
        const laptops = await fleet(
          DEFINITION,
          clocks.slice(1).map((_, index) => `Laptop ${index + 2}`),
        );
        const work = new Fieldwork(laptops);
        for (const laptop of laptops) await work.steps.create(laptop);
        await meet(...laptops);
        for (const [kind, who, x, y] of steps) {
          vi.setSystemTime(now + clocks[who % laptops.length] * YEAR + x);
          const report = await work.do(kind, laptops[who % laptops.length], x, y);
          seen.waits += report?.waiting ?? 0;
        }
        for (const laptop of laptops) expect(laptop.differences()).toEqual([]);
        await meet(...laptops);
        work.expectNothingLost();
        seen.conflicts += laptops[0].conflicts().length;
        await Promise.all(laptops.map(({ workspace }) => workspace.close()));
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
    expect(seen.conflicts).toBeGreaterThan(0);
    expect(seen.waits).toBeGreaterThan(0);
  },
);
