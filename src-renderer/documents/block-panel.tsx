import { ActionIcon, Alert, Group, Menu, Stack, Title } from '@mantine/core';
import { IconAlertTriangle, IconArrowMoveRight, IconCopy, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { BLOCK_NAMES, NESTING_LIMIT } from '../../src-shared/documents/blocks';
import { type Address, listsIn, PART_NAMES, type PlacedBlock } from '../../src-shared/documents/outline';
import { PARTS } from '../../src-shared/documents/template';
import { BlockSettings } from './block-settings';
import { depthOf, idOf, listOf, moved, nestingOf, revised, withBlocks } from './edits';
import type { Design } from './use-design';

/** The other lists that can take a block. */
function destinations(outline: PlacedBlock[], placed: PlacedBlock): { list: Address; name: string }[] {
  const inner = outline.flatMap(({ block, address, place }) =>
    listsIn(block).map(({ way, name }) => ({
      list: [...address, ...way] as Address,
      name: name ? `${place} › ${name}` : place,
    })),
  );
  return [...PARTS.map((part) => ({ list: [part] as Address, name: PART_NAMES[part] })), ...inner].filter(
    ({ list }) => {
      const isWithin = placed.address.every((step, index) => list[index] === step);
      return (
        !isWithin && list.join() !== listOf(placed).join() && depthOf(list) + nestingOf(placed.block) <= NESTING_LIMIT
      );
    },
  );
}

export function BlockPanel({ design, placed }: { design: Design; placed: PlacedBlock }): ReactNode {
  const { template, sources, outline, mistakes, change, select } = design;
  const { block, address, source } = placed;
  const own = mistakes.filter((mistake) => mistake.address?.join() === address.join());
  const duplicate = (): void => {
    const copy = structuredClone(block);
    change(withBlocks(template, placed, block, copy));
    select(idOf(copy));
  };
  const action = (label: string, Picture: typeof IconCopy, onClick?: () => void): ReactNode => (
    <ActionIcon variant="subtle" color="gray" aria-label={label} title={label} onClick={onClick}>
      <Picture size={16} />
    </ActionIcon>
  );
  return (
    <Stack gap="sm">
      <Group gap={2} wrap="nowrap">
        <Title order={2} size="h5" flex={1}>
          {BLOCK_NAMES[block.type]}
        </Title>
        <Menu position="bottom-end">
          <Menu.Target>{action('Move to another part', IconArrowMoveRight)}</Menu.Target>
          <Menu.Dropdown mah={360} style={{ overflow: 'auto' }}>
            {destinations(outline, placed).map(({ list, name }) => (
              <Menu.Item key={list.join()} onClick={() => change(moved(template, placed, list))}>
                {name}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
        {action('Duplicate block', IconCopy, duplicate)}
        {action('Remove block', IconTrash, () => change(withBlocks(template, placed)))}
      </Group>
      {own.map(({ message }) => (
        <Alert key={message} color="yellow" icon={<IconAlertTriangle size={18} />}>
          {message}
        </Alert>
      ))}
      {source && (
        <BlockSettings
          block={block}
          page={template.page}
          reach={{ sources, source, hasPages: address[0] !== 'body' }}
          set={(settings) =>
            change(
              withBlocks(template, placed, revised(block, settings)),
              `${idOf(block)} ${Object.keys(settings).join()}`,
            )
          }
        />
      )}
    </Stack>
  );
}
