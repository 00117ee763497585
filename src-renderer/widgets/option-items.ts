import { useMemo } from 'react';
import { rawText } from '../../src-shared/fields/values';
import { type Json, valueAt } from '../../src-shared/json';
import { type Label, labelIn } from '../../src-shared/profile/label';
import { isActive } from '../../src-shared/profile/profile';
import { fold } from '../../src-shared/text/fold';
import type { Item } from './picker';
import type { WidgetProps } from './widget';

const SHOWN = 50;

export function codesIn(value: Json): string[] {
  return value === null ? [] : (Array.isArray(value) ? value : [value]).map(rawText);
}

function shownLabel(
  code: string,
  label: Label | undefined,
  language: string,
  quoting: Record<string, string> = {},
): string {
  return String(valueAt(quoting, code) ?? labelIn(label ?? code, language));
}

/** The options that a field offers now, and those that it holds, which may no longer be on offer. */
export function useOptionItems(
  { view: { context }, state, value }: WidgetProps<unknown>,
  lookup: string,
): { offered: Item[]; chosen: Item[] } {
  const index = context.options(lookup);
  const offered = useMemo(() => {
    const allowed = state.options && new Set(state.options);
    return index.options
      .filter((option) => isActive(option) && (allowed?.has(option.code) ?? true))
      .map((option) => ({
        value: option.code,
        label: shownLabel(option.code, option.label, context.language, state.optionLabels),
      }));
  }, [index, state.options, state.optionLabels, context.language]);
  const chosen = codesIn(value).map((code) => ({
    value: code,
    label: shownLabel(code, index.get(code)?.label, context.language, state.optionLabels),
  }));
  return { offered, chosen };
}

/** The best few matches: the exact label or code first, then labels that start with the query, then the rest. */
export function useMatches(items: Item[], query: string | null): { items: Item[]; more: boolean } {
  const searching = Boolean(query);
  const folded = useMemo(
    () => (searching ? items.map((item) => ({ item, label: fold(item.label), code: fold(item.value) })) : []),
    [items, searching],
  );
  return useMemo(() => {
    if (!query) return { items: items.slice(0, SHOWN), more: items.length > SHOWN };
    const wanted = fold(query.trim());
    const words = wanted.split(/\s+/);
    const ranks: [Item[], Item[], Item[], Item[]] = [[], [], [], []];
    for (const { item, label, code } of folded) {
      if (label === wanted) ranks[0].push(item);
      else if (code === wanted) ranks[1].push(item);
      else if (label.startsWith(wanted)) ranks[2].push(item);
      else if (words.every((word) => label.includes(word))) ranks[3].push(item);
    }
    const matches = ranks.flat();
    return { items: matches.slice(0, SHOWN), more: matches.length > SHOWN };
  }, [items, folded, query]);
}
