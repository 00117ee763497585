import { BLOCK_NAMES, type Block } from './blocks';
import type { Source, Sources } from './sources';
import { type Part, PARTS, type Template } from './template';

/** Where a list of blocks or one block stands in a template, as keys and indexes: `['body', 2, 'columns', 0, 'blocks']`. */
export type Address = [Part, ...(string | number)[]];

export const PART_NAMES: Record<Part, string> = { header: 'Header', body: 'Body', footer: 'Footer' };

export interface PlacedBlock {
  block: Block;
  address: Address;
  /** `Body › 3. Columns › Column 1 › 1. Map`. */
  place: string;
  /** What its paths start from. Undefined inside a repeat over records that cannot be reached. */
  source: Source | undefined;
}

/** The lists of blocks directly inside a block, each with the way to it. */
export function listsIn(block: Block): { blocks: Block[]; way: (string | number)[]; name?: string }[] {
  if (block.type === 'repeat') return [{ blocks: block.blocks, way: ['blocks'] }];
  if (block.type !== 'columns') return [];
  return block.columns.map(({ blocks }, index) => ({
    blocks,
    way: ['columns', index, 'blocks'],
    name: `Column ${index + 1}`,
  }));
}

export function sourceInside(sources: Sources, block: Block, source: Source | undefined): Source | undefined {
  return block.type === 'repeat' ? source && sources.lastStep(source, block.rows)?.leadsTo : source;
}

/** Every block of a template, at any depth, in reading order. */
export function outlineOf(template: Template, sources: Sources): PlacedBlock[] {
  const walk = (blocks: Block[], list: Address, within: string, source: Source | undefined): PlacedBlock[] =>
    blocks.flatMap((block, index) => {
      const address: Address = [...list, index];
      const place = `${within} › ${index + 1}. ${BLOCK_NAMES[block.type]}`;
      const inner = listsIn(block).flatMap(({ blocks: own, way, name }) =>
        walk(own, [...address, ...way], name ? `${place} › ${name}` : place, sourceInside(sources, block, source)),
      );
      return [{ block, address, place, source }, ...inner];
    });
  return PARTS.flatMap((part) => walk(template[part], [part], PART_NAMES[part], { entities: [template.entity] }));
}
