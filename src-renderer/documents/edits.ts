import type { Block } from '../../src-shared/documents/blocks';
import { type Address, listsIn, type PlacedBlock } from '../../src-shared/documents/outline';
import type { Template } from '../../src-shared/documents/template';
import { propertyOf } from '../../src-shared/json';

const ids = new WeakMap<object, string>();

/** Tells the parts of a template apart on screen. An id follows its part through edits, and is never stored. */
export function idOf(part: object): string {
  const id = ids.get(part) ?? crypto.randomUUID();
  ids.set(part, id);
  return id;
}

/** A copy with other settings, which is still the same part. A setting that is undefined is taken out. */
export function revised<T extends object>(part: T, change: Partial<T>): T {
  const copy = Object.fromEntries(
    Object.entries({ ...part, ...change }).filter(([, value]) => value !== undefined),
  ) as T;
  ids.set(copy, idOf(part));
  return copy;
}

function replaced(holder: unknown, [step, ...rest]: (string | number)[], change: (old: unknown) => unknown): unknown {
  if (step === undefined) return change(holder);
  const own = replaced(propertyOf(holder, step), rest, change);
  return Array.isArray(holder) ? holder.with(Number(step), own) : revised(holder as object, { [step]: own });
}

export function withList(template: Template, list: Address, change: (blocks: Block[]) => Block[]): Template {
  return replaced(template, list, (blocks) => change(blocks as Block[])) as Template;
}

export const listOf = ({ address }: PlacedBlock): Address => address.slice(0, -1) as Address;

/** Puts any number of blocks in the place of one. */
export function withBlocks(template: Template, placed: PlacedBlock, ...blocks: Block[]): Template {
  return withList(template, listOf(placed), (all) => all.flatMap((each) => (each === placed.block ? blocks : each)));
}

/** To the end of another list. It goes in first, since taking it out shifts the addresses after it. */
export function moved(template: Template, placed: PlacedBlock, list: Address): Template {
  const added = withList(template, list, (blocks) => [...blocks, placed.block]);
  return withBlocks(added, placed);
}

/** How many columns and repeats stand around a list. */
export const depthOf = (list: Address): number => list.filter((step) => step === 'blocks').length;

/** How many columns and repeats a block is made of, at its deepest. */
export function nestingOf(block: Block): number {
  const lists = listsIn(block);
  return lists.length === 0 ? 0 : 1 + Math.max(0, ...lists.flatMap(({ blocks }) => blocks.map(nestingOf)));
}
