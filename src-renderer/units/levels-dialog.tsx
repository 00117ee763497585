import { Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { labelIn } from '../../src-shared/profile/label';
import { relabel } from '../../src-shared/units/edits';
import { levelName } from '../../src-shared/units/wording';
import { FormDialog } from '../parts/form-dialog';
import { type Hierarchy, useSaving } from './use-hierarchy';

export function LevelsDialog({ hierarchy, onClose }: { hierarchy: Hierarchy; onClose(): void }): ReactNode {
  const { levels, index, language } = hierarchy;
  const [names, setNames] = useState(() => {
    const length = index.all.reduce((deepest, { line }) => Math.max(deepest, line.length), levels.length);
    return Array.from({ length }, (_none, depth) => labelIn(levels[depth], language));
  });
  const saving = useSaving(hierarchy);

  const submit = (): void => {
    const named = names.slice(0, names.findLastIndex((name) => name.trim() !== '') + 1);
    const labels = named.map((name, depth) =>
      relabel(levels[depth], language, name.trim() || /* English */ `Level ${depth + 1}`),
    );
    saving.save({ change: { levels: labels }, onDone: onClose });
  };

  return (
    <FormDialog title="Names of the levels" action="Save" work={saving} onSubmit={submit} onClose={onClose}>
      <Text c="dimmed">From the top down, such as Region, District and Ward.</Text>
      {names.map((name, depth) => (
        <TextInput
          key={depth}
          label={levelName([], depth, language)}
          dir="auto"
          maxLength={100}
          data-autofocus={depth === 0 || undefined}
          value={name}
          onChange={(event) => setNames(names.with(depth, event.currentTarget.value))}
        />
      ))}
    </FormDialog>
  );
}
