import type { Problem } from '../../src-shared/errors';
import { type Json, sameJson, type Values } from '../../src-shared/json';
import type { FieldState, Notice } from '../../src-shared/operations/forms';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import type { EntityModel } from '../profiles/entity-model';
import { captureSaveTime } from './captures';
import { CodeRules } from './code-rules';
import { FormState } from './form-state';
import type { Guest } from './guest';
import type { RecordNode } from './record-node';
import type { Slot } from './slot';
import type { Finding } from './store-rule';
import type { FormWorld } from './world';

/** `field` is a field's address. */
export interface FormProblem extends Problem {
  duplicate?: boolean;
  /** The other record that holds a unique value or a code. */
  holder?: string;
  /** It comes from a store rule. */
  clash?: boolean;
}

const SOUND = { error: null, duplicate: null, repeats: false };

const isObjection = ({ level }: Notice): boolean => level === 'warning' || level === 'error';

function groupsOf({ rows }: Slot, key: string): string[] {
  return rows.map((row) => row.slots.get(key)).map((cell) => cell?.textOf(cell.value) ?? '');
}

/** What only some rules say, and a state leaves out otherwise. */
function extrasOf(slot: Slot): Partial<FieldState> {
  const [formatted, optionLabels] = [slot.setting('formatted'), slot.setting('optionLabels')];
  const [headings, fixedRows] = [slot.setting('headings'), slot.setting('fixedRows')];
  return {
    ...(formatted && { formatted }),
    ...(optionLabels && { optionLabels }),
    ...(headings && { headings }),
    ...(fixedRows && { fixedRows }),
  };
}

/** One record under the rules of its profile and its extensions, with no screen. Every way in goes through one. */
export class FormSession {
  readonly form: FormState;
  readonly root: RecordNode;
  readonly codes: CodeRules;
  /** What store rules objected to at the last try to save. It stands until the record is edited. */
  private clashes: Map<Slot, string> | undefined;
  /** What they only warned of. */
  warnings: Finding[] | undefined;

  /** `stored` has the record's values with those of its rows, and is null for a new record. */
  constructor(
    readonly model: EntityModel,
    readonly id: string,
    stored: Values | null,
    world: FormWorld,
  ) {
    this.form = new FormState(world);
    this.codes = new CodeRules(this.form);
    this.root = this.form.addNode(model, id, stored);
    // Merely opening a record drops none of its choices: one that no longer fits shows as a problem.
    this.form.settle(stored === null);
  }

  slotAt(address: string): Slot | undefined {
    const [first = '', key] = address.split('/');
    return key === undefined ? this.root.slots.get(first) : this.form.nodes.get(first)?.slots.get(key);
  }

  /** Sets a field, and lets the rules follow. The caller has made sure that the field may be set. */
  set(slot: Slot, input: Json): void {
    this.forgetClashes();
    this.form.write(slot, input);
    this.form.settle();
  }

  /** The fields whose value or state may have changed since this was last asked. */
  takeTouched(): Slot[] {
    this.codes.preview();
    this.form.settle();
    const touched = [...this.form.touched].filter((slot) => slot.node.alive);
    this.form.touched.clear();
    return touched;
  }

  takeNotices(): Notice[] {
    return this.form.notices.splice(0);
  }

  stateOf(slot: Slot): FieldState {
    const { field, type, enabled, required, label, options } = slot;
    const { context } = slot.node.model;
    const prospect = this.codes.prospectOf(slot);
    const { error, duplicate } = this.verdictOn(slot);
    const isAsStored = slot.stored !== null && sameJson(slot.input, slot.stored);
    return {
      visible: slot.visible && field.mode !== 'hidden',
      enabled,
      required,
      label,
      hint: slot.setting('hint') ?? labelIn(field.hint, context.language),
      prefix: slot.setting('prefix') ?? '',
      suffix: slot.setting('suffix') ?? '',
      options,
      error,
      errorIsUrgent: error !== null && (error === slot.setting('error') || isAsStored),
      duplicate,
      ...(type.names && slot.held !== null && { names: type.names(slot.held, field, context) }),
      ...(field.type === 'link' && { narrowedBy: slot.setting('narrowedBy') ?? null }),
      ...(field.type === 'children' && field.groupBy && { groups: groupsOf(slot, field.groupBy) }),
      ...(prospect && { preview: prospect }),
      ...extrasOf(slot),
    };
  }

  /** All that stands in the way of a save. */
  validate(): FormProblem[] {
    const stamped = captureSaveTime(this.form, this.root);
    const objections: Problem[] = [];
    for (const node of this.root.tree())
      for (const guest of this.form.guests.of(node)) objections.push(...this.ask(guest, node));
    this.forgetClashes();
    const problems: FormProblem[] = [];
    for (const node of this.root.tree()) {
      this.holdAgainstStore(node);
      for (const slot of node.slots.values()) {
        const { error, repeats, holder } = this.verdictOn(slot);
        if (error === null) continue;
        this.form.touched.add(slot);
        problems.push({
          field: slot.address,
          message: error,
          ...(repeats && { duplicate: true }),
          ...(holder && { holder }),
          ...(this.clashes?.get(slot) === error && { clash: true }),
        });
      }
    }
    if (problems.length + objections.length > 0) for (const slot of stamped) this.form.write(slot, null);
    return problems.concat(objections);
  }

  /** `values` is what was stored, with the rows' values. */
  postSave(valuesOf: (node: RecordNode) => Values): void {
    const { guests } = this.form;
    for (const node of this.root.tree()) {
      const { id, stored } = node;
      for (const guest of guests.of(node))
        guests.attempt(guest, () => guest.postSave({ id, values: valuesOf(node) }, stored && { id, values: stored }));
    }
  }

  /** Why the record counts as unchecked, or null if every rule ran, those of its rows too. */
  get unchecked(): string | null {
    if (!this.form.guests.anyFailed) return null;
    const failed = new Set(this.root.tree().flatMap((node) => this.form.guests.failedFor(node)));
    return failed.size === 0
      ? null
      : `The rules in ${[...failed].join(', ')} did not run. Save the record again when they work.`;
  }

  /** One of its extensions has lost its sandbox through no fault of this form. */
  get outdated(): boolean {
    return this.form.guests.all().some((guest) => !guest.alive);
  }

  close(): void {
    for (const guest of this.form.guests.all()) guest.close();
  }

  private forgetClashes(): void {
    if (this.clashes) for (const slot of this.clashes.keys()) this.form.touched.add(slot);
    this.clashes = undefined;
    this.warnings = undefined;
  }

  private holdAgainstStore(node: RecordNode): void {
    for (const finding of this.form.world.findingsOn(node)) {
      const { key, message, warning } = finding;
      if (warning) {
        this.form.notify({ level: 'warning', message });
        (this.warnings ??= []).push(finding);
      } else (this.clashes ??= new Map()).set(node.slot(key), message);
    }
  }

  private verdictOn(slot: Slot): Pick<FieldState, 'error' | 'duplicate'> & { repeats: boolean; holder?: string } {
    const { field, node, problem } = slot;
    const value = slot.traits.isUnique ? slot.value : null;
    if (problem !== null) return { error: problem, duplicate: null, repeats: false };
    if (value !== null) {
      const rows = node.holder ? [...this.form.nodes.values()].filter((each) => each.model === node.model) : [node];
      const own = rows.map(({ id }) => id);
      if (node.holder) own.push(...node.holder.removedRows.keys());
      const holder = this.form.world.holderOf(node.model, field.key, value, own);
      if (holder)
        return {
          error: `${quoted(holder.title)} already has this value.`,
          duplicate: node.holder ? null : holder,
          repeats: true,
          holder: holder.id,
        };
      const isSame = (row: RecordNode): boolean =>
        JSON.stringify(row.slot(field.key).value).toLowerCase() === JSON.stringify(value).toLowerCase();
      if (rows.length > 1 && rows.find(isSame) !== node)
        return { error: 'Another row has this value.', duplicate: null, repeats: true };
    }
    const clash = this.clashes?.get(slot);
    if (clash !== undefined) return { error: clash, duplicate: null, repeats: false };
    const error = slot.traits.isCode ? this.codes.problemOf(slot) : null;
    if (error === null) return SOUND;
    return { error, duplicate: null, repeats: slot.value !== null, holder: this.codes.holderOf(slot) };
  }

  private ask(guest: Guest, node: RecordNode): Problem[] {
    const { form } = this;
    const earlier = this.takeNotices();
    const refused = form.guests.attempt(guest, () => guest.validate()) === false;
    if (!refused && earlier.length + form.notices.length === 0) {
      form.settle();
      return [];
    }
    const isMarked = (slot: Slot): boolean => slot.visible && slot.layerOf(guest)?.error !== undefined;
    if (refused && ![...node.slots.values()].some(isMarked) && !form.notices.some(isObjection)) {
      form.notify({ level: 'error', message: `The extension ${guest.file} does not accept this record.` });
    }
    const { holder } = node;
    const place = holder && refused ? `${holder.title}, row ${holder.rows.indexOf(node) + 1}: ` : '';
    const said = this.takeNotices().map(({ level, message }) => ({ level, message: place + message }));
    for (const notice of [...earlier, ...said]) form.notify(notice);
    form.settle();
    return refused ? said.filter(isObjection).map(({ message }) => ({ field: null, message })) : [];
  }
}
