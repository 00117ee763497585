import { encode } from 'uqr';
import type { BlockOf } from '../../../src-shared/documents/blocks';
import { quoted } from '../../../src-shared/text/wording';
import type { Piece } from '../../pdf/flow';
import { MM } from '../../pdf/pdf-file';
import type { Frame, Typesetter } from './typesetter';

/** An office printer blurs squares that are smaller. */
const SMALLEST_SQUARE = 0.25 * MM;
/** What the largest code holds at this level of error correction. */
const MOST_BYTES = 2331;
/** In squares. The gaps between blocks give the rest of the blank margin that a scanner needs. */
const MARGIN = 2;

export function qrBlock(set: Typesetter, block: BlockOf<'qr'>, frame: Frame): Piece[] {
  const { pdf, reader, report } = set.press;
  const text = reader.text(frame.subject, block.value);
  const size = Math.min(block.size * MM, frame.width, frame.height);
  const squares = text && Buffer.byteLength(text) <= MOST_BYTES ? encode(text, { ecc: 'M', border: MARGIN }).data : [];
  const side = size / squares.length;
  if (squares.length === 0 || side < SMALLEST_SQUARE) {
    const name = quoted(set.labelAt(frame, block));
    report(text ? `${name} is too long for a QR code of this size.` : `${name} is empty, so there is no QR code.`);
    return [{ height: size, draw() {} }, set.gap];
  }
  const left = set.leftOf(frame, size, block.align);
  const draw = (top: number): void => {
    for (const [row, line] of squares.entries()) {
      for (const run of line.map(Number).join('').matchAll(/1+/g))
        pdf.pen.rect(left + run.index * side, top + row * side, run[0].length * side, side);
    }
    pdf.pen.fill('#000000');
  };
  return [{ height: size, draw }, { gap: MARGIN * side }];
}
