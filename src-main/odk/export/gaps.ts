import type { ImportNote } from '../../../src-shared/profile/import-note';
import { type Label, labelIn } from '../../../src-shared/profile/label';
import { entityLabel, type EntityModel } from '../../profiles/entity-model';

/** Something that a phone cannot be told. Its message is a whole sentence. */
export class Inexpressible extends Error {}

/** What an XLSForm cannot express, each with where in the entity it is. */
export class Gaps {
  readonly all: ImportNote[] = [];

  add(model: EntityModel, within: { label: Label } | null, message: string): void {
    const own = within && labelIn(within.label, model.context.language).replace(/\s+/g, ' ').slice(0, 80);
    const place = [(!own || model.holder()) && entityLabel(model), own].filter(Boolean).join(' › ');
    if (!this.all.some((each) => each.place === place && each.message === message)) this.all.push({ place, message });
  }

  /** The result of `work`, or undefined with a gap that says what follows from that, and why. */
  attempt<T>(model: EntityModel, within: { label: Label }, consequence: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      this.add(model, within, `${consequence} ${error.message}`);
      return undefined;
    }
  }
}
