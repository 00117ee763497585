import { ActionIcon, Button, Group, Text } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconPlus, IconTrash } from '@tabler/icons-react';
import { Fragment, type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { v7 as uuidv7 } from 'uuid';
import { mostRows } from '../../src-shared/fields/children';
import { idsIn } from '../../src-shared/fields/pointer';
import { captionIn } from '../../src-shared/profile/label';
import { activeFields } from '../../src-shared/profile/profile';
import type { EntityView } from '../core/entity-view';
import { focusField } from '../editor/focus';
import classes from './children.module.css';
import { type FormHost, useFormHost } from './form-host';
import { Frame } from './frame';
import type { PropsOf } from './widget';

const REMOVE = 'Remove';

interface RowProps {
  id: string;
  number: number;
  /** The heading of a group that starts with this row. */
  heading: string | undefined;
  buttons: ReactNode;
}

interface LayoutProps {
  host: FormHost;
  view: EntityView;
  rows: RowProps[];
  field: PropsOf<'children'>['field'];
}

function Cards({ host, view, rows, field }: LayoutProps): ReactNode {
  return rows.map(({ id, number, heading, buttons }) => (
    <Fragment key={id}>
      {heading && <Text className={classes.group}>{heading}</Text>}
      <div className={classes.card} data-row={id} role="group" aria-label={`${view.label} ${number}`}>
        <Group justify="space-between" mb={6}>
          <Text size="xs" c="dimmed" fw={600}>
            {field.appearance === 'single' ? view.label : `${view.label} ${number}`}
          </Text>
          {buttons}
        </Group>
        {host.fields(view, id)}
      </div>
    </Fragment>
  ));
}

function Grid({ host, view, rows, field }: LayoutProps): ReactNode {
  const isHeading = ({ key, mode }: { key: string; mode?: string }): boolean =>
    key === field.groupBy && mode === 'read_only';
  const columns = activeFields(view.entity).filter((column) => column.mode !== 'hidden' && !isHeading(column));
  if (rows.length === 0) return null;
  return (
    <div className={classes.scroller}>
      <table className={classes.grid}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column.key} scope="col">
                {captionIn(column.label, view.context.language)}
                {column.required && <span className={classes.required}> *</span>}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map(({ id, heading, buttons }) => (
            <Fragment key={id}>
              {heading && (
                <tr>
                  <th scope="rowgroup" colSpan={columns.length + 1} className={classes.group}>
                    {heading}
                  </th>
                </tr>
              )}
              <tr data-row={id}>
                {columns.map((column) => (
                  <td key={column.key}>{host.cell(view, id, column)}</td>
                ))}
                <td className={classes.buttons}>{buttons}</td>
              </tr>
            </Fragment>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The rows alone, which is all that the read view shows. */
export function ChildRows({ field, view, state, value, onChange }: PropsOf<'children'>): ReactNode {
  const host = useFormHost();
  const rowView = view.related(field.entity);
  const root = useRef<HTMLDivElement>(null);
  const added = useRef<string>(undefined);
  const [removed, setRemoved] = useState<{ id: string; index: number } | null>(null);
  const ids = idsIn(value);

  // A new row's fields come with the rules' answer, a moment after the row itself.
  const focusAdded = useEffectEvent(() => {
    const row = root.current?.querySelector<HTMLElement>(`[data-row="${added.current}"]`);
    if (!row?.querySelector('[data-field]')) return;
    added.current = undefined;
    focusField(row, 'first');
  });
  useEffect(() => {
    const observer = new MutationObserver(() => added.current && focusAdded());
    if (root.current) observer.observe(root.current, { childList: true, subtree: true });
    return () => observer.disconnect();
  }, []);
  if (!host || !rowView) return null;

  const isOpen = state.enabled && !state.fixedRows;
  const set = (next: string[]): void => onChange(next.length > 0 ? next : null);
  const add = (): void => {
    added.current = uuidv7();
    set([...ids, added.current]);
  };
  const buttonsOf = (id: string, index: number): ReactNode => {
    const button = (name: string, icon: ReactNode, act: () => void, disabled = false): ReactNode => (
      <ActionIcon
        variant="subtle"
        color="gray"
        size="sm"
        aria-label={`${name} row ${index + 1}`}
        tabIndex={name === REMOVE ? 0 : -1}
        style={disabled ? { visibility: 'hidden' } : undefined}
        onClick={({ currentTarget }) => {
          flushSync(act);
          // A row that moves or goes takes the focus with it.
          (currentTarget.isConnected && currentTarget.checkVisibility({ checkVisibilityCSS: true })
            ? currentTarget
            : root.current?.querySelector<HTMLElement>(':scope > :last-child > button')
          )?.focus();
        }}
      >
        {icon}
      </ActionIcon>
    );
    const move = (step: number): void => set(ids.toSpliced(index, 1).toSpliced(index + step, 0, id));
    return (
      <Group gap={0} wrap="nowrap">
        {!field.groupBy && button('Move up', <IconArrowUp size={14} />, () => move(-1), index === 0)}
        {!field.groupBy && button('Move down', <IconArrowDown size={14} />, () => move(1), index === ids.length - 1)}
        {button(REMOVE, <IconTrash size={14} />, () => {
          setRemoved({ id, index });
          set(ids.toSpliced(index, 1));
        })}
      </Group>
    );
  };
  const groups = state.groups?.length === ids.length ? state.groups : [];
  const rows = ids.map((id, index) => ({
    id,
    number: index + 1,
    heading: groups[index] === groups[index - 1] ? undefined : groups[index],
    buttons: isOpen && buttonsOf(id, index),
  }));
  const Layout = field.appearance === 'grid' ? Grid : Cards;
  return (
    <div ref={root} className={classes.rows}>
      <Layout host={host} view={rowView} rows={rows} field={field} />
      {state.enabled && state.fixedRows && ids.length === 0 && (
        <Text c="dimmed">The other answers ask for none so far.</Text>
      )}
      {isOpen && ids.length < mostRows(field) && (
        <Group gap="xs">
          <Button variant="default" size="xs" leftSection={<IconPlus size={14} />} onClick={add}>
            Add {rowView.label}
          </Button>
          {removed && !ids.includes(removed.id) && (
            <Button variant="subtle" size="xs" onClick={() => set(ids.toSpliced(removed.index, 0, removed.id))}>
              Put the removed row back
            </Button>
          )}
        </Group>
      )}
    </div>
  );
}

export function ChildrenWidget(props: PropsOf<'children'>): ReactNode {
  return (
    <Frame {...props}>
      <ChildRows {...props} />
    </Frame>
  );
}
