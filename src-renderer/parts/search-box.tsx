import { CloseButton, TextInput } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useRef } from 'react';

interface Props {
  value: string;
  placeholder?: string;
  onChange(search: string): void;
  /** The down arrow or Enter goes on to what was found. */
  onLeave?(): void;
}

/** A screen's search. It has the cursor when the screen opens, and again after Ctrl+F. */
export function SearchBox({ value, placeholder = 'Search', onChange, onLeave }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  useHotkeys([['mod+F', () => input.current?.select()]], []);
  return (
    <TextInput
      ref={input}
      role="searchbox"
      aria-label="Search"
      placeholder={placeholder}
      w={260}
      maxLength={200}
      autoFocus
      leftSection={<IconSearch size={16} />}
      rightSection={value && <CloseButton size="sm" aria-label="Clear the search" onClick={() => onChange('')} />}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
      onKeyDown={(event) => {
        if (!['ArrowDown', 'Enter'].includes(event.key)) return;
        event.preventDefault();
        onLeave?.();
      }}
    />
  );
}
