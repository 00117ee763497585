import { ActionIcon, Button, CloseButton, Fieldset, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { IconArrowUp, IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { settingName } from '../../../src-shared/design/setting-names';
import { withValueAt } from '../../../src-shared/design/texts';
import type { Surroundings } from './choices';
import type { Schema } from './schema';
import { including, nameOf, type SettingProps, SimpleSetting } from './simple-setting';

const asObject = (value: unknown): Record<string, unknown> =>
  typeof value === 'object' && value !== null ? { ...value } : {};

/** An object with its required lists and pairs in place. */
function blankOf({ properties = {}, required = [] }: Schema): object {
  const blanks: Record<string, unknown> = { array: [], object: {} };
  return Object.fromEntries(
    required
      .map((name) => [name, properties[name]?.const ?? blanks[properties[name]?.type ?? '']])
      .filter(([, blank]) => blank !== undefined),
  );
}

function Box({
  path,
  error,
  onAdd,
  children,
}: Pick<SettingProps, 'path' | 'error'> & { onAdd?(): void; children?: ReactNode }): ReactNode {
  return (
    <Fieldset
      legend={nameOf(path)}
      p={8}
      pt={2}
      styles={{ legend: { fontSize: 'var(--mantine-font-size-xs)', fontWeight: 600 } }}
    >
      <Stack gap={8}>
        {children}
        {error && (
          <Text size="xs" c="var(--mantine-color-error)">
            {error}
          </Text>
        )}
        {onAdd && (
          <Button
            variant="subtle"
            size="compact-xs"
            mr="auto"
            leftSection={<IconPlus size={12} />}
            aria-label={`Add to ${nameOf(path)}`}
            onClick={onAdd}
          >
            Add
          </Button>
        )}
      </Stack>
    </Fieldset>
  );
}

function Item({
  name,
  onRemove,
  onRaise,
  children,
}: {
  name: string;
  onRemove(): void;
  onRaise?(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <Group gap={4} align="flex-start" wrap="nowrap" role="group" aria-label={name}>
      <Stack gap={6} flex={1} miw={0} pl={8} style={{ borderLeft: '2px solid var(--line)' }}>
        {children}
      </Stack>
      <Stack gap={0}>
        <CloseButton size="sm" aria-label={`Remove ${name}`} onClick={onRemove} />
        {onRaise && (
          <ActionIcon size="sm" variant="subtle" color="gray" aria-label={`Move ${name} up`} onClick={onRaise}>
            <IconArrowUp size={14} />
          </ActionIcon>
        )}
      </Stack>
    </Group>
  );
}

function ListSetting({ schema, path, value, required, error, surroundings, onChange }: SettingProps): ReactNode {
  const items: unknown[] = Array.isArray(value) ? value : [];
  const kinds = schema.items?.oneOf ?? [schema.items ?? {}];
  const kindOf = (kind: unknown): Schema => kinds.find(({ properties }) => properties?.kind?.const === kind) ?? {};
  const set = (next: unknown[]): void => onChange(next.length > 0 || required ? next : undefined);
  return (
    <Box path={path} error={error} onAdd={() => set([...items, blankOf(kinds[0] ?? {})])}>
      {items.map(asObject).map((item, index) => (
        <Item
          key={index}
          name={`${nameOf(path)} ${index + 1}`}
          onRemove={() => set(items.toSpliced(index, 1))}
          onRaise={index > 0 ? () => set(items.toSpliced(index - 1, 2, item, items[index - 1])) : undefined}
        >
          {kinds.length > 1 && (
            <NativeSelect
              size="xs"
              aria-label="Kind"
              data={kinds
                .map(({ properties }) => properties?.kind?.const ?? '')
                .map((kind) => ({ value: kind, label: settingName(kind) }))}
              value={String(item.kind)}
              onChange={(event) => set(items.with(index, blankOf(kindOf(event.currentTarget.value))))}
            />
          )}
          <Settings
            schema={kindOf(item.kind)}
            within={path}
            value={item}
            surroundings={surroundings}
            onChange={(changed) => set(items.with(index, changed))}
          />
        </Item>
      ))}
    </Box>
  );
}

function PairsSetting({ path, value, required, error, surroundings, onChange }: SettingProps): ReactNode {
  const pairs = Object.entries(asObject(value)).map(([key, source]): [string, string] => [key, String(source)]);
  const [filled = [], sources = []] = [`${path}.key`, path].map(surroundings.choices);
  const free = filled.filter((choice) => !pairs.some(([key]) => key === choice.value));
  const set = (next: [string, string][]): void =>
    onChange(next.length > 0 || required ? Object.fromEntries(next) : undefined);
  const [[firstFree], [firstSource]] = [free, sources];
  return (
    <Box
      path={path}
      error={error}
      onAdd={firstFree && firstSource && (() => set([...pairs, [firstFree.value, firstSource.value]]))}
    >
      {pairs.map(([key, source], index) => (
        <Item key={index} name={`${nameOf(path)} ${index + 1}`} onRemove={() => set(pairs.toSpliced(index, 1))}>
          <Group gap={6} grow>
            <NativeSelect
              size="xs"
              label="Fill"
              data={including(
                filled.filter((choice) => choice.value === key || free.includes(choice)),
                [key],
              )}
              value={key}
              onChange={(event) => set(pairs.with(index, [event.currentTarget.value, source]))}
            />
            <NativeSelect
              size="xs"
              label="From"
              data={including(sources, [source])}
              value={source}
              onChange={(event) => set(pairs.with(index, [key, event.currentTarget.value]))}
            />
          </Group>
        </Item>
      ))}
    </Box>
  );
}

function Setting(props: SettingProps): ReactNode {
  const { schema, path, value, error, surroundings, onChange } = props;
  if (schema.items?.properties ?? schema.items?.oneOf) return <ListSetting {...props} />;
  if (schema.type !== 'object') return <SimpleSetting {...props} />;
  if (!schema.properties) return <PairsSetting {...props} />;
  return (
    <Box path={path} error={error} onAdd={value === undefined ? () => onChange(blankOf(schema)) : undefined}>
      {value !== undefined && (
        <Item name={nameOf(path)} onRemove={() => onChange(undefined)}>
          <Settings
            schema={schema}
            within={path}
            value={asObject(value)}
            surroundings={surroundings}
            onChange={onChange}
          />
        </Item>
      )}
    </Box>
  );
}

interface Props<T> {
  schema: Schema;
  /** Which settings, in this order. The default is all. */
  names?: string[];
  within?: string;
  value: T;
  errors?: Map<string, string>;
  surroundings: Surroundings;
  onChange(value: T, setting: string): void;
}

/** A control for each setting of one part of a profile. */
export function Settings<T extends object>({
  schema,
  names,
  within,
  value,
  errors,
  surroundings,
  onChange,
}: Props<T>): ReactNode {
  const { properties = {}, required = [] } = schema;
  return (names ?? Object.keys(properties)).map((name) => {
    const own = properties[name];
    if (!own || own.const !== undefined) return null;
    return (
      <Setting
        key={name}
        schema={own}
        path={within ? `${within}.${name}` : name}
        value={Reflect.get(value, name)}
        required={required.includes(name)}
        error={errors?.get(name)}
        surroundings={surroundings}
        onChange={(changed) => onChange(withValueAt(value, [name], changed), name)}
      />
    );
  });
}
