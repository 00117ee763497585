import { createHash } from 'node:crypto';
import { EmbeddedFont, rounded } from './embedded-font';
import type { Line } from './lines';
import { SteadyDocument } from './steady-document';
import type { Typeface } from './typefaces';

/** Points to a millimetre. */
export const MM = 72 / 25.4;

/** Far more than a page can show, and far less than would exhaust the memory. */
const PNG_PIXELS = 40_000_000;

export interface Picture {
  width: number;
  height: number;
  draw(x: number, y: number, width: number, height: number): void;
}

/** What PDFKit makes of a file, which its typings leave out. */
interface OpenedImage {
  width: number;
  height: number;
  orientation?: number;
  /** For a PNG. */
  image?: { decodePixelsSync(): Uint8Array };
}

/** A PDF that is written out page by page. The same pages and details give the same bytes. */
export class PdfFile {
  /** For lines and fills. The origin is at the top left, and the unit is the point. */
  readonly pen: PDFKit.PDFDocument;
  pages = 0;
  private readonly fonts = new Map<Typeface, EmbeddedFont>();
  private readonly pictures = new Map<string, Picture | undefined>();
  private readonly hash = createHash('sha256');

  constructor(
    { title, language, date }: { title: string; language: string; date: Date },
    private readonly write: (bytes: Buffer) => void,
  ) {
    this.pen = new SteadyDocument({
      compress: false,
      autoFirstPage: false,
      // No built-in font is loaded: those are not embedded, and have few letters.
      font: '',
      pdfVersion: '1.7',
      lang: language,
      displayTitle: true,
      info: { Title: title, Creator: 'Fieldstone', CreationDate: date },
    });
  }

  addPage(width: number, height: number): void {
    this.pen.addPage({ size: [width, height], margin: 0 });
    this.pages += 1;
    this.flush();
  }

  text({ runs, size }: Line, left: number, baseline: number, colour: string): void {
    if (runs.length === 0) return;
    const operators = runs.map((run) => {
      const font = this.fonts.get(run.face) ?? new EmbeddedFont(this.pen, run.face, `T${this.fonts.size + 1}`);
      this.fonts.set(run.face, font);
      this.pen.page.fonts[font.name] = font.reference;
      return font.operators(run, rounded(size));
    });
    this.pen
      .fillColor(colour)
      .addContent(`BT 1 0 0 -1 ${rounded(left)} ${rounded(baseline)} Tm ${operators.join(' ')} ET`);
  }

  /** A JPEG or PNG, turned upright, and stored once under its name. Undefined for any other file, or a damaged one. */
  picture(name: string, read: () => Buffer | undefined): Picture | undefined {
    if (!this.pictures.has(name)) {
      const bytes = read();
      this.pictures.set(name, bytes && this.open(bytes));
    }
    return this.pictures.get(name);
  }

  private open(bytes: Buffer): Picture | undefined {
    try {
      const image = (this.pen as unknown as { openImage(bytes: Buffer): OpenedImage }).openImage(bytes);
      if (!(image.width > 0 && image.height > 0)) return undefined;
      if (image.image && image.width * image.height > PNG_PIXELS) return undefined;
      // A failure while it is being stored would leave the file unfinished.
      image.image?.decodePixelsSync();
      const isOnItsSide = (image.orientation ?? 1) > 4;
      return {
        width: isOnItsSide ? image.height : image.width,
        height: isOnItsSide ? image.width : image.height,
        draw: (x, y, width, height) => void this.pen.image(image as never, x, y, { width, height }),
      };
    } catch {
      return undefined;
    }
  }

  /** Returns the file's SHA-256. */
  finish(): string {
    for (const font of this.fonts.values()) font.finish();
    this.pen.end();
    this.flush();
    return this.hash.digest('hex');
  }

  private flush(): void {
    for (let bytes = this.pen.read(); bytes; bytes = this.pen.read()) {
      this.hash.update(bytes);
      this.write(bytes as Buffer);
    }
  }
}
