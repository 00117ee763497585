import { Group, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { withValueAt } from '../../src-shared/design/texts';
import type { Tenure } from '../../src-shared/profile/tenure';
import { datePattern } from '../language/core-text';

const BOUNDS = [
  ['start', 'min', 'Earliest start'],
  ['start', 'max', 'Latest start'],
  ['end', 'min', 'Earliest end'],
  ['end', 'max', 'Latest end'],
] as const;

interface Props {
  tenure: Tenure;
  onChange(tenure: Tenure, setting: string): void;
}

/** The days between which a tenure relationship can start, and end. */
export function ValidityBounds({ tenure, onChange }: Props): ReactNode {
  return (
    <Group grow gap="xs">
      {BOUNDS.map(([day, bound, label]) => (
        <TextInput
          key={label}
          size="xs"
          label={label}
          placeholder={datePattern('YYYY-MM-DD')}
          value={tenure.validity?.[day]?.[bound] ?? ''}
          onChange={(event) =>
            onChange(withValueAt(tenure, ['validity', day, bound], event.currentTarget.value || undefined), label)
          }
        />
      ))}
    </Group>
  );
}
