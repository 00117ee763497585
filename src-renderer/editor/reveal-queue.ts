import type { FieldState } from '../../src-shared/operations/forms';

type States = [address: string, state: FieldState][];

/** How many fields appear at once after an answer, and in each frame from then on. */
const AFTER_ANSWER = 2;
const EACH_FRAME = 4;
/** A form that opens fills the screen at once. */
const ON_OPENING = 12;

/** One answer can show a hundred questions. The first come at once, and the rest over the next frames. */
export class RevealQueue {
  private readonly waiting = new Map<string, FieldState>();
  private isScheduled = false;

  constructor(
    /** A field's place in the form. */
    private readonly placeOf: (address: string) => number,
    private readonly show: (states: States) => void,
  ) {}

  /** Those of `changed` to show now. */
  admit(changed: States, shown: ReadonlyMap<string, FieldState>): States {
    const isNew = ([address, { visible }]: States[number]): boolean => visible && !shown.get(address)?.visible;
    for (const [address] of changed) this.waiting.delete(address);
    const appearing = changed.filter(isNew).toSorted(([a], [b]) => this.placeOf(a) - this.placeOf(b));
    for (const [address, state] of appearing.splice(shown.size === 0 ? ON_OPENING : AFTER_ANSWER))
      this.waiting.set(address, state);
    this.schedule();
    return [...changed.filter((entry) => !isNew(entry)), ...appearing];
  }

  /** Shows all that wait, as before the cursor is put in one of them. */
  flush(count = Infinity): void {
    const next = [...this.waiting].slice(0, count);
    for (const [address] of next) this.waiting.delete(address);
    if (next.length > 0) this.show(next);
  }

  private schedule(): void {
    if (this.isScheduled || this.waiting.size === 0) return;
    this.isScheduled = true;
    // A timer that is set as a frame starts runs once that frame is painted.
    requestAnimationFrame(() =>
      setTimeout(() => {
        this.isScheduled = false;
        this.flush(Math.max(EACH_FRAME, Math.ceil(this.waiting.size / 40)));
        this.schedule();
      }),
    );
  }
}
