import { type BlockOf, TEXT_SCALES } from '../../../src-shared/documents/blocks';
import type { Piece } from '../../pdf/flow';
import type { Phrase } from '../../pdf/lines';
import { type Frame, GREY, INK, kept, type Typesetter } from './typesetter';

const LABEL_SHARE = 0.36;
const LABEL_WIDTH = 170;

export const EMPTY = '–';

export function textBlock(set: Typesetter, block: BlockOf<'text'>, frame: Frame): Piece[] {
  const { style = 'body', align } = block;
  const { textSize, colour } = set.press.page;
  const phrases = block.text.map((span): Phrase => {
    if (typeof span === 'string') return { text: span };
    return 'value' in span ? { text: set.textAt(frame, span.value), bold: span.bold, isolated: true } : span;
  });
  const values = phrases.filter(({ isolated }) => isolated);
  if (block.hideEmpty && values.length > 0 && values.every(({ text }) => text === '')) return [];
  // A value by itself is a paragraph of its own, and runs as it is written.
  const text = phrases.map((phrase) => (phrases.length === 1 ? { ...phrase, isolated: false } : phrase));
  const size = block.size ?? textSize * TEXT_SCALES[style];
  if (style === 'heading') return [{ gap: textSize * 0.3 }, ...set.heading(text, frame, { size, align })];
  if (style === 'title') return set.heading(text, frame, { size, align });
  if (style === 'subtitle')
    return [...kept(set.paragraph(text, frame, { size, align, colour })), { gap: size * 0.3, keep: true }];
  const isSmall = style === 'small';
  return [
    ...set.paragraph(text, frame, { size, align, colour: isSmall ? GREY : INK }),
    { gap: size * (isSmall ? 0.3 : 0.7) },
  ];
}

export function fieldsBlock(set: Typesetter, block: BlockOf<'fields'>, frame: Frame): Piece[] {
  const { textSize } = set.press.page;
  const share = Math.min(LABEL_SHARE, LABEL_WIDTH / frame.width);
  const [labelSpan = frame, valueSpan = frame] = set.divide(frame, [share, 1 - share], textSize * 0.8);
  const rows = block.items.flatMap((item) => {
    const text = set.textAt(frame, item.value);
    if (text === '' && item.hideEmpty) return [];
    const label = set.cell(set.labelAt(frame, item), labelSpan, { size: textSize * 0.9, colour: GREY });
    return set.row([label, set.cell(text || EMPTY, valueSpan)], textSize * 0.22, (top, height, isLast) => {
      if (isLast) set.rule(frame, top + height);
    });
  });
  return rows.length > 0 ? [...set.heading(block.label, frame), ...rows, set.gap] : [];
}
