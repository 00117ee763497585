import type { Block, BlockOf } from '../../../src-shared/documents/blocks';
import { NEEDS, pathsIn } from '../../../src-shared/documents/check';
import type { Piece } from '../../pdf/flow';
import { MM } from '../../pdf/pdf-file';
import { coordinatesBlock } from './coordinates';
import { mapBlock } from './map';
import { logoBlock, photoBlock } from './pictures';
import { qrBlock } from './qr';
import { signatureBlock } from './signature';
import { tableBlock } from './table';
import { fieldsBlock, textBlock } from './text';
import type { Frame, Typesetter } from './typesetter';

const GUTTER = 6 * MM;

type Layout<B> = (set: Typesetter, block: B, frame: Frame) => Piece[];

const LAYOUTS: { [T in Block['type']]: Layout<BlockOf<T>> } = {
  text: textBlock,
  fields: fieldsBlock,
  table: tableBlock,
  photo: photoBlock,
  signature: signatureBlock,
  logo: logoBlock,
  map: mapBlock,
  coordinates: coordinatesBlock,
  qr: qrBlock,
  columns(set, { columns }, frame) {
    const spans = set.divide(
      frame,
      columns.map(({ share = 1 }) => share),
      Math.min(GUTTER, frame.width / 12),
    );
    return [{ beside: columns.map(({ blocks }, index) => layOut(set, blocks, { ...frame, ...spans[index] })) }];
  },
  repeat(set, { rows, blocks }, frame) {
    const source = set.press.sources.lastStep(frame.source, rows)?.leadsTo ?? frame.source;
    return set.press.reader
      .rows(frame.subject, rows)
      .flatMap((subject) => layOut(set, blocks, { ...frame, source, subject }));
  },
  rule: (set, _block, frame) => [{ height: 8, draw: (top) => set.rule(frame, top + 3, set.press.page.colour, 0.7) }],
  space: (_set, { height }) => [{ gap: height * MM }],
  page_break: () => [{ pageBreak: true }],
};

/** Text marks each value that is unavailable by itself. Any other block stands or falls with its one path. */
function isUnavailable(set: Typesetter, block: Block, { source }: Frame): boolean {
  const [first] = block.type === 'text' || block.type === 'fields' ? [] : pathsIn(block);
  if (!first) return false;
  const step = set.press.sources.lastStep(source, first.path);
  return !step || !NEEDS[first.need].suits(step);
}

export function layOut(set: Typesetter, blocks: Block[], frame: Frame): Piece[] {
  return blocks.flatMap((block) => {
    set.press.tick();
    return isUnavailable(set, block, frame)
      ? set.unavailable(frame)
      : (LAYOUTS[block.type] as Layout<Block>)(set, block, frame);
  });
}
