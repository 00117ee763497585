import { type Answer, Rows, type Scope } from '../../src-shared/expressions/scope';
import { typeOf } from '../../src-shared/fields/catalogue';
import { answerOf } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import type { Option } from '../../src-shared/profile/lookup';
import { resolveName } from '../../src-shared/profile/resolve-name';
import type { Derivations } from './derivations';
import type { RecordNode } from './record-node';
import type { Slot } from './slot';

export function optionColumn(option: Option, column: string, language: string): Answer {
  if (option.attributes && Object.hasOwn(option.attributes, column)) return option.attributes[column] ?? null;
  if (column === 'name' || column === 'code') return option.code;
  if (column === 'label') return labelIn(option.label, language);
  return column === 'parent' ? (option.parent ?? null) : null;
}

/** What an expression sees from one record of a form. Each field that it reads is noted, so that it runs again. */
export class NodeScope implements Scope {
  /** The option that a filter is testing. */
  option: Option | undefined;

  constructor(
    private readonly derivations: Derivations,
    private readonly node: RecordNode,
    /** The field that the expression belongs to. A rule that writes it does not also follow it. */
    private readonly own?: { slot: Slot; followed: boolean },
  ) {}

  /** The fields that a name stands for: one, or one in each row. Undefined for a retired field. */
  slotsNamed(name: string): { slots: Slot[]; inRows: boolean } | undefined {
    const { profile, entity } = this.node.model;
    const own = this.node.slots.get(name);
    if (own) return { slots: [this.derivations.read(own)], inRows: false };
    const found = resolveName(profile, entity, name);
    let start: RecordNode | undefined = this.node;
    for (let step = 0; step < (found?.up ?? 0); step += 1) start = start?.holder?.node;
    if (!found || !start) return undefined;
    const slotsIn = (nodes: RecordNode[], key: string): Slot[] =>
      nodes.flatMap((node) => node.slots.get(key) ?? []).map((slot) => this.derivations.read(slot));
    const nodes = found.down.reduce((within, key) => slotsIn(within, key).flatMap(shownRows), [start]);
    return { slots: slotsIn(nodes, name), inRows: found.down.length > 0 };
  }

  field(name: string): Answer | Rows {
    const { slots = [], inRows = false } = this.slotsNamed(name) ?? {};
    const scopeOf = (node: RecordNode): Scope => new NodeScope(this.derivations, node);
    const [first] = slots;
    if (first?.field.type === 'children')
      return new Rows(slots.flatMap(shownRows).map((row) => ({ answer: null, scope: scopeOf(row) })));
    if (inRows) return new Rows(slots.map((slot) => ({ answer: answer(slot, slot.value), scope: scopeOf(slot.node) })));
    return first ? answer(first, first.value) : null;
  }

  self(): Answer {
    if (!this.own) return null;
    const { slot, followed } = this.own;
    return answer(followed ? this.derivations.read(slot) : slot, slot.held);
  }

  column(name: string): Answer {
    return this.option ? optionColumn(this.option, name, this.node.model.context.language) : null;
  }

  position(): number {
    const { holder } = this.node;
    return holder ? this.derivations.read(holder).rows.indexOf(this.node) + 1 : 1;
  }

  choiceLabel(name: string, code: string): string {
    const { profile, entity, context } = this.node.model;
    const field = resolveName(profile, entity, name)?.field;
    const lookup = field && typeOf(field).choices?.lookup(field);
    return lookup ? labelIn(context.options(lookup).get(code)?.label, context.language) : '';
  }

  pullData(lookup: string, column: string, keyColumn: string, key: string): string {
    const { context } = this.node.model;
    const index = context.options(lookup);
    const cell = (option: Option, name: string): string => String(optionColumn(option, name, context.language) ?? '');
    const coded = index.get(key);
    const option =
      coded && cell(coded, keyColumn) === key ? coded : index.options.find((each) => cell(each, keyColumn) === key);
    return option ? cell(option, column) : '';
  }

  now(): Date {
    return this.node.model.context.now();
  }

  random(): number {
    return Math.random();
  }
}

const shownRows = (slot: Slot): RecordNode[] => (slot.visible ? slot.rows : []);
const answer = (slot: Slot, value: Json): Answer => answerOf(value, slot.field, slot.node.model.context);
