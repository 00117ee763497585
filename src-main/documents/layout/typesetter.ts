import type { Align } from '../../../src-shared/documents/blocks';
import type { Source, Sources } from '../../../src-shared/documents/sources';
import type { PageSetup } from '../../../src-shared/documents/template';
import type { Piece, Strip } from '../../pdf/flow';
import { type Line, missingLetters, type Phrase, setLines } from '../../pdf/lines';
import type { PdfFile } from '../../pdf/pdf-file';
import type { Typefaces } from '../../pdf/typefaces';
import type { Workspace } from '../../workspace/workspace';
import type { RecordReader, Subject } from '../record-reader';

export const INK = '#1b1f1e';
export const GREY = '#565f5c';
export const HAIRLINE = '#c9cfcd';

/** Roomy enough for the tall letters of Arabic and Devanagari. */
const LEADING = 1.45;
const BASELINE = 1.08;
/** Stands on the page for what the template names and the profile no longer has. */
const UNAVAILABLE = '[unavailable]';
/** A paragraph or a row of more lines than this may be split between pages. */
const KEPT_LINES = 6;

export interface Span {
  x: number;
  width: number;
}

/** Where blocks stand, and what they are about. */
export interface Frame extends Span {
  /** The most that a picture can take. */
  height: number;
  subject: Subject;
  source: Source;
}

export interface Look {
  size?: number;
  colour?: string;
  align?: Align;
}

/** Wrapped text with its place across the page. */
export interface Cell extends Span {
  lines: Line[];
  colour: string;
  align: Align | undefined;
}

export interface Press {
  workspace: Workspace;
  pdf: PdfFile;
  faces: Typefaces;
  page: PageSetup;
  sources: Sources;
  reader: RecordReader;
  /** Tells of something in the present record that does not print as it should. */
  report(message: string): void;
  /** Called for each block and row. It throws to stop the work. */
  tick(): void;
}

export const lineHeight = (size: number): number => size * LEADING;

/** What all blocks share: text in the template's size, colour and direction. */
export class Typesetter {
  /** The letters of the present record that no font has. */
  readonly missing = new Set<string>();

  constructor(readonly press: Press) {}

  get gap(): Piece {
    return { gap: this.press.page.textSize * 0.8 };
  }

  /** The template's colour, thinned with white. */
  tint(strength: number): string {
    return this.press.page.colour.replace(/[\da-f]{2}/gi, (part) =>
      Math.round(255 - (255 - Number.parseInt(part, 16)) * strength)
        .toString(16)
        .padStart(2, '0'),
    );
  }

  reaches({ source }: Frame, path: string): boolean {
    return this.press.sources.lastStep(source, path) !== undefined;
  }

  textAt(frame: Frame, path: string): string {
    return this.reaches(frame, path) ? this.press.reader.text(frame.subject, path) : UNAVAILABLE;
  }

  labelAt({ source }: Frame, { value, label }: { value: string; label?: string }): string {
    return label || (this.press.sources.lastStep(source, value)?.label ?? '');
  }

  /** The left edge of something of this width. */
  leftOf(span: Span, width: number, align: Align = 'start', rightToLeft = this.press.page.rightToLeft): number {
    const part = { start: 0, centre: 0.5, end: 1 }[align];
    return span.x + (span.width - width) * (rightToLeft ? 1 - part : part);
  }

  /** Divides a width by shares, in reading order. */
  divide({ x, width }: Span, shares: number[], gutter = 0): Span[] {
    const unit = (width - gutter * (shares.length - 1)) / shares.reduce((sum, share) => sum + share, 0);
    let used = 0;
    return shares.map((share) => {
      const own = Math.max(1, share * unit);
      const left = this.press.page.rightToLeft ? x + width - used - own : x + used;
      used += own + gutter;
      return { x: left, width: own };
    });
  }

  /** A plain text runs in its own direction. Phrases run in the template's, unless they are all in one. */
  cell(text: string | Phrase[], span: Span, { size, colour = INK, align }: Look = {}): Cell {
    const { faces, page } = this.press;
    const phrases = typeof text === 'string' ? [{ text }] : text;
    const rightToLeft = phrases.length > 1 && page.rightToLeft ? true : undefined;
    const lines = setLines(faces, phrases, { size: size ?? page.textSize, width: span.width, rightToLeft });
    for (const letter of lines.flatMap(missingLetters)) this.missing.add(letter);
    return { ...span, lines, colour, align };
  }

  /** Cells side by side, as one strip for each line, so that a very long row can go on over the page. */
  row(cells: Cell[], padding = 0, paint?: (top: number, height: number, isLast: boolean) => void): Strip[] {
    const count = Math.max(...cells.map(({ lines }) => lines.length));
    const size = Math.max(...cells.map(({ lines }) => lines[0]?.size ?? 0));
    return Array.from({ length: count }, (_, index) => {
      const isLast = index === count - 1;
      const above = index === 0 ? padding : 0;
      const height = above + lineHeight(size) + (isLast ? padding : 0);
      return {
        height,
        keep: !isLast && (count <= KEPT_LINES || index === 0 || index === count - 2),
        draw: (top) => {
          paint?.(top, height, isLast);
          for (const cell of cells) this.drawLine(cell, index, top + above + size * BASELINE);
        },
      };
    });
  }

  paragraph(text: string | Phrase[], span: Span, look?: Look): Strip[] {
    return this.row([this.cell(text, span, look)]);
  }

  /** It stays with what follows. */
  heading(text: string | Phrase[] | undefined, span: Span, look?: Look): Piece[] {
    if (!text) return [];
    const { textSize, colour } = this.press.page;
    const phrases = (typeof text === 'string' ? [{ text }] : text).map((phrase) => ({ ...phrase, bold: true }));
    const strips = this.paragraph(phrases, span, { colour, ...look, size: look?.size ?? textSize * 1.1 });
    return [...kept(strips), { gap: textSize * 0.3, keep: true }];
  }

  unavailable(span: Span): Piece[] {
    return [...this.paragraph(UNAVAILABLE, span, { colour: GREY }), this.gap];
  }

  rule({ x, width }: Span, y: number, colour = HAIRLINE, weight = 0.5): void {
    this.press.pdf.pen
      .moveTo(x, y)
      .lineTo(x + width, y)
      .lineWidth(weight)
      .stroke(colour);
  }

  private drawLine(cell: Cell, index: number, baseline: number): void {
    const { lines, align, colour } = cell;
    const line = lines[index];
    if (!line) return;
    // A lone line stands where the template's text does. Wrapped text hangs from the side that it is read from.
    const side = lines.length > 1 && align === undefined ? line.rightToLeft : undefined;
    this.press.pdf.text(line, this.leftOf(cell, line.width, align, side), baseline, colour);
  }
}

export const kept = (strips: Strip[]): Strip[] => strips.map((strip) => ({ ...strip, keep: true }));
