import { v7 as uuidv7 } from 'uuid';
import { readRows, rowsIn } from '../../src-shared/fields/children';
import { Unreadable } from '../../src-shared/fields/field-type';
import { type Json, sameJson, type Values } from '../../src-shared/json';
import type { Notice } from '../../src-shared/operations/forms';
import type { EntityModel } from '../profiles/entity-model';
import { withRows } from '../records/with-rows';
import { Derivations } from './derivations';
import { GuestBook } from './guest-book';
import type { Guest } from './guest';
import { LinkRules } from './link-rules';
import { ProfileRules } from './profile-rules';
import { Reactions } from './reactions';
import { RecordNode } from './record-node';
import type { Layer, Slot } from './slot';
import type { FormWorld } from './world';

const NOTICE_LIMIT = 50;
/** Rules that keep setting each other off stop after this many turns at one field. */
const CHORE_LIMIT = 20;

type Touched = Iterable<Slot> & { add(slot: Slot): void; clear(): void };
const UNSEEN: Touched = { add() {}, clear() {}, *[Symbol.iterator]() {} };

/** The records of an open form, and the way in which one change spreads through their fields. */
export class FormState {
  readonly derivations = new Derivations();
  readonly reactions = new Reactions<Guest | RecordNode>();
  readonly guests = new GuestBook(this);
  /** The fields whose value or state may have changed since this was last emptied. */
  readonly touched: Touched;
  notices: Notice[] = [];
  /** What extensions have said lately. */
  authored: string[] | undefined;
  /** The field that someone is typing in. It is another object each time that they come to a field. */
  typing: { slot: Slot } | undefined;

  /** Records whose handlers have yet to start. An extension may add a row, and cannot be entered while it runs. */
  private unstarted: RecordNode[] = [];
  // An import opens a form for every row, and most forms never need these.
  private toPrune: Set<Slot> | undefined;
  private byId: Map<string, RecordNode> | undefined;
  private root: RecordNode | undefined;
  private chores: Map<Slot, () => void> | undefined;

  constructor(readonly world: FormWorld) {
    this.touched = world.isHeadless ? UNSEEN : new Set();
  }

  /** The form's record and its rows, by id. */
  get nodes(): Map<string, RecordNode> {
    return (this.byId ??= new Map(this.root ? [[this.root.id, this.root]] : []));
  }

  addNode(model: EntityModel, id: string, stored: Values | null, holder?: Slot): RecordNode {
    const node = new RecordNode(model, id, stored, holder);
    if (this.root || this.byId) this.nodes.set(id, node);
    this.root ??= node;
    this.unstarted.push(node);
    new ProfileRules(this, node).start();
    for (const slot of node.slots.values()) {
      const { field } = slot;
      this.touched.add(slot);
      if (!slot.traits.holdsRows || field.type !== 'children') continue;
      const blanks = Array.from(
        { length: stored ? 0 : (field.minCount ?? Number(field.required === true)) },
        () => null,
      );
      this.arrange(slot, [...rowsIn(slot.stored).map((row) => row.id), ...blanks]);
    }
    return node;
  }

  write(slot: Slot, input: Json, guest?: Guest): void {
    const rows = slot.traits.holdsRows ? readRows(input) : undefined;
    if (!rows && sameJson(slot.input, input)) return;
    if (guest) this.guests.noteWrite(guest, slot);
    if (!rows || rows instanceof Unreadable) {
      slot.hold(input);
      return this.changed(slot);
    }
    this.arrange(
      slot,
      rows.map(({ id }) => id),
    ).forEach((row, index) => {
      for (const [key, value] of Object.entries(rows[index]?.values ?? {})) this.write(row.slot(key), value, guest);
    });
  }

  /**
   * Makes a field's rows those with these ids, in this order. A null takes an unsaved row that no id names, if
   * there is one to `reuse`, and else a new row.
   */
  arrange(slot: Slot, ids: (string | null)[], { reuse = true } = {}): RecordNode[] {
    const model = slot.field.type === 'children' ? slot.node.model.related(slot.field.entity) : undefined;
    if (!model) return [];
    const present = new Map(slot.rows.map((row) => [row.id, row]));
    const named = new Set(ids);
    const spare = reuse ? slot.rows.filter((row) => row.stored === null && !named.has(row.id)) : [];
    const stored = new Map(rowsIn(slot.stored).map(({ id, values }) => [id, values]));
    const add = (id: string): RecordNode =>
      this.addNode(model, id, stored.get(id) ?? this.formerRow(model, id, slot), slot);
    // An id that another record of this form has cannot be given out twice.
    const rows = ids.map((id) =>
      id === null ? (spare.shift() ?? add(uuidv7())) : (present.get(id) ?? add(this.nodes.has(id) ? uuidv7() : id)),
    );
    for (const row of rows) present.delete(row.id);
    for (const row of present.values()) this.removeNode(row);
    slot.holdRows(rows);
    this.changed(slot);
    return rows;
  }

  /** Adds to what `rule` says about a field. An extension's layers go when it fails. */
  override(slot: Slot, rule: object, change: Layer, guest?: Guest): void {
    const layer = slot.layerOf(rule);
    if (!layer && guest) this.guests.noteLayer(guest, slot, rule);
    slot.setLayer(rule, layer ? { ...layer, ...change } : change);
    // Rows are locked with the field that they are in.
    if (change.enabled !== undefined)
      for (const node of slot.rows.flatMap((row) => row.tree(true)))
        for (const cell of node.slots.values()) this.touched.add(cell);
    if (change.options) (this.toPrune ??= new Set()).add(slot);
    this.changed(slot);
  }

  changed(slot: Slot): void {
    this.touched.add(slot);
    if (!slot.takeChange()) return;
    this.derivations.changed(slot);
    // A change in a row is a change of the field that the row is in.
    for (let outer: Slot | undefined = slot; outer; outer = outer.node.holder) {
      this.touched.add(outer);
      this.reactions.changed(outer);
    }
  }

  /** Changes a field once the expressions have settled, since an expression cannot while others are reading it. */
  later(slot: Slot, chore: () => void): void {
    (this.chores ??= new Map()).set(slot, chore);
  }

  notify(notice: Notice, { isAuthored = false } = {}): void {
    if (isAuthored) this.authored = [...new Set(this.authored).add(notice.message)].slice(-2 * NOTICE_LIMIT);
    const known = this.notices.some((each) => each.level === notice.level && each.message === notice.message);
    if (!known && this.notices.length < NOTICE_LIMIT) this.notices.push(notice);
  }

  /** Runs rules until none is due: expressions first, then handlers. `prune` drops chosen options that no longer fit. */
  settle(prune = true): void {
    if (
      this.unstarted.length === 0 &&
      !this.toPrune?.size &&
      !this.chores?.size &&
      this.derivations.isIdle &&
      this.reactions.isIdle &&
      this.guests.isIdle
    )
      return;
    let turns: Map<Slot, number> | undefined;
    do {
      this.derivations.flush();
      if (!prune) this.toPrune?.clear();
    } while (
      this.startNodes() ||
      (this.chores && this.doChore((turns ??= new Map()))) ||
      this.react() ||
      this.pruneOne()
    );
    this.reactions.settled();
    this.guests.settled();
  }

  /** A row that was removed in an earlier save comes back as it was, with its codes and comments. */
  private formerRow(model: EntityModel, id: string, { node }: Slot): Values | null {
    const values = node.stored ? this.world.load(model, id) : undefined;
    return values ? withRows(model, values, (row, rowModel) => this.world.load(rowModel, row)) : null;
  }

  private startNodes(): boolean {
    if (this.unstarted.length === 0) return false;
    const nodes = this.unstarted.filter((node) => node.alive);
    this.unstarted = [];
    for (const node of nodes) new LinkRules(this, node).start();
    const started: Guest[] = [];
    for (const node of nodes) started.push(...this.guests.start(node));
    if (started.length > 0) this.reactions.fireAllOf(started);
    return nodes.length > 0;
  }

  private doChore(turns: Map<Slot, number>): boolean {
    for (const [slot, chore] of this.chores ?? []) {
      this.chores?.delete(slot);
      const turn = (turns.get(slot) ?? 0) + 1;
      turns.set(slot, turn);
      if (turn > CHORE_LIMIT || !slot.node.alive) continue;
      chore();
      return true;
    }
    return false;
  }

  private react(): boolean {
    const next = this.reactions.next();
    if (next?.owner instanceof RecordNode) next.call();
    else if (next) this.guests.attempt(next.owner, next.call);
    return next !== undefined;
  }

  /** A hidden field waits, so that its value is still there if it is shown again with the same options. */
  private pruneOne(): boolean {
    if (!this.toPrune?.size) return false;
    for (const slot of this.toPrune) {
      if (!slot.visible) continue;
      this.toPrune.delete(slot);
      const codes = slot.codesIn(slot.held);
      const fitting = codes.filter((code) => slot.allows(code));
      if (fitting.length === codes.length) continue;
      this.write(slot, slot.type.choices?.fromCodes(fitting) ?? null);
      return true;
    }
    return false;
  }

  private removeNode(row: RecordNode): void {
    row.holder?.removedRows.set(row.id, row.inputs());
    for (const node of row.tree(true)) {
      node.alive = false;
      this.nodes.delete(node.id);
      this.reactions.removeAllOf(node);
      this.guests.end(node);
    }
  }
}
