import { useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Json, Values } from '../../src-shared/json';
import type { Addition, AdditionForm } from '../../src-shared/operations/additions';
import { call } from '../core/call';
import { useRead } from '../core/queries';
import { commitFocusedField, focusField } from '../editor/focus';

export interface Answers {
  addition: Addition;
  /** Undefined until it has loaded. */
  form: AdditionForm | undefined;
  error: unknown;
  /** What the user has set. */
  inputs: Values;
  showsErrors: boolean;
  set(key: string, input: Json): void;
  /** Holds `submit` back until `work` is done. */
  waitFor(work: Promise<unknown>): void;
  /** Calls `send` if the answers meet the rules, and else shows what is wrong with them. */
  submit(within: HTMLElement | null, send: (inputs: Values) => void): void;
  reset(): void;
}

/** The answers to the fields of a command or a settings section. The core judges them as they are typed. */
export function useAnswers(addition: Addition, preset: Values = {}): Answers {
  const { address, hasFields } = addition;
  const [typed, setTyped] = useState<Values>({});
  const [showsErrors, setShowsErrors] = useState(false);
  const latest = useRef<Values>({});
  const pending = useRef<Promise<unknown>>(Promise.resolve());
  const isChecking = useRef(false);
  const inputs = { ...preset, ...typed };
  const { data: form, error } = useRead(
    'additions.form',
    { address, inputs },
    { enabled: hasFields, keepPrevious: true },
  );
  const keep = (next: Values): void => setTyped((latest.current = next));

  const submit = async (within: HTMLElement | null, send: (inputs: Values) => void): Promise<void> => {
    commitFocusedField();
    await pending.current;
    const given = { ...preset, ...latest.current };
    // If they cannot be judged, sending them brings the reason to where it is shown.
    const judged = hasFields ? await call('additions.form', { address, inputs: given }).catch(() => null) : null;
    if (Object.values(judged?.states ?? {}).every((state) => state.error === null)) return send(given);
    flushSync(() => setShowsErrors(true));
    focusField(within, 'problem');
  };
  return {
    addition,
    form,
    error,
    inputs,
    showsErrors,
    set: (key, input) => keep({ ...latest.current, [key]: input }),
    waitFor: (work) => void (pending.current = Promise.allSettled([pending.current, work])),
    submit(within, send) {
      if (isChecking.current) return;
      isChecking.current = true;
      void submit(within, send).finally(() => (isChecking.current = false));
    },
    reset() {
      keep({});
      setShowsErrors(false);
    },
  };
}
