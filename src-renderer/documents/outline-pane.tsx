import { ActionIcon, Group, Menu, Text, UnstyledButton } from '@mantine/core';
import { IconAlertTriangle, IconFileSettings, IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Block, BLOCK_NAMES, NESTING_LIMIT } from '../../src-shared/documents/blocks';
import { pathsIn } from '../../src-shared/documents/check';
import { type Address, listsIn, PART_NAMES, sourceInside } from '../../src-shared/documents/outline';
import type { Source, Sources } from '../../src-shared/documents/sources';
import { PARTS } from '../../src-shared/documents/template';
import { SortableList } from '../designer/sortable-list';
import classes from './designer.module.css';
import { depthOf, idOf, nestingOf, withList } from './edits';
import { BLOCK_ICONS, newBlocks } from './new-blocks';
import type { Design } from './use-design';

/** A few words that tell a block from others of its type. */
function summaryOf(block: Block, sources: Sources, source: Source | undefined): string {
  const nameOf = (path: string): string => (source ? sources.nameOf(source, path) : '');
  if (block.type === 'text')
    return block.text
      .map((span) => (typeof span === 'string' ? span : 'value' in span ? `[${nameOf(span.value)}]` : span.text))
      .join('');
  if ('label' in block && block.label) return block.label;
  return pathsIn(block)
    .flatMap(({ path, inRows }) => (inRows === undefined ? nameOf(path) : []))
    .join(', ');
}

interface ListProps {
  design: Design;
  name: string;
  list: Address;
  blocks: Block[];
  source: Source | undefined;
}

function Additions({ design, list, source }: ListProps & { source: Source }): ReactNode {
  const { template, sources, selected, change, select } = design;
  const add = (block: Block): void => {
    change(
      withList(template, list, (blocks) => {
        const after = blocks.findIndex((each) => idOf(each) === selected);
        return blocks.toSpliced(after < 0 ? blocks.length : after + 1, 0, block);
      }),
    );
    select(idOf(block));
  };
  const fresh = newBlocks(sources, source);
  return (Object.keys(fresh) as Block['type'][]).map((type) => {
    const [block, Picture] = [fresh[type], BLOCK_ICONS[type]];
    const fits =
      block && depthOf(list) + nestingOf(block) <= NESTING_LIMIT && (type !== 'page_break' || list[0] === 'body');
    return (
      <Menu.Item
        key={type}
        py={4}
        leftSection={<Picture size={16} />}
        disabled={!fits}
        onClick={() => block && add(block)}
      >
        {BLOCK_NAMES[type]}
      </Menu.Item>
    );
  });
}

function BlockList(props: ListProps): ReactNode {
  const { design, name, list, blocks, source } = props;
  const { template, sources, mistakes, selected, change, select } = design;
  const row = (block: Block): ReactNode => {
    const address: Address = [...list, blocks.indexOf(block)];
    const Picture = BLOCK_ICONS[block.type];
    const summary = summaryOf(block, sources, source).slice(0, 80);
    const title = [BLOCK_NAMES[block.type], summary].filter(Boolean).join(': ');
    const isWrong = mistakes.some((mistake) => mistake.address?.join() === address.join());
    return (
      <div className={classes.branch}>
        <UnstyledButton
          className={classes.block}
          aria-current={idOf(block) === selected}
          aria-label={isWrong ? `${title}, which has a mistake` : title}
          onClick={() => select(idOf(block))}
        >
          <Picture size={15} stroke={1.6} />
          <span dir="auto">{block.type === 'text' && summary.trim() ? summary : title}</span>
          {isWrong && <IconAlertTriangle size={15} color="var(--mantine-color-error)" />}
        </UnstyledButton>
        {listsIn(block).map((inner) => (
          <BlockList
            key={inner.way.join()}
            design={design}
            name={inner.name ?? 'Repeated'}
            list={[...address, ...inner.way]}
            blocks={inner.blocks}
            source={sourceInside(sources, block, source)}
          />
        ))}
      </div>
    );
  };
  return (
    // A move by keyboard within this list is no move of the block that holds it.
    <div className={classes.part} onKeyDown={(event) => event.altKey && event.stopPropagation()}>
      <Group justify="space-between" wrap="nowrap">
        <Text size="xs" fw={600} c="dimmed">
          {name}
        </Text>
        <Menu position="right-start">
          <Menu.Target>
            <ActionIcon
              variant="subtle"
              size="sm"
              disabled={!source}
              aria-label={`Add a block to ${name}`}
              title="Add a block"
            >
              <IconPlus size={15} />
            </ActionIcon>
          </Menu.Target>
          <Menu.Dropdown>{source && <Additions {...props} source={source} />}</Menu.Dropdown>
        </Menu>
      </Group>
      <SortableList<Block>
        label={name}
        items={blocks}
        idOf={idOf}
        nameOf={({ type }) => BLOCK_NAMES[type]}
        onReorder={(order) => change(withList(template, list, () => order))}
      >
        {row}
      </SortableList>
    </div>
  );
}

/** A template's blocks, from the top of the page down. */
export function OutlinePane({ design }: { design: Design }): ReactNode {
  const { template, outline, selected, select } = design;
  const source = { entities: [template.entity] };
  return (
    <section className={classes.outline} aria-label="Blocks">
      <UnstyledButton
        className={classes.block}
        aria-current={!outline.some(({ block }) => idOf(block) === selected)}
        onClick={() => select(null)}
      >
        <IconFileSettings size={15} stroke={1.6} />
        <span>Name and page</span>
      </UnstyledButton>
      {PARTS.map((part) => (
        <BlockList
          key={part}
          design={design}
          name={PART_NAMES[part]}
          list={[part]}
          blocks={template[part]}
          source={source}
        />
      ))}
    </section>
  );
}
