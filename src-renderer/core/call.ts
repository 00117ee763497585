import { useEffect, useEffectEvent } from 'react';
import { FieldstoneError } from '../../src-shared/errors';
import type { AppEvent, Bridge, InputOf, OperationName, OutputOf } from '../../src-shared/operations/table';
import { fromCore } from '../language/core-text';
import { Replies } from '../language/replies';
import { httpBridge } from './http-bridge';

const bridge = (Reflect.get(window, 'fieldstone') as Bridge | undefined) ?? httpBridge();
const listeners = new Set<(event: AppEvent) => void>();
const replies = new Replies();
bridge.listen((event) => {
  if ('job' in event) event.progress.label = fromCore(event.progress.label);
  listeners.forEach((listener) => listener(event));
});

/** Runs an operation in the core. A refusal is thrown as a `FieldstoneError`. */
export async function call<N extends OperationName>(name: N, input: InputOf<N>): Promise<OutputOf<N>> {
  const reply = await bridge.call(name, input);
  if ('error' in reply && reply.error.code === 'unauthenticated' && name !== 'auth.signIn') {
    // The address stays, so the page that was wanted follows the sign-in. Nothing else should happen meanwhile.
    location.reload();
    return new Promise(() => {});
  }
  if ('error' in reply) {
    const { code, message, details } = replies.error(reply.error);
    throw new FieldstoneError(code, message, details);
  }
  return replies.data(name, reply.data, input) as OutputOf<N>;
}

/** Returns the function that stops listening. */
export function onAppEvent(listener: (event: AppEvent) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function useAppEvent(listener: (event: AppEvent) => void): void {
  const latest = useEffectEvent(listener);
  useEffect(() => onAppEvent((event) => latest(event)), []);
}
