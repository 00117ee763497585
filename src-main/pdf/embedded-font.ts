import { create, type Font, type Subset } from 'fontkit';
import type { Run } from './lines';
import type { Cluster, Typeface } from './typefaces';

/** What a glyph stands for when another in its cluster carries the text. Readers skip it. */
const NOTHING = '\u200b';
const CMAP_SECTION = 100;
const SYMBOLIC = 4;

const hex = (number: number): string => number.toString(16).padStart(4, '0');
const utf16 = (text: string): string => Buffer.from(text, 'utf16le').swap16().toString('hex');
export const rounded = (number: number): number => Math.round(number * 1000) / 1000;

/** A glyph as one text uses it. A glyph has several codes if it stands for several texts, which keeps the text exact. */
interface Code {
  number: number;
  glyph: number;
  text: string;
  /** In thousandths of an em. */
  width: number;
}

/** One typeface in one PDF file, cut down to the glyphs that the file uses. PDFKit cannot take shaped glyphs itself. */
export class EmbeddedFont {
  readonly reference: PDFKit.PDFKitReference;
  private readonly font: Font;
  private readonly subset: Subset;
  private readonly codes = new Map<string, Code>();

  constructor(
    private readonly document: PDFKit.PDFDocument,
    face: Typeface,
    readonly name: string,
  ) {
    this.font = create(face.bytes) as Font;
    this.subset = this.font.createSubset();
    this.reference = document.ref({});
    this.code(0, '\ufffd');
  }

  /** The operators that draw a run from the text position onwards. */
  operators({ clusters, rightToLeft }: Run, size: number): string {
    let [out, pen, rise, left] = [`/${this.name} ${size} Tf [`, 0, 0, 0];
    const between = (operator: string): void => void (out += `] TJ ${operator} [`);
    const show = ({ number, width }: Code, x: number, y = 0): void => {
      if (y !== rise) between(`${rounded((rise = y) * size)} Ts`);
      const back = rounded(pen - x * 1000);
      out += `${back || ''}<${hex(number)}>`;
      pen += width - back;
    };
    for (const cluster of clusters) {
      // Readers turn right-to-left text round letter by letter, so each letter of a ligature needs a glyph of its own.
      const [text = '', ...others] = rightToLeft ? Array.from(cluster.text) : [cluster.text];
      for (const letter of others.toReversed()) show(this.blank(letter), left);
      const isSimple = cluster.glyphs.length === 1;
      if (!isSimple) {
        between(`/Span <</ActualText <feff${utf16(text)}>>> BDC`);
        show(this.blank(NOTHING), left);
      }
      const carrier = this.carrierOf(cluster);
      for (const [index, { id, x, y }] of cluster.glyphs.entries())
        show(this.code(id, index === carrier ? text : NOTHING), left + x, y);
      left += cluster.width;
      if (!isSimple) {
        show(this.blank(NOTHING), left);
        between('EMC');
      }
    }
    return `${out}${rounded(pen - left * 1000) || ''}] TJ${rise ? ' 0 Ts' : ''}`.replaceAll('[] TJ ', '');
  }

  /** Writes the font into the file, once all its text has been drawn. */
  finish(): void {
    const { font } = this;
    const codes = [...this.codes.values()];
    const glyphs = Buffer.alloc(codes.length * 2);
    for (const { number, glyph } of codes) glyphs.writeUInt16BE(this.subset.includeGlyph(glyph), number * 2);
    const program = this.subset.encode();
    const BaseFont = `FLDST${String.fromCharCode(64 + Number(this.name.slice(1)))}+${font.postscriptName}`;
    const { minX, minY, maxX, maxY } = font.bbox;
    const FontDescriptor = this.object({
      Type: 'FontDescriptor',
      FontName: BaseFont,
      Flags: SYMBOLIC,
      FontBBox: [minX, minY, maxX, maxY].map((each) => this.scaled(each)),
      ItalicAngle: 0,
      Ascent: this.scaled(font.ascent),
      Descent: this.scaled(font.descent),
      CapHeight: this.scaled(font.capHeight),
      StemV: 0,
      FontFile2: this.object({ Length1: program.length }, program),
    });
    const descendant = this.object({
      Type: 'Font',
      Subtype: 'CIDFontType2',
      BaseFont,
      // PDFKit writes a plain string as a name, and a boxed one as a string.
      CIDSystemInfo: { Registry: Object('Adobe'), Ordering: Object('Identity'), Supplement: 0 },
      FontDescriptor,
      W: [0, codes.map(({ width }) => width)],
      CIDToGIDMap: this.object({}, glyphs),
    });
    const ToUnicode = this.object({}, Buffer.from(unicodeMap(codes)));
    const whole = { Type: 'Font', Subtype: 'Type0', BaseFont, Encoding: 'Identity-H', ToUnicode };
    Object.assign(this.reference.data, whole, { DescendantFonts: [descendant] });
    this.reference.end(undefined);
  }

  private carrierOf({ glyphs }: Cluster): number {
    return Math.max(
      0,
      glyphs.findIndex(({ id }) => this.font.getGlyph(id).advanceWidth > 0),
    );
  }

  private code(glyph: number, text: string, width?: number): Code {
    const key = `${glyph} ${width} ${text}`;
    let code = this.codes.get(key);
    if (!code) {
      code = {
        number: this.codes.size,
        glyph,
        text,
        width: width ?? this.scaled(this.font.getGlyph(glyph).advanceWidth),
      };
      this.codes.set(key, code);
    }
    return code;
  }

  private blank(text: string): Code {
    return this.code(this.font.glyphForCodePoint(0x20).id, text, 0);
  }

  private scaled(units: number): number {
    return rounded((units * 1000) / this.font.unitsPerEm);
  }

  private object(entries: object, stream?: Uint8Array): PDFKit.PDFKitReference {
    const reference = this.document.ref(entries);
    reference.end(stream);
    return reference;
  }
}

function unicodeMap(codes: Code[]): string {
  const sections = Array.from({ length: Math.ceil(codes.length / CMAP_SECTION) }, (_, index) => {
    const own = codes.slice(index * CMAP_SECTION, (index + 1) * CMAP_SECTION);
    const pairs = own.map(({ number, text }) => `<${hex(number)}> <${utf16(text)}>`);
    return [`${own.length} beginbfchar`, ...pairs, 'endbfchar'];
  });
  return [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
    '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <ffff> endcodespacerange',
    ...sections.flat(),
    'endcmap CMapName currentdict /CMap defineresource pop end end',
  ].join('\n');
}
