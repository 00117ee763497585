import type { BlockOf } from '../../../src-shared/documents/blocks';
import { attachmentsIn } from '../../../src-shared/fields/attachments';
import { SIGNATURE_BOX } from '../../../src-shared/fields/signature';
import { textOf } from '../../../src-shared/fields/values';
import { propertyOf } from '../../../src-shared/json';
import type { Piece } from '../../pdf/flow';
import { MM } from '../../pdf/pdf-file';
import { fitted, pictureOf } from './pictures';
import { type Frame, GREY, INK, kept, type Typesetter } from './typesetter';

const WIDTH = 60 * MM;
const PEN = '#14235c';

/** A line to sign on, with the stored signature above it if there is one. */
export function signatureBlock(set: Typesetter, block: BlockOf<'signature'>, frame: Frame): Piece[] {
  const { reader, pdf, page } = set.press;
  const [signed] = block.value === undefined ? [] : reader.values(frame.subject, block.value);
  if (!signed && block.value !== undefined && block.hideEmpty) return [];
  const width = Math.min(WIDTH, frame.width);
  const span = { x: set.leftOf(frame, width, block.align), width };
  const scale = width / SIGNATURE_BOX.width;
  const height = SIGNATURE_BOX.height * scale;
  const drawing = propertyOf(signed?.value, 'drawing');
  const moves = typeof drawing === 'string' ? [...drawing.matchAll(/([ML]) ?(-?\d{1,6}) ?(-?\d{1,6})/g)] : [];
  const [picture] = attachmentsIn(signed?.value ?? null).map((file) => pictureOf(set, file, false));
  const draw = (top: number): void => {
    const { pen } = pdf;
    picture?.draw(span.x, top, ...fitted(picture, width, height));
    set.rule(span, top + height, INK, 0.6);
    if (moves.length === 0) return;
    pen.save().rect(span.x, top, width, height).clip();
    for (const [, move, x, y] of moves) {
      const point = [span.x + Number(x) * scale, top + Number(y) * scale] as const;
      if (move === 'M') pen.moveTo(...point);
      pen.lineTo(...point);
    }
    pen.lineWidth(0.9).lineCap('round').lineJoin('round').stroke(PEN).restore();
  };
  const look = { align: block.align, size: page.textSize * 0.9 };
  const stamp = signed && textOf(signed.value, signed.field, signed.model.context);
  const strips = [
    { height: height + 2, draw },
    ...(block.label ? set.paragraph(block.label, span, look) : []),
    ...(stamp ? set.paragraph(stamp, span, { ...look, size: page.textSize * 0.7, colour: GREY }) : []),
  ];
  return [...kept(strips), set.gap];
}
