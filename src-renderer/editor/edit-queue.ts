import type { Values } from '../../src-shared/json';
import type { Edit, FormPatch } from '../../src-shared/operations/forms';

export interface QueueEnds {
  send(edits: Edit[]): Promise<FormPatch>;
  receive(patch: FormPatch): void;
}

/**
 * Carries edits to the rules without ever making the typist wait. One request is under way at a time, and
 * what is typed meanwhile goes in the next. A reply never overwrites a field that has been edited since.
 */
export class EditQueue {
  private readonly waiting = new Map<string, Edit>();
  private tail: Promise<unknown> = Promise.resolve();

  constructor(private readonly ends: QueueEnds) {}

  /** Rejects if the edit could not be delivered. It then stays in the queue for the next attempt. */
  push(edit: Edit): Promise<void> {
    // Edits are applied in order, so a field that is edited again moves to the end.
    this.waiting.delete(edit.key);
    this.waiting.set(edit.key, edit);
    return this.after(async () => {});
  }

  /** Runs `work` once every edit so far has been delivered, and before any later one is. */
  after<T>(work: () => Promise<T>): Promise<T> {
    const result = this.tail.then(() => this.deliver()).then(work);
    this.tail = result.catch(() => {});
    return result;
  }

  receive(patch: FormPatch): void {
    const values: Values = Object.fromEntries(Object.entries(patch.values).filter(([key]) => !this.waiting.has(key)));
    this.ends.receive({ ...patch, values });
  }

  private async deliver(): Promise<void> {
    while (this.waiting.size > 0) {
      const edits = [...this.waiting.values()];
      const patch = await this.ends.send(edits);
      for (const edit of edits) if (this.waiting.get(edit.key) === edit) this.waiting.delete(edit.key);
      this.receive(patch);
    }
  }
}
