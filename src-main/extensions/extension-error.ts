import type { Place } from '../logs/log';

/** What went wrong in a module. `trace` is QuickJS's stack, in terms of the compiled code. */
export class ExtensionError extends Error {
  readonly trace: string;
  readonly place: Place | undefined;
  /** It hit a time or memory limit, and its sandbox is gone. */
  readonly overLimit: boolean;

  constructor(message: string, details: { trace?: string; place?: Place; overLimit?: boolean } = {}) {
    super(message);
    this.trace = details.trace ?? '';
    this.place = details.place;
    this.overLimit = details.overLimit ?? false;
  }
}
