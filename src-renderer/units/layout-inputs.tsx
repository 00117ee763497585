import { Button, Checkbox, CloseButton, Group, SegmentedControl, Select, Stack, Text } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { LevelsLayout, ParentsLayout, UnitLayout } from '../../src-shared/operations/units';

const NO_COLUMN = 'none';

const PARENT_COLUMNS = [
  ['name', 'Name'],
  ['code', 'Code'],
  ['parent', 'Code of the parent'],
] as const;

interface Props<L> {
  columns: string[];
  layout: L;
  /** Some row has a blank level above a filled one. */
  hasBlankLevels: boolean;
  onChange(layout: UnitLayout): void;
}

const optionsOf = (columns: string[]): { value: string; label: string }[] =>
  columns.map((label, index) => ({ value: String(index), label }));

function LevelInputs({ columns, layout, hasBlankLevels, onChange }: Props<LevelsLayout>): ReactNode {
  const { levels } = layout;
  const options = optionsOf(columns);
  const setLevels = (next: LevelsLayout['levels']): void => onChange({ ...layout, levels: next });
  const unused = [...columns.keys()].filter((index) => !levels.some(({ name, code }) => [name, code].includes(index)));
  const next = unused.find((index) => index > (levels.at(-1)?.name ?? 0)) ?? unused[0];
  return (
    <Stack gap={6}>
      <Group gap="xs" pl={62} pr={38} grow c="dimmed" aria-hidden>
        <Text size="xs">Name column</Text>
        <Text size="xs">Code column</Text>
      </Group>
      {levels.map((level, depth) => (
        <Group key={depth} gap="xs" wrap="nowrap">
          <Text w={52}>Level {depth + 1}</Text>
          <Select
            aria-label={`Name column of level ${depth + 1}`}
            size="xs"
            flex={1}
            data={options}
            value={String(level.name)}
            onChange={(value) => setLevels(levels.with(depth, { ...level, name: Number(value) }))}
          />
          <Select
            aria-label={`Code column of level ${depth + 1}`}
            size="xs"
            flex={1}
            data={[{ value: NO_COLUMN, label: 'None: make codes from the names' }, ...options]}
            value={String(level.code ?? NO_COLUMN)}
            onChange={(value) =>
              setLevels(levels.with(depth, { ...level, code: value === NO_COLUMN ? null : Number(value) }))
            }
          />
          <CloseButton
            aria-label={`Remove level ${depth + 1}`}
            disabled={levels.length === 1}
            onClick={() => setLevels(levels.toSpliced(depth, 1))}
          />
        </Group>
      ))}
      <Group justify="space-between" mih={26}>
        <Button
          variant="subtle"
          size="compact-sm"
          leftSection={<IconPlus size={14} />}
          disabled={next === undefined}
          onClick={() => setLevels([...levels, { name: next ?? 0, code: null }])}
        >
          Add a level
        </Button>
        {hasBlankLevels && (
          <Checkbox
            label="A blank level means the same as in the row above"
            checked={layout.fillDown}
            onChange={(event) => onChange({ ...layout, fillDown: event.currentTarget.checked })}
          />
        )}
      </Group>
    </Stack>
  );
}

function ParentInputs({ columns, layout, onChange }: Props<ParentsLayout>): ReactNode {
  return (
    <Group gap="xs" grow>
      {PARENT_COLUMNS.map(([role, label]) => (
        <Select
          key={role}
          label={label}
          size="xs"
          data={optionsOf(columns)}
          value={String(layout[role])}
          onChange={(value) => onChange({ ...layout, [role]: Number(value) })}
        />
      ))}
    </Group>
  );
}

/** Which columns hold what. `guess` comes back when the user returns to its kind of layout. */
export function LayoutInputs({ guess, layout, ...props }: Props<UnitLayout> & { guess: UnitLayout }): ReactNode {
  const plain: Record<UnitLayout['kind'], UnitLayout> = {
    levels: { kind: 'levels', levels: [{ name: 0, code: null }], fillDown: false },
    parents: { kind: 'parents', code: 0, name: 1, parent: 2 },
  };
  return (
    <>
      <SegmentedControl<UnitLayout['kind']>
        aria-label="Layout of the table"
        size="xs"
        data={[
          { value: 'levels', label: 'A column for each level' },
          { value: 'parents', label: 'One unit a row, with its parent', disabled: props.columns.length < 3 },
        ]}
        value={layout.kind}
        onChange={(kind) => props.onChange(kind === guess.kind ? guess : plain[kind])}
      />
      {layout.kind === 'levels' ? (
        <LevelInputs layout={layout} {...props} />
      ) : (
        <ParentInputs layout={layout} {...props} />
      )}
    </>
  );
}
