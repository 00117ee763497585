import type { Json } from '../../src-shared/json';
import { Controls } from './controls';
import type { FormState } from './form-state';
import { type Guest, GuestFailure } from './guest';
import type { RecordNode } from './record-node';
import type { Slot } from './slot';

interface Presence {
  guest: Guest;
  node: RecordNode;
  layers: [Slot, object][];
}

/** The extensions at work on a form, and what each has done to it, so that one that fails can be taken out whole. */
export class GuestBook {
  /** For each record, the files of the extensions that should be taking part, and are not. */
  private failures: Map<RecordNode, Set<string>> | undefined;
  private present: Presence[] = [];
  /** What extensions have overwritten since the form was last at rest. */
  private journal: { guest: Guest; slot: Slot; input: Json }[] = [];

  constructor(private readonly form: FormState) {}

  /** Runs `postInit` of a record's extensions, and returns them. */
  start(node: RecordNode): Guest[] {
    const { guests, absent } = this.form.world.guestsFor(node.model);
    for (const file of absent) this.markFailed(node, file);
    for (const guest of guests) {
      this.present.push({ guest, node, layers: [] });
      this.attempt(guest, () => guest.start(new Controls(this.form, node, guest)));
    }
    return guests;
  }

  all(): Guest[] {
    return this.present.map(({ guest }) => guest);
  }

  of(node: RecordNode): Guest[] {
    const guests: Guest[] = [];
    for (const entry of this.present) if (entry.node === node) guests.push(entry.guest);
    return guests;
  }

  failedFor(node: RecordNode): string[] {
    return [...(this.failures?.get(node) ?? [])];
  }

  get anyFailed(): boolean {
    return this.failures !== undefined;
  }

  /** Runs one of a guest's hooks. If it fails, the form carries on as if that guest had never been there. */
  attempt<T>(guest: Guest, hook: () => T): T | undefined {
    if (!this.presenceOf(guest)) return undefined;
    try {
      return hook();
    } catch (error) {
      if (!(error instanceof GuestFailure)) throw error;
      this.dismiss(guest);
      return undefined;
    }
  }

  noteWrite(guest: Guest, slot: Slot): void {
    this.journal.push({ guest, slot, input: slot.deepInput });
  }

  noteLayer(guest: Guest, slot: Slot, rule: object): void {
    this.presenceOf(guest)?.layers.push([slot, rule]);
  }

  get isIdle(): boolean {
    return this.journal.length === 0;
  }

  settled(): void {
    if (!this.isIdle) this.journal = [];
  }

  end(node: RecordNode): void {
    for (const guest of this.of(node)) this.leave(guest);
  }

  private presenceOf(guest: Guest): Presence | undefined {
    return this.present.find((entry) => entry.guest === guest);
  }

  private leave(guest: Guest): void {
    this.present = this.present.filter((entry) => entry.guest !== guest);
    this.form.reactions.removeAllOf(guest);
    guest.close();
  }

  private dismiss(guest: Guest): void {
    const entry = this.presenceOf(guest);
    if (!entry) return;
    this.leave(guest);
    for (const [slot, rule] of entry.layers) {
      slot.setLayer(rule, undefined);
      this.form.changed(slot);
    }
    for (const write of this.journal.toReversed()) if (write.guest === guest) this.form.write(write.slot, write.input);
    this.markFailed(entry.node, guest.file);
  }

  private markFailed(node: RecordNode, file: string): void {
    this.failures ??= new Map();
    this.failures.set(node, (this.failures.get(node) ?? new Set<string>()).add(file));
    const message = `The extension ${file} is not working, so its rules are off. That does not stop a save, but marks the record unchecked.`;
    this.form.notify({ level: 'warning', message });
  }
}
