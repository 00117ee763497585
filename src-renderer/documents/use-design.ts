import { useMemo, useState } from 'react';
import { checkTemplate, type Mistake } from '../../src-shared/documents/check';
import { outlineOf, type PlacedBlock } from '../../src-shared/documents/outline';
import type { Sources } from '../../src-shared/documents/sources';
import type { Template } from '../../src-shared/documents/template';

const UNDO_STEPS = 200;

export interface Design {
  template: Template;
  sources: Sources;
  outline: PlacedBlock[];
  mistakes: Mistake[];
  /** The id of a block. */
  selected: string | null;
  select(id: string | null): void;
  /** Changes in a row to one `setting`, as in typing, are undone as one. */
  change(template: Template, setting?: string): void;
  undo?(): void;
  redo?(): void;
}

/** A template that is being edited, with its past. */
export function useDesign(first: Template, sources: Sources): Design {
  const [steps, setSteps] = useState<{ all: Template[]; at: number; setting?: string }>({ all: [first], at: 0 });
  const [selected, select] = useState<string | null>(null);
  const template = steps.all[steps.at] ?? first;
  const derived = useMemo(
    () => ({ outline: outlineOf(template, sources), mistakes: checkTemplate(template, sources) }),
    [template, sources],
  );
  const go = (by: number): (() => void) | undefined =>
    steps.all[steps.at + by] && (() => setSteps({ all: steps.all, at: steps.at + by }));
  const change: Design['change'] = (next, setting) =>
    setSteps((old) => {
      const goesOn = setting !== undefined && setting === old.setting;
      const all = [...old.all.slice(0, goesOn ? old.at : old.at + 1), next].slice(-UNDO_STEPS);
      return { all, at: all.length - 1, setting };
    });
  return { template, sources, ...derived, selected, select, change, undo: go(-1), redo: go(1) };
}
