import type { BlockOf } from '../../../src-shared/documents/blocks';
import { type Attachment, attachmentsIn } from '../../../src-shared/fields/attachments';
import { quoted } from '../../../src-shared/text/wording';
import type { Piece, Strip } from '../../pdf/flow';
import { MM, type Picture } from '../../pdf/pdf-file';
import { type Frame, HAIRLINE, type Typesetter } from './typesetter';

/** Up to this size a thumbnail has 180 dots an inch, and spares the file a camera's megabytes. */
const THUMBNAIL_MM = 45;
const BETWEEN = 3 * MM;

export function fitted(
  { width, height }: Pick<Picture, 'width' | 'height'>,
  mostWide: number,
  mostHigh: number,
): [number, number] {
  const scale = Math.min(mostWide / width, mostHigh / height);
  return [width * scale, height * scale];
}

export function pictureOf(
  set: Typesetter,
  { hash, thumbnail = hash, name }: Attachment,
  isSmall: boolean,
): Picture | undefined {
  const { pdf, workspace } = set.press;
  // A PDF takes only JPEG and PNG. A thumbnail is a JPEG, whatever its picture is.
  for (const each of isSmall ? [thumbnail, hash] : [hash, thumbnail]) {
    const picture = pdf.picture(each, () => workspace.files.readNow(each));
    if (picture) return picture;
  }
  const cause = workspace.files.has(hash)
    ? 'is damaged, or is neither a JPEG nor a PNG'
    : 'is missing from this workspace';
  set.press.report(`The picture ${quoted(name)} ${cause}.`);
  return undefined;
}

/** A record with no photo gets an empty frame, into which one can be pasted. */
export function photoBlock(set: Typesetter, block: BlockOf<'photo'>, frame: Frame): Piece[] {
  const { reader, pdf } = set.press;
  const all = reader
    .values(frame.subject, block.value)
    .flatMap(({ field, value }) =>
      attachmentsIn(value).filter(
        ({ thumbnail, name }) => field.type === 'photo' || thumbnail || /\.(?:jpe?g|png)$/i.test(name),
      ),
    );
  if (all.length === 0 && block.hideEmpty) return [];
  const box = { width: block.width * MM, height: block.height * MM };
  const [width, height] = fitted(box, Math.min(frame.width, box.width), Math.min(frame.height, box.height));
  const isSmall = Math.max(width, height) <= THUMBNAIL_MM * MM + 0.01;
  const pictures = (block.all ? all : all.slice(0, 1)).map((file) => pictureOf(set, file, isSmall));
  const across = Math.max(1, Math.floor((frame.width + BETWEEN) / (width + BETWEEN)));
  const pieces: Piece[] = [];
  for (let first = 0; first === 0 || first < pictures.length; first += across) {
    const row = pictures.length === 0 ? [undefined] : pictures.slice(first, first + across);
    const sizes = row.map((picture) => fitted(picture ?? box, width, height));
    const total = sizes.reduce((sum, [own]) => sum + own + BETWEEN, -BETWEEN);
    const spans = set.divide(
      { x: set.leftOf(frame, total, block.align), width: total },
      sizes.map(([own]) => own),
      BETWEEN,
    );
    const draw: Strip['draw'] = (top) => {
      for (const [index, { x }] of spans.entries()) {
        const [ownWidth = 0, ownHeight = 0] = sizes[index] ?? [];
        row[index]?.draw(x, top, ownWidth, ownHeight);
        pdf.pen.rect(x, top, ownWidth, ownHeight).lineWidth(0.5).stroke(HAIRLINE);
      }
    };
    pieces.push({ height: Math.max(...sizes.map(([, own]) => own)), draw }, set.gap);
  }
  return [...set.heading(block.label, frame, { align: block.align }), ...pieces];
}

export function logoBlock(set: Typesetter, { image, height: wanted, align }: BlockOf<'logo'>, frame: Frame): Piece[] {
  const picture = image && set.press.pdf.picture(image, () => Buffer.from(image, 'base64'));
  if (!picture) {
    if (image) set.press.report("The template's logo is damaged, or is neither a JPEG nor a PNG.");
    return set.unavailable(frame);
  }
  const [width, height] = fitted(picture, frame.width, Math.min(frame.height, wanted * MM));
  return [
    { height, draw: (top) => picture.draw(set.leftOf(frame, width, align), top, width, height) },
    { gap: 1.5 * MM },
  ];
}
