import { FieldstoneError, type Problem } from '../../src-shared/errors';
import type { Json, Values } from '../../src-shared/json';
import { type FieldState, plainState } from '../../src-shared/operations/forms';
import { entrySchema, type TenureEntry } from '../../src-shared/tenure/entry';
import type { Written } from '../forms/form-runner';
import type { FormSession } from '../forms/session';
import type { Slot } from '../forms/slot';
import type { EntityModel } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import { inTransaction } from '../store/database';
import { heldIn, roleKey } from './claims';
import { type EntryParts, EntryWriter, isPerHolder } from './entry-writer';
import { heldText } from './holdings';

class Refused extends Error {}

function readEntry(input: Json): TenureEntry {
  const parsed = entrySchema.safeParse(input);
  if (!parsed.success) throw new FieldstoneError('bad_input', 'This is not a tenure entry that can be opened here.');
  return parsed.data;
}

/** The holders of the guided tenure screen. They ride on one open form, and so share its draft and its save. */
export class GuidedEntry {
  entry: TenureEntry;
  /** The errors of holders that the window has not been told of. Null takes one away. */
  private readonly untold = new Map<string, string | null>();
  private marked: (Slot | string)[] = [];

  constructor(input: Json) {
    this.entry = readEntry(input);
  }

  set(input: Json): void {
    this.entry = readEntry(input);
  }

  /** What its draft is called. */
  titleOf(model: EntityModel, inputs: Values): string {
    const unit = heldText(model, heldIn(model, inputs, 'unit')[0]);
    return `${this.entry.from === null ? 'Tenure' : 'Transfer'} of ${unit || 'a unit that is not chosen yet'}`;
  }

  /** Takes out of the form what is asked of each holder. */
  attach({ model, root, form }: FormSession): void {
    if (!model.entity.tenureRoles) throw new FieldstoneError('bad_input', 'These are not tenure relationships.');
    for (const [key, slot] of root.slots) if (isPerHolder(model, key)) form.override(slot, this, { visible: false });
    const start = { label: 'Day of the transfer', hint: 'The new holders’ first day.', required: true };
    if (this.entry.from !== null) form.override(root.slot(roleKey(model, 'start')), this, start);
    form.settle();
  }

  /** Writes every relationship, or none. The problems stand on the form until it is next edited. */
  write(parts: EntryParts, terms: FormSession, origin: Origin): Written | Problem[] {
    const writer = new EntryWriter(parts, terms, this.entry, origin);
    const close = (): void => {
      for (const session of writer.sessions) {
        for (const notice of session.takeNotices()) terms.form.notify(notice);
        session.close();
      }
    };
    this.unmark(terms);
    try {
      inTransaction(parts.database, () => {
        writer.write();
        if (writer.problems.length > 0) throw new Refused();
      });
    } catch (error) {
      close();
      if (!(error instanceof Refused)) throw error;
      for (const problem of writer.problems) this.mark(terms, problem);
      return writer.problems;
    }
    return {
      finish() {
        try {
          const rows = writer.saves.map((save) => save.finish());
          return rows[writer.firstGranted] as (typeof rows)[number];
        } finally {
          close();
        }
      },
    };
  }

  unmark({ form }: FormSession): void {
    for (const place of this.marked)
      if (typeof place === 'string') this.untold.set(place, null);
      else if (place.node === form.nodes.get(place.node.id)) form.override(place, this, { error: undefined });
    this.marked = [];
  }

  /** The holders' errors, in the shape of fields' states. */
  takeStates(): Record<string, FieldState> {
    const states = [...this.untold].map(([address, error]) => [address, { ...plainState(''), error }]);
    this.untold.clear();
    return Object.fromEntries(states) as Record<string, FieldState>;
  }

  private mark(terms: FormSession, { field, message }: Problem): void {
    const { form } = terms;
    if (field === null) {
      if (!form.notices.some((notice) => notice.message === message)) form.notify({ level: 'error', message });
      return;
    }
    const place = terms.slotAt(field) ?? field;
    if (this.marked.includes(place)) return;
    this.marked.push(place);
    if (typeof place === 'string') this.untold.set(place, message);
    else form.override(place, this, { error: message });
  }
}
