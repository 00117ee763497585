import type { Line } from '../../pdf/lines';
import type { MapView, Point } from './map-view';
import { INK, type Typesetter } from './typesetter';

type Box = [left: number, top: number, right: number, bottom: number];

const SIZE = 6.5;
const INSET = 6;

/** The lettering of one map. A label is left out rather than drawn over another. */
export class MapMarks {
  private readonly taken: Box[] = [];

  constructor(
    private readonly set: Typesetter,
    private readonly view: MapView,
  ) {}

  line(text: string, size = SIZE, bold = false): Line | undefined {
    return this.set.cell([{ text, bold }], { x: 0, width: Infinity }, { size }).lines[0];
  }

  /** Centred on a point. Returns whether there was room. */
  label(line: Line | undefined, [x, y]: Point, colour: string): boolean {
    if (!line) return false;
    const [across, up] = [line.width / 2 + 0.5, line.size / 2];
    const box: Box = [x - across, y - up, x + across, y + up];
    const isInside = box[0] > 1 && box[1] > 1 && box[2] < this.view.width - 1 && box[3] < this.view.height - 1;
    const meets = ([left, top, right, bottom]: Box): boolean =>
      left < box[2] && right > box[0] && top < box[3] && bottom > box[1];
    if (!isInside || this.taken.some(meets)) return false;
    this.taken.push(box);
    this.centred(line, x, y + line.size * 0.36, colour);
    return true;
  }

  northArrow(): void {
    const { pen } = this.set.press.pdf;
    const [x, y] = [this.view.width - INSET - 8, INSET];
    this.panel([x - 8, y, x + 8, y + 30]);
    this.centred(this.line('N', 7.5, true), x, y + 8.5, INK);
    pen
      .polygon([x, y + 11], [x - 4.5, y + 27], [x, y + 23.5])
      .lineWidth(0.5)
      .fillAndStroke(INK, INK);
    pen.polygon([x, y + 11], [x + 4.5, y + 27], [x, y + 23.5]).fillAndStroke('#ffffff', INK);
  }

  /** Of a round length, with the scale as a ratio beside it. */
  scaleBar(): void {
    const { pen } = this.set.press.pdf;
    const { width, height, pointsAMetre, scale } = this.view;
    const most = Math.min(width * 0.3, 110) / pointsAMetre;
    const power = 10 ** Math.floor(Math.log10(most));
    const metres = ([5, 2, 1].find((step) => step * power <= most) ?? 1) * power;
    const length = metres * pointsAMetre;
    const [x, y] = [INSET + 6, height - INSET - 7];
    const ratio = this.line(`1:${scale.toLocaleString('en')}`);
    const ratioLeft = x + length + 14;
    this.panel([INSET, y - 11, ratioLeft + (ratio?.width ?? 0) + 4, height - INSET]);
    const parts = Math.round(metres / power) === 5 ? 5 : 4;
    for (let part = 0; part < parts; part += 1)
      pen
        .rect(x + (length * part) / parts, y, length / parts, 3)
        .lineWidth(0.5)
        .fillAndStroke(part % 2 ? '#ffffff' : INK, INK);
    const end = metres >= 1000 ? `${metres / 1000} km` : `${Number(metres.toPrecision(1))} m`;
    this.centred(this.line('0'), x, y - 3, INK);
    this.centred(this.line(end), x + length, y - 3, INK);
    if (ratio) this.set.press.pdf.text(ratio, ratioLeft, y + 3.5, INK);
  }

  private panel(box: Box): void {
    const [left, top, right, bottom] = box;
    this.taken.push(box);
    this.set.press.pdf.pen.roundedRect(left, top, right - left, bottom - top, 2).fill('#ffffff');
  }

  private centred(line: Line | undefined, x: number, baseline: number, colour: string): void {
    if (line) this.set.press.pdf.text(line, x - line.width / 2, baseline, colour);
  }
}
