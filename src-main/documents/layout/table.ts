import type { Align, BlockOf } from '../../../src-shared/documents/blocks';
import { typeOf } from '../../../src-shared/fields/catalogue';
import type { Piece } from '../../pdf/flow';
import { EMPTY } from './text';
import { type Cell, type Frame, kept, type Span, type Typesetter } from './typesetter';

export interface TableColumn {
  label: string;
  share: number;
  align?: Align;
}

/** Its head is drawn again on each page that it runs on to. */
export function table(set: Typesetter, frame: Span, columns: TableColumn[], rows: string[][], size: number): Piece[] {
  const { page, pdf } = set.press;
  const inset = size * 0.45;
  const spans = set.divide(
    frame,
    columns.map(({ share }) => share),
  );
  const cellsOf = (texts: string[], bold: boolean): Cell[] =>
    spans.map(({ x, width }, index) => {
      const look = { size, align: columns[index]?.align, colour: bold ? page.colour : undefined };
      return set.cell(
        [{ text: texts[index] ?? '', bold }],
        { x: x + inset, width: Math.max(1, width - 2 * inset) },
        look,
      );
    });
  const labels = cellsOf(
    columns.map(({ label }) => label),
    true,
  );
  const heading = set.row(labels, size * 0.3, (top, height, isLast) => {
    // The overlap hides the seam between the lines of one head.
    pdf.pen.rect(frame.x, top, frame.width, height + (isLast ? 0 : 0.5)).fill(set.tint(0.1));
    if (isLast) set.rule(frame, top + height, page.colour, 0.7);
  });
  const body = rows.flatMap((texts) => {
    set.press.tick();
    return set.row(cellsOf(texts, false), size * 0.25, (top, height, isLast) => {
      if (isLast) set.rule(frame, top + height);
    });
  });
  return [...kept(heading), ...body.map((strip) => ({ ...strip, heading }))];
}

export function tableBlock(set: Typesetter, block: BlockOf<'table'>, frame: Frame): Piece[] {
  const { sources, reader, page } = set.press;
  const source = sources.lastStep(frame.source, block.rows)?.leadsTo;
  if (!source || block.columns.length === 0) return set.unavailable(frame);
  const subjects = reader.rows(frame.subject, block.rows);
  if (subjects.length === 0 && block.hideEmpty) return [];
  const size = page.textSize * 0.92;
  const columns = block.columns.map((column): TableColumn => {
    const step = sources.lastStep(source, column.value);
    const isFigure = step?.key === '@share' || (step?.field && typeOf(step.field).numeric);
    const label = set.labelAt({ ...frame, source }, column);
    return { label, share: column.share ?? 1, align: isFigure ? 'end' : undefined };
  });
  const rows = subjects.map((subject, index) => [
    ...(block.numbered ? [String(index + 1)] : []),
    ...block.columns.map(({ value }) => set.textAt({ ...frame, source, subject }, value)),
  ]);
  if (block.numbered) {
    const width = size * (1.2 + 0.6 * String(rows.length).length);
    const shares = columns.reduce((sum, { share }) => sum + share, 0);
    columns.unshift({ label: '#', share: (shares * width) / Math.max(1, frame.width - width), align: 'end' });
  }
  return [
    ...set.heading(block.label, frame),
    ...table(set, frame, columns, rows.length > 0 ? rows : [[EMPTY]], size),
    set.gap,
  ];
}
