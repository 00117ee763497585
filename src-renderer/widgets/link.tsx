import { Anchor, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { ID } from '../../src-shared/fields/link';
import { idsIn } from '../../src-shared/fields/pointer';
import type { Json, Values } from '../../src-shared/json';
import { fieldsInPattern } from '../../src-shared/profile/title';
import { useAppState } from '../core/app-state';
import { call } from '../core/call';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { toastError } from '../parts/toast';
import { Dropdown } from './choice';
import { useFormHost } from './form-host';
import { Picker } from './picker';
import type { PropsOf } from './widget';

const valueOf = ({ multiple }: { multiple?: boolean }, ids: string[]): Json =>
  multiple && ids.length > 0 ? ids : (ids[0] ?? null);

export function LinkWidget(props: PropsOf<'link'>): ReactNode {
  const { field, view, state, value, onChange } = props;
  const host = useFormHost();
  const create = host?.create;
  const [query, setQuery] = useState<string | null>(null);
  const [opened, setOpened] = useState(false);
  const ids = idsIn(value);
  const subject = { ...view.where, field: field.key };
  const narrowedBy = state.narrowedBy ?? null;
  const search = { ...subject, search: query?.slice(0, 500) ?? '', narrowedBy };
  const found = useRead('records.choices', search, { enabled: opened || query !== null, keepPrevious: true });
  const choices = found.data?.choices ?? [];
  // A form's state names what is chosen. A filter has no form, and asks.
  const asked = useRead(
    'records.names',
    { ...subject, ids },
    { enabled: ids.length > 0 && state.narrowedBy === undefined, keepPrevious: true },
  ).data;
  const nameOf = (id: string): string =>
    state.names?.[id] ?? asked?.[id] ?? choices.find((choice) => choice.id === id)?.name ?? (ID.test(id) ? '…' : id);

  const choose = (id: string): void => onChange(valueOf(field, field.multiple ? [...new Set([...ids, id])] : [id]));
  const target = view.related(field.entity);
  const createTarget = async (): Promise<void> => {
    if (!target || !create) return;
    const named = [...(field.display ?? fieldsInPattern(target.entity.title ?? '')), target.fields[0]?.key];
    const first = target.fields.find(({ key }) => key === named[0]);
    const preset: Values = {
      ...(query && first?.type === 'text' && { [first.key]: query }),
      ...(field.filter && narrowedBy !== null && { [field.filter.target]: narrowedBy }),
    };
    const record = await create(target, preset);
    if (record) choose(record);
  };
  const takeWhenFound = (firm: boolean): void => {
    const finding = call('records.choices', search).then(
      ({ choices: [best, ...others] }) =>
        choose(best && (firm || others.length === 0) ? best.id : search.search.trim()),
      toastError,
    );
    host?.waitFor(finding);
  };
  return (
    <Picker
      widget={{ ...props, placeholder: props.placeholder ?? `Search ${target?.label ?? ''}` }}
      chosen={ids.map((id) => ({ value: id, label: nameOf(id) }))}
      multiple={field.multiple}
      query={query}
      items={choices.map(({ id, name, detail }) => ({ value: id, label: name, detail }))}
      more={found.data?.more}
      loading={found.isPending || found.isPlaceholderData}
      action={
        create && target && field.create !== false
          ? { label: `New ${target.label}…`, run: () => void createTarget() }
          : undefined
      }
      onTypedAhead={takeWhenFound}
      onOpen={setOpened}
      onQuery={setQuery}
      onChoose={(chosen) => onChange(valueOf(field, chosen))}
    />
  );
}

export function LinkReading({ field, view, state }: PropsOf<'link'>): ReactNode {
  if (!view.related(field.entity)) return <Text size="sm">{Object.values(state.names ?? {}).join(', ')}</Text>;
  return (
    <Group gap="2px 16px">
      {Object.entries(state.names ?? {}).map(([id, name]) => (
        <Anchor
          key={id}
          component={Link}
          href={paths.read({ ...view.where, entity: field.entity }, id)}
          size="sm"
          underline="always"
        >
          {name}
        </Anchor>
      ))}
    </Group>
  );
}

export function UserWidget(props: PropsOf<'user'>): ReactNode {
  const { field, value, onChange } = props;
  const offered = useAppState().users.map(({ id, name }) => ({ value: id, label: name }));
  const chosen = idsIn(value).map(
    (id) => offered.find((user) => user.value === id) ?? { value: id, label: ID.test(id) ? 'An unknown user' : id },
  );
  return (
    <Dropdown
      widget={props}
      offered={offered}
      chosen={chosen}
      multiple={field.multiple}
      onChoose={(ids) => onChange(valueOf(field, ids))}
    />
  );
}
