import { Checkbox, Text, UnstyledButton } from '@mantine/core';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import { type KeyboardEvent, type ReactNode, type RefObject, useEffect, useId, useState } from 'react';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { BY_LAST_CHANGE, type ListQuery, type ListRow } from '../../src-shared/operations/records';
import { useLabel, useMoment } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { dropTyping, holdTyping, isPrintable } from '../editor/type-ahead';
import { UncheckedBadge } from '../parts/unchecked-badge';
import { CellContent } from './cell-content';
import { CellEditor } from './cell-editor';
import classes from './list.module.css';
import { useLines } from './use-lines';
import type { Rows } from './use-rows';
import type { Selection } from './use-selection';

const ROW_HEIGHT = 34;

type Sort = ListQuery['sort'];

export interface LayoutProps {
  view: EntityView;
  columns: Field[];
  rows: Rows;
  selection: Selection;
  sort: Sort;
  /** Cells are edited in place. */
  sheet: boolean;
  scroller: RefObject<HTMLDivElement | null>;
  onSort(sort: Sort): void;
  onOpen(row: ListRow): void;
}

function Heading(props: {
  field: string;
  label: string;
  numeric?: boolean;
  sort: Sort;
  onSort(sort: Sort): void;
}): ReactNode {
  const { field, label, numeric, sort, onSort } = props;
  const descending = sort?.field === field ? sort.descending : undefined;
  const Arrow = descending ? IconArrowDown : IconArrowUp;
  return (
    <div role="columnheader" aria-sort={descending === undefined ? undefined : descending ? 'descending' : 'ascending'}>
      <UnstyledButton
        className={classes.heading}
        data-numeric={numeric}
        title={label}
        onClick={() => onSort(descending ? undefined : { field, descending: descending === false })}
      >
        <span>{label}</span>
        {descending !== undefined && <Arrow size={14} />}
      </UnstyledButton>
    </div>
  );
}

/** Only the rows in view are drawn. The arrow keys move through them, Enter opens one, and Space ticks it. */
export function RecordTable({
  view,
  columns,
  rows,
  selection,
  sort,
  sheet,
  scroller,
  onSort,
  onOpen,
}: LayoutProps): ReactNode {
  const label = useLabel();
  const moment = useMoment();
  const id = useId();
  const total = rows.total ?? 0;
  const [cursor, setCursor] = useState(0);
  const active = Math.min(cursor, total - 1);
  const [column, setColumn] = useState(0);
  const [edited, setEditing] = useState<{ id: string; column: number } | null>(null);
  const lines = useLines({ scroller, count: total, height: ROW_HEIGHT, spare: 10, head: ROW_HEIGHT });
  const items = lines.drawn;
  const editing =
    sheet && edited && edited.column < columns.length && items.some(({ index }) => rows.at(index)?.id === edited.id)
      ? edited
      : null;
  const first = items[0]?.index ?? 0;
  useEffect(() => rows.lookAt(first), [rows, first]);

  const edit = ({ id: record }: ListRow, typed: string): void => {
    holdTyping(typed);
    setEditing({ id: record, column });
  };
  const move = (step: [number, number] | null): void => {
    dropTyping();
    setEditing(null);
    scroller.current?.focus();
    if (!step) return;
    const [down, right] = step;
    const next = Math.max(0, Math.min(total - 1, active + down));
    setCursor(next);
    setColumn(Math.max(0, Math.min(columns.length - 1, column + right)));
    lines.reveal(next);
    requestAnimationFrame(() =>
      scroller.current
        ?.querySelector('[role="gridcell"][data-active]')
        ?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
    );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    const row = rows.at(active);
    const down = { ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, End: total, Home: -total }[event.key];
    const right = sheet ? { ArrowRight: 1, ArrowLeft: -1 }[event.key] : undefined;
    if (down ?? right) move([down ?? 0, right ?? 0]);
    else if (row && sheet && !event.shiftKey && ['Enter', 'F2'].includes(event.key)) edit(row, '');
    else if (row && sheet && event.key !== ' ' && isPrintable(event)) edit(row, event.key);
    else if (row && event.key === 'Enter') onOpen(row);
    else if (row && event.key === ' ') selection.toggle(row.id, event.shiftKey);
    else return;
    event.preventDefault();
  };

  const grid = { gridTemplateColumns: `48px repeat(${columns.length}, minmax(130px, 1fr)) 164px`, height: ROW_HEIGHT };
  const allTicked = total > 0 && selection.ids.size >= total;
  const table = (
    <div
      ref={scroller}
      className={classes.table}
      role="grid"
      aria-label={view.label}
      aria-rowcount={total + 1}
      aria-multiselectable
      aria-activedescendant={items.some(({ index }) => index === active) ? `${id}-${active}` : undefined}
      data-sheet={sheet || undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ ...lines.box, minWidth: 204 + columns.length * 130 }}>
        <div role="row" aria-rowindex={1} className={classes.head} style={grid}>
          <div role="columnheader" className={classes.tick}>
            <Checkbox
              size="xs"
              aria-label="Select all"
              checked={allTicked}
              indeterminate={!allTicked && selection.ids.size > 0}
              onChange={selection.ids.size > 0 ? selection.clear : selection.selectAll}
            />
          </div>
          {columns.map((field) => (
            <Heading
              key={field.key}
              field={field.key}
              label={label(field.label)}
              numeric={typeOf(field).numeric}
              sort={sort}
              onSort={onSort}
            />
          ))}
          <Heading field={BY_LAST_CHANGE} label="Last changed" sort={sort} onSort={onSort} />
        </div>
        {items.map(({ index, start }) => {
          const row = rows.at(index);
          const place = { id: `${id}-${index}`, className: classes.row, style: { ...grid, top: start } };
          if (!row) return <div key={index} {...place} />;
          const ticked = selection.ids.has(row.id);
          return (
            <div
              key={row.id}
              {...place}
              role="row"
              aria-rowindex={index + 2}
              aria-selected={ticked}
              data-active={index === active || undefined}
              onClick={sheet ? undefined : () => onOpen(row)}
            >
              <div
                role="gridcell"
                className={classes.tick}
                onClick={(event) => {
                  event.stopPropagation();
                  setCursor(index);
                  selection.toggle(row.id, event.shiftKey);
                }}
              >
                <Checkbox size="xs" aria-label={`Select ${row.title}`} checked={ticked} tabIndex={-1} readOnly />
              </div>
              {columns.map((field, position) => {
                const isEdited = editing?.id === row.id && editing.column === position;
                const isActive = editing ? isEdited : sheet && position === column && index === active;
                const point = (): void => {
                  setCursor(index);
                  setColumn(position);
                };
                return (
                  <div
                    key={field.key}
                    role="gridcell"
                    className={classes.cell}
                    data-numeric={typeOf(field).numeric}
                    data-active={isActive || undefined}
                    onClick={point}
                    onDoubleClick={() => sheet && !editing && edit(row, '')}
                  >
                    <CellContent cell={rows.cell(row, field.key)} />
                    {position === 0 && <UncheckedBadge reason={row.unchecked} />}
                    {isEdited && <CellEditor view={view} record={row.id} field={field} onDone={move} />}
                  </div>
                );
              })}
              <div role="gridcell" className={`${classes.cell} ${classes.quiet}`}>
                {moment(row.updatedAt)}
              </div>
            </div>
          );
        })}
      </div>
    </div>
  );
  return (
    <>
      {table}
      {sheet && (
        <Text size="xs" c="dimmed" className={classes.hint}>
          Typing, Enter or a double click edits a cell, under the form's rules. Shift+Enter opens the record.
        </Text>
      )}
    </>
  );
}
