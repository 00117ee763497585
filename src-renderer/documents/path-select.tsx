import { Select, type SelectProps } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import type { Need } from '../../src-shared/documents/check';
import type { Source, Sources } from '../../src-shared/documents/sources';
import { type PathChoice, pathChoices } from './path-choices';

/** What a block's settings can name. */
export interface Reach {
  sources: Sources;
  source: Source;
  /** It is in the header or footer. */
  hasPages: boolean;
}

interface Props extends Omit<SelectProps, 'value' | 'onChange' | 'data'> {
  reach: Reach;
  need: Need;
  /** Null makes it a menu: it stays empty, and reports each choice. */
  value: string | null;
  onChange(path: string): void;
  onClear?(): void;
}

/** Chooses a field of the record or of a related one, by its label. */
export function PathSelect({ reach, need, value, onChange, onClear, ...props }: Props): ReactNode {
  const { sources, source, hasPages } = reach;
  const [typed, setTyped] = useState('');
  const { data, steps } = useMemo(() => {
    const choices = pathChoices(sources, source, need, hasPages);
    const groups = new Map<string, PathChoice[]>();
    for (const choice of choices) groups.set(choice.group, [...(groups.get(choice.group) ?? []), choice]);
    const listed = [...groups].map(([group, own]) => ({
      group,
      items: own.map(({ path, name }) => ({ value: path, label: name })),
    }));
    if (value !== null && !choices.some(({ path }) => path === value))
      listed.unshift({ group: 'Chosen', items: [{ value, label: sources.nameOf(source, value) }] });
    return { data: listed, steps: new Map(choices.map(({ path, step }) => [path, step.label])) };
  }, [sources, source, need, hasPages, value]);
  return (
    <Select
      searchable
      selectFirstOptionOnChange
      limit={300}
      nothingFoundMessage="There is no such field"
      comboboxProps={{ width: 320, position: 'bottom-start' }}
      scrollAreaProps={{ viewportProps: { tabIndex: -1 } }}
      renderOption={({ option }) => steps.get(option.value) ?? option.label}
      error={value !== null && !sources.lastStep(source, value)}
      clearable={onClear !== undefined}
      clearButtonProps={{ 'aria-label': 'Clear' }}
      {...props}
      {...(value === null && { searchValue: typed, onSearchChange: setTyped })}
      data={data}
      value={value}
      onChange={(path) => {
        setTyped('');
        if (path === null) onClear?.();
        else onChange(path);
      }}
    />
  );
}
