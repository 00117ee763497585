import { Select, type SelectProps, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useMemo, useState } from 'react';

interface Props extends Pick<
  SelectProps,
  'label' | 'description' | 'error' | 'required' | 'disabled' | 'size' | 'flex'
> {
  /** An EPSG code. */
  value: number | null;
  onChange(code: number): void;
}

/** Chooses a coordinate system by its code, its name or the country that uses it. The tables load when it shows. */
export function SystemPicker({ value, onChange, ...frame }: Props): ReactNode {
  const { data: tables } = useQuery({
    queryKey: ['coordinate systems'],
    queryFn: () => import('../../src-shared/geometry/systems'),
    staleTime: Infinity,
    structuralSharing: false,
  });
  const chosen = value === null ? undefined : tables?.systemOf(value);
  const chosenLabel = chosen && tables ? tables.systemLabel(chosen) : value === null ? '' : `EPSG:${value}`;
  const [typed, setTyped] = useState<string | null>(null);
  const search = typed ?? '';
  const found = useMemo(() => tables?.searchSystems(search) ?? [], [tables, search]);
  const systems = chosen && search === '' && !found.includes(chosen) ? [chosen, ...found] : found;
  return (
    <Select
      {...frame}
      searchable
      selectFirstOptionOnChange
      placeholder="EPSG code, name or country"
      nothingFoundMessage={tables ? 'No coordinate system matches' : 'Loading…'}
      data={systems.map((system) => ({ value: String(system.code), label: tables?.systemLabel(system) ?? '' }))}
      filter={({ options }) => options}
      value={null}
      searchValue={typed ?? chosenLabel}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onFocus={(event) => event.currentTarget.select()}
      onDropdownClose={() => setTyped(null)}
      onChange={(code) => code !== null && onChange(Number(code))}
      renderOption={({ option }) => {
        const system = tables?.systemOf(Number(option.value));
        return (
          <div>
            <Text c="inherit">{option.label}</Text>
            <Text size="xs" c="inherit" opacity={0.8} lineClamp={1}>
              {[system?.deprecated && 'Deprecated', system?.areaName].filter(Boolean).join(' · ')}
            </Text>
          </div>
        );
      }}
    />
  );
}
