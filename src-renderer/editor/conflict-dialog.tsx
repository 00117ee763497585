import { Group, Radio, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Resolution, SaveResult } from '../../src-shared/operations/forms';
import { FormDialog } from '../parts/form-dialog';

export type Conflict = Extract<SaveResult, { status: 'conflict' }>;

interface Props {
  conflict: Conflict;
  onResolve(resolution: Resolution): void;
  onClose(): void;
}

export function ConflictDialog({ conflict, onResolve, onClose }: Props): ReactNode {
  const [keepTheirs, setKeepTheirs] = useState<string[]>([]);
  const { version, author, conflicts } = conflict;
  return (
    <FormDialog
      title="This record changed while you were editing"
      action="Save"
      size="lg"
      onSubmit={() => onResolve({ version, keepTheirs })}
      onClose={onClose}
    >
      <Text>
        {author} saved it in the meantime. Choose what to keep where you both changed the same field. All other changes
        are kept, and the saved value stays in the history.
      </Text>
      {conflicts.map(({ address: key, label, mine, theirs }) => {
        const others = keepTheirs.filter((each) => each !== key);
        return (
          <Radio.Group
            key={key}
            label={label}
            value={keepTheirs.includes(key) ? 'theirs' : 'mine'}
            onChange={(side) => setKeepTheirs(side === 'theirs' ? [...others, key] : others)}
          >
            <Group grow align="flex-start" mt={6}>
              <Radio value="mine" label={mine || '(empty)'} description="Yours" />
              <Radio value="theirs" label={theirs || '(empty)'} description={`Saved by ${author}`} />
            </Group>
          </Radio.Group>
        );
      })}
    </FormDialog>
  );
}
