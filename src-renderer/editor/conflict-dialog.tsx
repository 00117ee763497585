import { Group, Radio, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { textOf } from '../../src-shared/fields/values';
import type { Resolution, SaveResult } from '../../src-shared/operations/forms';
import { useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { FormDialog } from '../parts/form-dialog';

export type Conflict = Extract<SaveResult, { status: 'conflict' }>;

interface Props {
  view: EntityView;
  conflict: Conflict;
  onResolve(resolution: Resolution): void;
  onClose(): void;
}

export function ConflictDialog({ view, conflict, onResolve, onClose }: Props): ReactNode {
  const label = useLabel();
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
      {conflicts.map(({ key, mine, theirs }) => {
        const field = view.fields.find((each) => each.key === key);
        if (!field) return null;
        const others = keepTheirs.filter((each) => each !== key);
        return (
          <Radio.Group
            key={key}
            label={label(field.label)}
            value={keepTheirs.includes(key) ? 'theirs' : 'mine'}
            onChange={(side) => setKeepTheirs(side === 'theirs' ? [...others, key] : others)}
          >
            <Group grow align="flex-start" mt={6}>
              <Radio value="mine" label={textOf(mine, field, view.context) || '(empty)'} description="Yours" />
              <Radio
                value="theirs"
                label={textOf(theirs, field, view.context) || '(empty)'}
                description={`Saved by ${author}`}
              />
            </Group>
          </Radio.Group>
        );
      })}
    </FormDialog>
  );
}
