import {
  type Icon,
  IconArrowAutofitHeight,
  IconColumns2,
  IconListDetails,
  IconMap2,
  IconMinus,
  IconPageBreak,
  IconPhoto,
  IconQrcode,
  IconRepeat,
  IconRosette,
  IconSignature,
  IconTable,
  IconTypography,
  IconVector,
} from '@tabler/icons-react';
import type { Block, BlockOf } from '../../src-shared/documents/blocks';
import type { Need } from '../../src-shared/documents/check';
import { tenureTable } from '../../src-shared/documents/record-sheet';
import type { Source, Sources } from '../../src-shared/documents/sources';
import { typeOf } from '../../src-shared/fields/catalogue';
import { pathChoices } from './path-choices';

export const BLOCK_ICONS: Record<Block['type'], Icon> = {
  text: IconTypography,
  fields: IconListDetails,
  table: IconTable,
  photo: IconPhoto,
  signature: IconSignature,
  logo: IconRosette,
  map: IconMap2,
  coordinates: IconVector,
  qr: IconQrcode,
  columns: IconColumns2,
  repeat: IconRepeat,
  rule: IconMinus,
  space: IconArrowAutofitHeight,
  page_break: IconPageBreak,
};

function firstValues(sources: Sources, source: Source): { value: string }[] {
  const plain = sources.stepsFrom(source).filter(({ field }) => field && !typeOf(field).bulky);
  return plain.length > 0 ? plain.slice(0, 4).map(({ key }) => ({ value: key })) : [{ value: '@title' }];
}

export function firstColumns(sources: Sources, source: Source, rows: string): BlockOf<'table'>['columns'] {
  const target = sources.lastStep(source, rows)?.leadsTo;
  if (!target) return [];
  return 'tenure' in target
    ? tenureTable(target.tenure === 'party' ? 'unit' : 'party').columns
    : firstValues(sources, target).map((column) => ({ ...column, share: 2 }));
}

/** A block of each type that prints something straight away, or undefined where these records have nothing for it. */
export function newBlocks(sources: Sources, source: Source): { [T in Block['type']]: BlockOf<T> | undefined } {
  const first = (need: Need): string | undefined => {
    const choices = pathChoices(sources, source, need);
    const likely = choices.find(
      ({ step }) => step.field?.type === 'photo' || step.field?.type === 'children' || step.key.startsWith('@hold'),
    );
    return (likely ?? choices[0])?.path;
  };
  const [rows, picture, shape] = [first('rows'), first('picture'), first('shape')];
  const own = sources.stepsFrom(source);
  const code = own.find(({ field }) => field?.type === 'code') ?? own.find(({ field }) => field?.unique);
  const signature = own.find(({ field }) => field?.type === 'signature');
  return {
    text: { type: 'text', text: [] },
    fields: {
      type: 'fields',
      items: 'tenure' in source ? [{ value: `@${source.tenure}` }] : firstValues(sources, source),
    },
    table: rows ? { type: 'table', rows, columns: firstColumns(sources, source, rows) } : undefined,
    photo: picture ? { type: 'photo', value: picture, width: 35, height: 45 } : undefined,
    signature: { type: 'signature', ...(signature && { value: signature.key }), label: 'Signature' },
    logo: { type: 'logo', height: 20 },
    map: shape ? { type: 'map', value: shape, height: 80, neighbours: true, corners: true } : undefined,
    coordinates: shape ? { type: 'coordinates', value: shape, sides: true } : undefined,
    qr: { type: 'qr', value: code?.key ?? ('tenure' in source ? `@${source.tenure}` : '@id'), size: 25 },
    columns: { type: 'columns', columns: [{ blocks: [] }, { blocks: [] }] },
    repeat: rows ? { type: 'repeat', rows, blocks: [] } : undefined,
    rule: { type: 'rule' },
    space: { type: 'space', height: 6 },
    page_break: { type: 'page_break' },
  };
}
