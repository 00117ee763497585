import { Anchor, Stack, Table, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Block, Cell } from '../../src-shared/operations/additions';
import { paths } from '../core/paths';
import { NoticeLine } from '../editor/notification-bar';
import classes from './additions.module.css';

export type Control = Extract<Block, { launch: unknown }>;

interface Props {
  blocks: Block[];
  profile: string;
  /** Draws a button, or a command's fields. */
  control(block: Control): ReactNode;
  /** A link has been followed. */
  onLeave?(): void;
}

function textOf(value: string | number | boolean | null): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return value === null ? '–' : value.toLocaleString();
}

function Grid({
  block,
  profile,
  onLeave,
}: Pick<Props, 'profile' | 'onLeave'> & { block: Extract<Block, { type: 'table' }> }): ReactNode {
  const { columns, rows, empty = 'Nothing to show.' } = block;
  if (rows.length === 0) return <Text c="dimmed">{empty}</Text>;
  const sides = columns.map((_name, at) => (rows.some((row) => typeof row[at] === 'number') ? 'right' : undefined));
  const content = (cell: Cell): ReactNode =>
    typeof cell === 'object' && cell !== null ? (
      <Anchor
        component={Link}
        href={paths.read({ profile, entity: cell.entity }, cell.id)}
        size="sm"
        underline="always"
        onClick={onLeave}
      >
        {cell.text}
      </Anchor>
    ) : (
      textOf(cell)
    );
  return (
    <div className={classes.table} tabIndex={0} role="group" aria-label={`Table of ${columns.join(', ')}`}>
      <Table stickyHeader tabularNums verticalSpacing={5}>
        <Table.Thead>
          <Table.Tr>
            {columns.map((name, at) => (
              <Table.Th key={at} ta={sides[at]}>
                {name}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, index) => (
            <Table.Tr key={index}>
              {row.map((cell, at) => (
                <Table.Td key={at} ta={sides[at]}>
                  <bdi>{content(cell)}</bdi>
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}

function Piece({ block, control, ...props }: Omit<Props, 'blocks'> & { block: Block }): ReactNode {
  if (block.type === 'table') return <Grid block={block} {...props} />;
  if (block.type === 'text')
    return block.level ? (
      <NoticeLine level={block.level}>{block.text}</NoticeLine>
    ) : (
      <Text dir="auto">{block.text}</Text>
    );
  if (block.type === 'heading') {
    return (
      <Title order={3} size="h5" dir="auto">
        {block.text}
      </Title>
    );
  }
  if (block.type !== 'figures') return control(block);
  return (
    <dl className={classes.figures}>
      {block.figures.map(({ label, value, unit }, index) => (
        <div key={index}>
          <dt>{label}</dt>
          <dd>
            <bdi>{textOf(value)}</bdi> {value !== null && unit && <small>{unit}</small>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** What an extension has declared as data. Fields keep what is typed in them when the blocks around them change. */
export function Blocks({ blocks, ...props }: Props): ReactNode {
  const nameOf = (block: Block): string =>
    'launch' in block ? `${block.type} ${block.launch.addition.address.key}` : block.type;
  const names = blocks.map(nameOf);
  const keyAt = (index: number): string =>
    `${names[index]} ${names.slice(0, index).filter((name) => name === names[index]).length}`;
  return (
    <Stack gap="sm" className={classes.blocks}>
      {blocks.map((block, index) => (
        <Piece key={keyAt(index)} block={block} {...props} />
      ))}
    </Stack>
  );
}
