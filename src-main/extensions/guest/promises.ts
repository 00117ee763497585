// QuickJS does not report a rejection that nobody handles. Modules are compiled with `async` lowered to
// `Promise`, so a subclass in its place sees them all.

const NativePromise = Promise;
const handled = new WeakSet<object>();
const rejections = new Map<object, unknown>();
let observing = false;

/** A module that has never made a promise needs no second step after a call. */
export const promises = { anyMade: false };

class TrackedPromise<T> extends NativePromise<T> {
  constructor(executor: ConstructorParameters<typeof Promise<T>>[0]) {
    super(executor);
    promises.anyMade = true;
    if (observing) return;
    observing = true;
    void super.then(undefined, (reason: unknown) => rejections.set(this, reason));
    observing = false;
  }

  // oxlint-disable-next-line unicorn/no-thenable -- it is a promise
  override then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    handled.add(this);
    return super.then(onFulfilled, onRejected);
  }
}

export function trackPromises(): void {
  globalThis.Promise = TrackedPromise;
}

/** The reasons of the promises that were rejected since the last call, with nobody listening. */
export function takeUnhandledRejections(): unknown[] {
  const reasons = [...rejections].filter(([promise]) => !handled.has(promise)).map(([, reason]) => reason);
  rejections.clear();
  return reasons;
}
