import { type Answer, Rows, type Scope } from '../../src-shared/expressions/scope';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { answerOf, readStored, textOf } from '../../src-shared/fields/values';
import { type Json, valueAt } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import { labelIn } from '../../src-shared/profile/label';
import type { Option, OptionIndex } from '../../src-shared/profile/lookup';
import { isActive } from '../../src-shared/profile/profile';
import { resolveName } from '../../src-shared/profile/resolve-name';
import { fillPattern } from '../../src-shared/profile/title';
import type { Derivations } from './derivations';
import type { RecordNode } from './record-node';
import type { Slot } from './slot';

export function optionColumn(option: Option, column: string, language: string): Answer {
  if (option.attributes && Object.hasOwn(option.attributes, column)) return option.attributes[column] ?? null;
  if (column === 'name') return option.value ?? option.code;
  if (column === 'code') return option.code;
  if (column === 'label') return labelIn(option.label, language);
  return column === 'parent' ? (option.parent ?? null) : null;
}

/** An option once for each set of attributes that it has. */
export function rowsOfOption(option: Option): Option[] {
  return [option, ...(option.otherAttributes ?? []).map((attributes) => ({ ...option, attributes }))];
}

const tableOf = memo((index: OptionIndex) => ({
  rows: index.options.flatMap(rowsOfOption),
  /** For each column that has been searched, the first row with each value. */
  firsts: new Map<string, Map<string, Option>>(),
}));

/** What an expression sees from one record of a form. Each field that it reads is noted, so that it runs again. */
export class NodeScope implements Scope {
  /** The option that a filter is testing. */
  option: Option | undefined;

  constructor(
    private readonly derivations: Derivations,
    private readonly node: RecordNode,
    /** The field that the expression belongs to. A rule that writes it does not also follow it. */
    private readonly own?: { slot: Slot; followed: boolean; held?: Json },
  ) {}

  field(name: string): Answer | Rows {
    const named = this.named(name);
    if (!named) return null;
    const { field, nodes, inRows } = named;
    const scopeOf = (node: RecordNode): Scope => new NodeScope(this.derivations, node);
    if (field.type === 'children')
      return new Rows(
        nodes.flatMap((node) => this.rowsOf(node, name)).map((row) => ({ answer: null, scope: scopeOf(row) })),
      );
    const answerIn = (node: RecordNode): Answer => answerOf(this.valueOf(node, field), field, node.model.context);
    if (inRows) return new Rows(nodes.map((node) => ({ answer: answerIn(node), scope: scopeOf(node) })));
    return nodes[0] ? answerIn(nodes[0]) : null;
  }

  /** Text with the answers that it quotes as `${name}`. A name that is no field's stays as it is. */
  filled(text: string, escape = (answer: string): string => answer): string {
    return fillPattern(text, (name) => {
      const named = this.named(name);
      const answers = named?.nodes.map((node) => {
        const value = this.valueOf(node, named.field);
        return node.slots.get(name)?.textOf(value) ?? textOf(value, named.field, node.model.context);
      });
      return answers ? escape(answers.join(', ')) : `\${${name}}`;
    });
  }

  /** The fields that a name stands for. */
  slots(name: string): Slot[] {
    const slots = this.named(name)?.nodes.flatMap((node) => node.slots.get(name) ?? []) ?? [];
    return slots.map((slot) => this.derivations.read(slot));
  }

  self(): Answer {
    if (!this.own) return null;
    const { slot, followed, held = slot.held } = this.own;
    return answer(followed ? this.derivations.read(slot) : slot, held);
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
    if (field?.type === 'combobox') return code;
    const lookup = field && typeOf(field).choices?.lookup(field);
    if (!lookup) return '';
    const index = context.options(lookup);
    const alike = index.sharing(code);
    const chosen = alike.length > 0 ? this.slots(name).flatMap((slot) => slot.codesIn(slot.value)) : [];
    const option = index.get(code) ?? alike.find((each) => chosen.includes(each.code)) ?? alike[0];
    return this.filled(labelIn(option?.label, context.language));
  }

  pullData(lookup: string, column: string, keyColumn: string, key: string): string {
    const { context } = this.node.model;
    const { rows, firsts } = tableOf(context.options(lookup));
    const cell = (option: Option, name: string): string => String(optionColumn(option, name, context.language) ?? '');
    const searched = `${context.language} ${keyColumn}`;
    if (!firsts.has(searched))
      firsts.set(searched, new Map([...rows].reverse().map((row) => [cell(row, keyColumn), row])));
    const option = firsts.get(searched)?.get(key);
    return option ? cell(option, column) : '';
  }

  items(lookup: string): ((column: string) => Answer)[] {
    const { context } = this.node.model;
    return tableOf(context.options(lookup))
      .rows.filter(isActive)
      .map((row) => (column) => optionColumn(row, column, context.language));
  }

  now(): Date {
    return this.node.model.context.now();
  }

  random(): number {
    return Math.random();
  }

  /** The field that a name stands for, and where: in one record, or in each row. */
  private named(name: string): { field: Field; nodes: RecordNode[]; inRows: boolean } | undefined {
    const { profile, entity } = this.node.model;
    const own = this.node.slots.get(name);
    if (own) return { field: own.field, nodes: [this.node], inRows: false };
    const found = resolveName(profile, entity, name);
    let start: RecordNode | undefined = this.node;
    for (let step = 0; step < (found?.up ?? 0); step += 1) start = start?.holder?.node;
    if (!found || !start) return undefined;
    const nodes = found.down.reduce((within, key) => within.flatMap((node) => this.rowsOf(node, key)), [start]);
    return { field: found.field, nodes, inRows: found.down.length > 0 };
  }

  private rowsOf(node: RecordNode, key: string): RecordNode[] {
    const slot = node.slots.get(key);
    return slot && this.derivations.read(slot).visible ? slot.rows : [];
  }

  /** A retired field reads as it is stored, so that what was computed or shown from it stays. */
  private valueOf(node: RecordNode, field: Field): Json {
    const slot = node.slots.get(field.key);
    if (slot) return this.derivations.read(slot).value;
    const stored = readStored(valueAt(node.stored ?? {}, field.key), field, node.model.context);
    return stored instanceof Unreadable ? null : stored;
  }
}

const answer = (slot: Slot, value: Json): Answer => answerOf(value, slot.field, slot.node.model.context);
