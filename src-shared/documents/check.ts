import { quoted } from '../text/wording';
import type { Block } from './blocks';
import { type Address, outlineOf, type PlacedBlock } from './outline';
import type { Sources, Step } from './sources';
import type { Template } from './template';

/** What a block needs at the end of a path. */
export const NEEDS = {
  text: { suits: () => true, lack: '' },
  rows: { suits: ({ leadsTo }) => leadsTo !== undefined, lack: 'does not lead to other records' },
  picture: {
    suits: ({ field }) => ['photo', 'file', 'documents'].includes(field?.type ?? ''),
    lack: 'holds no photos',
  },
  signature: { suits: ({ field }) => field?.type === 'signature', lack: 'is not a signature' },
  shape: { suits: ({ field }) => field?.type === 'geometry', lack: 'is not a geometry' },
} satisfies Record<string, { suits(step: Step): boolean; lack: string }>;

export type Need = keyof typeof NEEDS;

export interface Mistake {
  place: string;
  message: string;
  address?: Address;
}

/** The paths that a block names. Those of a table's columns start from its rows. */
export function pathsIn(block: Block): { path: string; need: Need; inRows?: string }[] {
  switch (block.type) {
    case 'text':
      return block.text.flatMap((span) =>
        typeof span === 'object' && 'value' in span ? { path: span.value, need: 'text' } : [],
      );
    case 'fields':
      return block.items.map(({ value }) => ({ path: value, need: 'text' }));
    case 'table':
      return [
        { path: block.rows, need: 'rows' },
        ...block.columns.map(({ value }) => ({ path: value, need: 'text' as const, inRows: block.rows })),
      ];
    case 'repeat':
      return [{ path: block.rows, need: 'rows' }];
    case 'photo':
      return [{ path: block.value, need: 'picture' }];
    case 'signature':
      return block.value === undefined ? [] : [{ path: block.value, need: 'signature' }];
    case 'map':
    case 'coordinates':
      return [{ path: block.value, need: 'shape' }];
    case 'qr':
      return [{ path: block.value, need: 'text' }];
    default:
      return [];
  }
}

/** Each path of a block as its steps, or as the reason that it cannot be followed. */
export function followAll(sources: Sources, { block, source }: PlacedBlock): { steps: Step[] | string; need: Need }[] {
  return pathsIn(block).flatMap(({ path, need, inRows }) => {
    const from = source && (inRows === undefined ? source : sources.lastStep(source, inRows)?.leadsTo);
    return from ? { steps: sources.follow(from, path), need } : [];
  });
}

function mistakesOf(sources: Sources, placed: PlacedBlock): string[] {
  const { block, address } = placed;
  const isInBody = address[0] === 'body';
  if (block.type === 'logo' && !block.image) return ['Choose a picture.'];
  if (block.type === 'table' && block.columns.length === 0) return ['Add a column.'];
  if (block.type === 'page_break' && !isInBody) return ['A page break can only be in the body.'];
  return followAll(sources, placed).flatMap(({ steps, need }) => {
    if (typeof steps === 'string') return steps;
    const last = steps.at(-1);
    if (!last) return [];
    if (isInBody && (last.key === '@page' || last.key === '@pages'))
      return 'Page numbers can only be in the header or footer.';
    return NEEDS[need].suits(last) ? [] : `${quoted(last.label)} ${NEEDS[need].lack}.`;
  });
}

/** What keeps a template from printing in full under a profile as it is today. */
export function checkTemplate(template: Template, sources: Sources): Mistake[] {
  if (!sources.entity(template.entity))
    return [{ place: 'Entity', message: `The profile has no entity ${quoted(template.entity)} in use.` }];
  return outlineOf(template, sources).flatMap((placed) =>
    [...new Set(mistakesOf(sources, placed))].map((message) => ({
      place: placed.place,
      address: placed.address,
      message,
    })),
  );
}
