import { useState } from 'react';
import { type Json, sameJson } from '../../../src-shared/json';

const STEPS_KEPT = 100;

export interface ShapeHistory {
  change(next: Json): void;
  undo?(): void;
  redo?(): void;
}

/** Undo and redo for the edits that were made in this widget. */
export function useShapeHistory(value: Json, onChange: (input: Json) => void): ShapeHistory {
  const [{ past, future }, setSteps] = useState<Record<'past' | 'future', Json[]>>({ past: [], future: [] });
  const go = (to: Json | undefined, steps: Record<'past' | 'future', Json[]>): void => {
    setSteps(steps);
    onChange(to ?? null);
  };
  return {
    change(next) {
      if (!sameJson(next, value)) go(next, { past: [...past, value].slice(-STEPS_KEPT), future: [] });
    },
    ...(past.length > 0 && { undo: () => go(past.at(-1), { past: past.slice(0, -1), future: [value, ...future] }) }),
    ...(future.length > 0 && { redo: () => go(future[0], { past: [...past, value], future: future.slice(1) }) }),
  };
}
