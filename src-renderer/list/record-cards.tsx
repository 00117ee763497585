import { Checkbox, Text, UnstyledButton } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { type ReactNode, useEffect } from 'react';
import type { ListRow } from '../../src-shared/operations/records';
import { useLabel } from '../core/app-state';
import { paths } from '../core/paths';
import { EntityIcon } from '../parts/entity-icon';
import { UncheckedBadge } from '../parts/unchecked-badge';
import { CellContent } from './cell-content';
import classes from './list.module.css';
import type { LayoutProps } from './record-table';
import { useLines } from './use-lines';

const CARD_WIDTH = 320;
const LINE_HEIGHT = 20;

function Card({ row, view, columns, rows, selection, onOpen }: LayoutProps & { row: ListRow }): ReactNode {
  const label = useLabel();
  const image = row.cells.find((cell) => cell.image)?.image;
  return (
    <div className={classes.card} role="listitem" data-ticked={selection.ids.has(row.id) || undefined}>
      <div className={classes.cardHead}>
        <div className={classes.portrait}>
          {image ? <img src={paths.file(image)} alt="" /> : <EntityIcon entity={view.entity} size={20} />}
        </div>
        <UnstyledButton className={classes.cardTitle} onClick={() => onOpen(row)}>
          <bdi>{row.title}</bdi>
        </UnstyledButton>
        <UncheckedBadge reason={row.unchecked} />
        <Checkbox
          size="xs"
          pos="relative"
          aria-label={`Select ${row.title}`}
          checked={selection.ids.has(row.id)}
          onChange={() => selection.toggle(row.id, false)}
        />
      </div>
      {columns.map((field) => (
        <div key={field.key} className={classes.cardLine} style={{ height: LINE_HEIGHT }}>
          <Text size="xs" c="dimmed" truncate>
            {label(field.label)}
          </Text>
          <div className={classes.cell}>
            <CellContent cell={{ ...rows.cell(row, field.key), image: undefined }} />
          </div>
        </div>
      ))}
    </div>
  );
}

export function RecordCards(props: LayoutProps): ReactNode {
  const { view, columns, rows, scroller } = props;
  const { ref, width } = useElementSize();
  const across = Math.max(1, Math.floor(width / CARD_WIDTH));
  const height = 84 + columns.length * LINE_HEIGHT;
  const { drawn: lines, box } = useLines({ scroller, count: Math.ceil((rows.total ?? 0) / across), height, spare: 2 });
  const first = (lines[0]?.index ?? 0) * across;
  useEffect(() => rows.lookAt(first), [rows, first]);
  return (
    <div ref={scroller} className={classes.cards} tabIndex={-1}>
      <div ref={ref} role="list" aria-label={view.label} style={box}>
        {lines.map(({ index, start }) => (
          <div
            key={index}
            className={classes.cardRow}
            style={{ top: start, height, gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }}
          >
            {Array.from({ length: across }, (_, step) => rows.at(index * across + step)).map(
              (row) => row && <Card key={row.id} {...props} row={row} />,
            )}
          </div>
        ))}
      </div>
    </div>
  );
}
