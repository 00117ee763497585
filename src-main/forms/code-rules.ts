import { localDate } from '../../src-shared/fields/calendar';
import type { FieldOf } from '../../src-shared/fields/catalogue';
import { sameJson } from '../../src-shared/json';
import { counterKey, type Series } from '../codes/code-book';
import { type Pattern, patternOf, RANDOM, scopeOf, spell } from '../codes/pattern';
import { piecesOf } from '../codes/pieces';
import type { FormState } from './form-state';
import type { Slot } from './slot';

type CodeSlot = Slot & { field: FieldOf<'code'> };

/** What an empty code field will get: a code, or the reason why it cannot get one yet. */
export interface Prospect {
  code: string;
  obstacle: string | null;
}

const isCode = (slot: Slot): slot is CodeSlot => slot.field.type === 'code';
const seriesOf = ({ node, field }: Slot): Series => ({ entity: node.model.num, field: field.key });

/** The generated codes of one form: previewed while it is open, and drawn in the transaction that saves it. */
export class CodeRules {
  private readonly prospects = new Map<Slot, Prospect>();
  private drawn: { slot: Slot; pattern: Pattern }[] = [];

  constructor(private readonly form: FormState) {}

  prospectOf(slot: Slot): Prospect | undefined {
    return slot.held === null ? this.prospects.get(slot) : undefined;
  }

  preview(): void {
    this.forEachOpenCode((slot, pattern, { serial }) => {
      const shown = { ...pattern, before: pattern.before.replaceAll(RANDOM, '#') };
      this.foresee(slot, { code: spell(shown, serial, () => '#'), obstacle: null });
    });
  }

  /** Fills in the empty codes. A code can be part of another, so it goes round until none is new. */
  assign(): void {
    if (this.codeSlots().length === 0) return;
    for (let count = -1; count < this.drawn.length;) {
      count = this.drawn.length;
      this.forEachOpenCode((slot, pattern, { code }) => {
        if (this.drawn.some((each) => each.slot === slot)) return;
        this.drawn.push({ slot, pattern });
        this.form.write(slot, code);
      });
      this.form.settle();
    }
  }

  /** After a save that did not happen, the codes go back. */
  withdraw(): void {
    for (const { slot } of this.drawn.splice(0)) this.form.write(slot, null);
    this.form.settle();
    this.preview();
  }

  /** Call it once the records are written. */
  confirm(): void {
    for (const { slot, pattern } of this.drawn) this.form.world.codes.advance(seriesOf(slot), pattern);
  }

  problemOf(slot: Slot): string | null {
    if (!isCode(slot) || !slot.visible) return null;
    const { value, field, node } = slot;
    if (value === null) {
      // A failed extension may be the code's generator, and must not stop the save.
      const excused = this.form.guests.failedFor(node).length > 0 && field.parts.length === 0;
      return slot.required && !excused ? (this.prospectOf(slot)?.obstacle ?? null) : null;
    }
    const counts = field.parts.length === 0 || field.parts.some(({ kind }) => kind === 'serial' || kind === 'random');
    if (!counts || sameJson(value, slot.stored)) return null;
    const scope = this.scopeOf(slot);
    const holder = this.holderOf(slot);
    return (holder !== undefined && holder !== node.id) || this.isHeldHere(slot, scope, String(value))
      ? 'This code has been given out before.'
      : null;
  }

  /** The record that holds or held the code that a field has. */
  holderOf(slot: Slot): string | undefined {
    if (!isCode(slot) || slot.value === null) return undefined;
    return this.form.world.codes.holderOf(seriesOf(slot), this.scopeOf(slot), String(slot.value));
  }

  private codeSlots(): CodeSlot[] {
    const slots: Slot[] = [];
    for (const node of this.form.nodes.values()) for (const key of node.model.codeKeys) slots.push(node.slot(key));
    return slots.filter(isCode);
  }

  private pieces({ node }: Slot, key: string): string[] {
    return piecesOf(node.model, key, node.slots.get(key)?.value ?? null, this.form.world.load);
  }

  private scopeOf(slot: CodeSlot): string {
    return scopeOf(slot.field.parts, (key) => this.pieces(slot, key));
  }

  /** Another row of this form holds the code, which the book does not know yet. */
  private isHeldHere(slot: CodeSlot, scope: string, code: string): boolean {
    const rows = [...this.form.nodes.values()].filter((node) => node !== slot.node && node.model === slot.node.model);
    return rows
      .map((row) => row.slot(slot.field.key))
      .some(
        (other) =>
          isCode(other) && String(other.value).toLowerCase() === code.toLowerCase() && this.scopeOf(other) === scope,
      );
  }

  private foresee(slot: Slot, prospect: Prospect): void {
    this.prospects.set(slot, prospect);
    this.form.touched.add(slot);
  }

  private forEachOpenCode(
    act: (slot: CodeSlot, pattern: Pattern, drawn: { code: string; serial: number }) => void,
  ): void {
    const { codes, user } = this.form.world;
    const next = new Map<string, number>();
    for (const slot of this.codeSlots()) {
      const { node, field } = slot;
      if (slot.held !== null || slot.stored !== null || !slot.visible) continue;
      const generator = slot.setting('generator');
      const parts = (generator ? generator() : field.parts) ?? [];
      const inputs = {
        pieces: (key: string) => this.pieces(slot, key),
        today: localDate(node.model.context.now()),
        user,
        deviceTag: codes.deviceTag,
      };
      const pattern = patternOf(parts, field.separator ?? '/', inputs);
      if ('missing' in pattern || parts.length === 0) {
        const labels = 'missing' in pattern ? pattern.missing.map((key) => node.slots.get(key)?.label ?? key) : [];
        this.foresee(slot, {
          code: '',
          obstacle: labels.length > 0 ? `Fill in ${labels.join(' and ')} first.` : 'No code can be made yet.',
        });
        continue;
      }
      const key = counterKey(seriesOf(slot), pattern);
      const drawn = codes.draw(
        seriesOf(slot),
        pattern,
        (code) => this.isHeldHere(slot, pattern.scope, code),
        next.get(key),
      );
      if (!drawn)
        this.foresee(slot, { code: '', obstacle: 'No free code was found. The code needs more random digits.' });
      else {
        next.set(key, drawn.serial + 1);
        act(slot, pattern, drawn);
      }
    }
  }
}
