import type { Block } from '../../../src-shared/documents/blocks';
import { PAPERS, type Template } from '../../../src-shared/documents/template';
import { FieldstoneError } from '../../../src-shared/errors';
import { quoted } from '../../../src-shared/text/wording';
import { heightOf, type Page, paginate, type Piece } from '../../pdf/flow';
import { MM } from '../../pdf/pdf-file';
import type { Subject } from '../record-reader';
import { layOut } from './blocks';
import { type Press, Typesetter } from './typesetter';

/** Of the room within the margins. */
const LEAST_BODY = 0.35;
const APART = 3 * MM;
const LETTERS_NAMED = 8;

function drawBorder({ pdf: { pen }, page }: Press, width: number, height: number): void {
  const outer = Math.max(4, page.margin / 2 - 1) * MM;
  for (const [inset, weight] of [
    [outer, 1.8],
    [outer + 1.3 * MM, 0.5],
  ] as const)
    pen
      .rect(inset, inset, width - 2 * inset, height - 2 * inset)
      .lineWidth(weight)
      .stroke(page.colour);
}

function reportLetters({ missing, press }: Typesetter): void {
  if (missing.size === 0) return;
  const code = (letter: string): string => (letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const named = [...missing].slice(0, LETTERS_NAMED).map((letter) => `${letter} (U+${code(letter)})`);
  const more = missing.size > LETTERS_NAMED ? ` and ${missing.size - LETTERS_NAMED} more` : '';
  press.report(`Fieldstone has no font for ${named.join(', ')}${more}. A box is printed for each.`);
}

const draw = (page: Page | undefined, from: number): void => page?.forEach(({ strip, top }) => strip.draw(from + top));

/** Adds one record's pages to the file. They are numbered from 1. */
export function drawRecord(press: Press, template: Template, subject: Subject): void {
  const { pdf, page, reader } = press;
  const set = new Typesetter(press);
  const paper = PAPERS[page.size].map((side) => side * MM);
  const [width = 0, height = 0] = page.landscape ? paper.toReversed() : paper;
  const margin = page.margin * MM;
  const room = height - 2 * margin;
  const frame = {
    x: margin,
    width: width - 2 * margin,
    height: room,
    subject,
    source: { entities: [template.entity] },
  };
  const edge = (blocks: Block[], number: number, of: number): Piece[] => {
    reader.page = { number, of };
    return layOut(set, blocks, frame).filter((piece) => !('pageBreak' in piece));
  };
  // Measured with wide numbers, so that no page's own can wrap further.
  const [above = 0, below = 0] = [template.header, template.footer].map((blocks) => heightOf(edge(blocks, 888, 888)));
  const top = above && above + APART;
  const body = room - top - (below && below + APART);
  if (body < room * LEAST_BODY)
    throw new FieldstoneError(
      'refused',
      `The header and footer leave no room for the body of ${quoted(subject.record.title)}. Shorten them.`,
    );

  const pages = paginate(layOut(set, template.body, { ...frame, height: body * 0.9 }), body);
  for (const [index, content] of pages.entries()) {
    pdf.addPage(width, height);
    if (page.border) drawBorder(press, width, height);
    const edgeOf = (blocks: Block[]): Page | undefined => paginate(edge(blocks, index + 1, pages.length), Infinity)[0];
    draw(edgeOf(template.header), margin);
    draw(content, margin + top);
    draw(edgeOf(template.footer), height - margin - below);
  }
  reportLetters(set);
}
