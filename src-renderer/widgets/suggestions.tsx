import { Autocomplete, type ComboboxItem, type OptionsFilter, TagsInput } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { rawText } from '../../src-shared/fields/values';
import { labelIn } from '../../src-shared/profile/label';
import { isActive } from '../../src-shared/profile/profile';
import { fold } from '../../src-shared/text/fold';
import { Dropdown } from './choice';
import { inputProps } from './input-props';
import { codesIn } from './option-items';
import type { Item } from './picker';
import type { PropsOf } from './widget';

const SHOWN = 50;

const filter: OptionsFilter = ({ options, search }) => {
  const wanted = fold(search.trim());
  return (options as ComboboxItem[]).filter(({ label }) => fold(label).includes(wanted)).slice(0, SHOWN);
};

function useSuggestions({ field: { suggestions, lookup }, view: { context } }: PropsOf<'combobox' | 'tags'>): string[] {
  return useMemo(() => {
    const options = lookup === undefined ? [] : context.options(lookup).options.filter(isActive);
    return [...new Set([...(suggestions ?? []), ...options.map(({ label }) => labelIn(label, context.language))])];
  }, [suggestions, lookup, context]);
}

const itemsOf = (texts: string[]): Item[] => texts.map((text) => ({ value: text, label: text }));

export function ComboboxWidget(props: PropsOf<'combobox'>): ReactNode {
  const { field, state, value, onChange } = props;
  if (!field.optionsFrom || !state.options) return <Suggesting {...props} />;
  return (
    <Dropdown
      widget={props}
      offered={itemsOf(state.options)}
      chosen={itemsOf(codesIn(value))}
      onChoose={([text]) => onChange(text ?? null)}
    />
  );
}

function Suggesting(props: PropsOf<'combobox'>): ReactNode {
  return (
    <Autocomplete
      {...inputProps(props)}
      data={useSuggestions(props)}
      filter={filter}
      openOnFocus={false}
      value={rawText(props.value)}
      onChange={(text) => props.onChange(text || null)}
    />
  );
}

export function TagsWidget(props: PropsOf<'tags'>): ReactNode {
  const placeholder = props.placeholder ?? 'Type, then Enter';
  return (
    <TagsInput
      {...inputProps({ ...props, placeholder })}
      data={useSuggestions(props)}
      filter={filter}
      openOnFocus={false}
      maxTags={props.field.maxCount}
      value={codesIn(props.value)}
      onChange={(tags) => props.onChange(tags.length > 0 ? tags : null)}
    />
  );
}
