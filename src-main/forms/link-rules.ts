import type { FieldOf } from '../../src-shared/fields/catalogue';
import { idsIn } from '../../src-shared/fields/pointer';
import { fitValue, textOf } from '../../src-shared/fields/values';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import { quoted } from '../../src-shared/text/wording';
import type { EntityModel } from '../profiles/entity-model';
import { linkTest } from '../records/link-filter';
import type { FormState } from './form-state';
import type { RecordNode } from './record-node';
import type { Slot } from './slot';

const relatingFields = memo(({ fields }: EntityModel) =>
  [...fields.values()].filter(({ type }) => type === 'link' || type === 'children'),
);

/** What links do to the rest of one record's form: they are narrowed by a field, fill fields in, and preload rows. */
export class LinkRules {
  constructor(
    private readonly form: FormState,
    private readonly node: RecordNode,
  ) {}

  start(): void {
    for (const field of relatingFields(this.node.model)) {
      const slot = this.node.slot(field.key);
      if (field.type === 'children') this.preload(slot, field);
      const target = field.type === 'link' && this.node.model.related(field.entity);
      if (!target) continue;
      this.narrow(slot, field, target);
      this.prefill(slot, field, target);
    }
  }

  /** Unlike an extension's handler, it does not run when the form opens: a stored record stays as it is. */
  private onChange(slot: Slot, run: (value: Json, previous: Json) => void): void {
    this.form.reactions.add({ owner: this.node, slot, run, runaway: () => {} });
  }

  private load(model: EntityModel, id: Json): Values {
    return (typeof id === 'string' && this.form.world.load(model, id)) || {};
  }

  /** A value of another record, as `into` can hold it: as it is between fields of one type, and else by its text. */
  private copied(from: EntityModel, values: Values, key: string, into: Slot): Json {
    const field = from.fields.get(key);
    const value = valueAt(values, key);
    if (!field || value === null) return null;
    const asText = field.type !== into.field.type && ['text', 'long_text', 'combobox'].includes(into.field.type);
    return into.canonical(fitValue(asText ? textOf(value, field, from.context) : value, into.field, from.context));
  }

  private narrow(slot: Slot, field: FieldOf<'link'>, target: EntityModel): void {
    const { form, node } = this;
    const source = node.slots.get(field.filter?.field ?? '');
    if (!source) return;
    const misfits = (): string[] => {
      const fits = linkTest(field, target, source.value);
      return idsIn(slot.held).filter((id) => !fits(this.load(target, id)));
    };
    const run = (): void => {
      form.derivations.read(slot);
      const narrowedBy = form.derivations.read(source).value;
      // A link that was saved stays sound if the linked record changes later.
      const isAsSaved = sameJson(slot.held, slot.stored) && sameJson(narrowedBy, source.stored);
      const [misfit] = isAsSaved ? [] : misfits();
      form.override(slot, run, {
        narrowedBy,
        violation: misfit && `${quoted(slot.textOf(misfit))} does not go with ${source.label}.`,
      });
    };
    form.derivations.add({ run, alive: () => node.alive });
    this.onChange(source, () => {
      const dropped = misfits();
      if (dropped.length > 0) form.write(slot, slot.canonical(idsIn(slot.held).filter((id) => !dropped.includes(id))));
    });
  }

  private prefill(slot: Slot, { prefill }: FieldOf<'link'>, target: EntityModel): void {
    if (!prefill) return;
    this.onChange(slot, (id, previousId) => {
      const [now, before] = [this.load(target, id), this.load(target, previousId)];
      for (const [ownKey, key] of Object.entries(prefill)) {
        const into = this.node.slots.get(ownKey);
        if (!into || into.field.compute) continue;
        // What the user typed there is not overwritten.
        const isOurs = !into.enabled || !into.answered || sameJson(into.held, this.copied(target, before, key, into));
        if (isOurs) this.form.write(into, this.copied(target, now, key, into));
      }
    });
  }

  private preload(slot: Slot, { preload }: FieldOf<'children'>): void {
    const link = this.node.slots.get(preload?.from ?? '');
    const target = link?.field.type === 'link' ? this.node.model.related(link.field.entity) : undefined;
    const list = target?.fields.get(preload?.items ?? '');
    const itemModel = list && 'entity' in list ? target?.related(list.entity) : undefined;
    if (!preload || !link || !target || !itemModel) return;
    const copiedKeys = Object.keys(preload.copy);
    const copiesIn = (row: RecordNode): Json[] => copiedKeys.map((key) => row.slots.get(key)?.held ?? null);

    this.onChange(link, (chosen) => {
      const items = idsIn(chosen).flatMap((id) => idsIn(valueAt(this.load(target, id), preload.items)));
      // A row in which the user has answered stays, whichever record is chosen.
      const answered = slot.rows.filter((row) =>
        [...row.slots.values()].some((cell) => cell.enabled && cell.answered && !copiedKeys.includes(cell.field.key)),
      );
      const fresh = this.form
        .arrange(slot, [...answered.map(({ id }) => id), ...items.map(() => null)], { reuse: false })
        .slice(answered.length);
      fresh.forEach((row, index) => {
        const item = this.load(itemModel, items[index] ?? null);
        for (const [ownKey, key] of Object.entries(preload.copy)) {
          const cell = row.slots.get(ownKey);
          if (cell) this.form.write(cell, this.copied(itemModel, item, key, cell));
        }
      });
      const rows = fresh.map((row) => answered.find((kept) => sameJson(copiesIn(kept), copiesIn(row))) ?? row);
      this.form.arrange(
        slot,
        [...new Set([...rows, ...answered])].map(({ id }) => id),
      );
    });
  }
}
