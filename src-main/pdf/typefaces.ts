import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type * as HarfBuzz from 'harfbuzzjs';
import { unpackedPathOf } from '../files/unpacked';

/** The first has Latin, Greek and Cyrillic, and the digits and punctuation of all. */
const FAMILIES = [
  { name: 'NotoSans', from: 'noto-sans', script: /^[\p{scx=Latin}\p{scx=Greek}\p{scx=Cyrillic}\p{scx=Common}]/u },
  { name: 'NotoSansArabic', from: 'noto-sans-arabic', script: /^\p{scx=Arabic}/u },
  { name: 'NotoSansDevanagari', from: 'noto-sans-devanagari', script: /^\p{scx=Devanagari}/u },
  { name: 'NotoSansBengali', from: 'noto-sans-bengali', script: /^\p{scx=Bengali}/u },
  { name: 'NotoSansEthiopic', from: 'noto-sans-ethiopic', script: /^\p{scx=Ethiopic}/u },
] as const;

type Family = (typeof FAMILIES)[number];

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
/** They order the text, and are no part of it. */
const ISOLATES = /[\u2066-\u2069]/g;
const REMEMBERED_RUNS = 5000;

/** Its measures are in ems. */
export interface Glyph {
  id: number;
  /** From the left edge of its cluster, and up from the baseline. */
  x: number;
  y: number;
}

/** Letters that are drawn as a whole, such as a conjunct with its vowel. */
export interface Cluster {
  /** Where it starts in the run's text. */
  start: number;
  text: string;
  width: number;
  glyphs: Glyph[];
}

/** One font file, shaped by HarfBuzz as browsers do it. */
export class Typeface {
  readonly bytes: Buffer;
  private readonly font: HarfBuzz.Font;
  private readonly buffer: HarfBuzz.Buffer;
  private readonly em: number;
  private readonly codePoints: Set<number>;
  private readonly runs = new Map<string, Cluster[]>();

  constructor(
    private readonly harfBuzz: typeof HarfBuzz,
    { name, from }: Family,
    bold: boolean,
  ) {
    const weight = bold ? '700Bold' : '400Regular';
    const file = `@expo-google-fonts/${from}/${weight}/${name}_${weight}.ttf`;
    this.bytes = readFileSync(createRequire(import.meta.url).resolve(file));
    const face = new harfBuzz.Face(new harfBuzz.Blob(this.bytes));
    this.font = new harfBuzz.Font(face);
    this.buffer = new harfBuzz.Buffer();
    this.em = face.upem;
    this.codePoints = new Set(face.collectUnicodes());
  }

  has(letters: string): boolean {
    return Array.from(letters).every((each) => this.codePoints.has(each.codePointAt(0) ?? 0) || INVISIBLE.test(each));
  }

  /** A run of one script and one direction, from left to right. Glyph 0 stands for a letter that the font lacks. */
  shape(text: string, rightToLeft: boolean): Cluster[] {
    const key = Number(rightToLeft) + text;
    if (this.runs.size > REMEMBERED_RUNS) this.runs.clear();
    const clusters = this.runs.get(key) ?? this.shapeAfresh(text, rightToLeft);
    this.runs.set(key, clusters);
    return clusters;
  }

  private shapeAfresh(text: string, rightToLeft: boolean): Cluster[] {
    const { harfBuzz, buffer, em } = this;
    buffer.reset();
    buffer.addText(text);
    buffer.setFlags(harfBuzz.BufferFlag.REMOVE_DEFAULT_IGNORABLES);
    buffer.setDirection(rightToLeft ? harfBuzz.Direction.RTL : harfBuzz.Direction.LTR);
    // Left to guess, HarfBuzz would take the language from the machine.
    buffer.setLanguage('und');
    buffer.guessSegmentProperties();
    harfBuzz.shape(this.font, buffer);
    const clusters: Cluster[] = [];
    for (const glyph of buffer.getGlyphInfosAndPositions()) {
      const { codepoint: id, cluster: start, xAdvance = 0, xOffset = 0, yOffset = 0 } = glyph;
      let cluster = clusters.at(-1);
      if (cluster?.start !== start) clusters.push((cluster = { start, text: '', width: 0, glyphs: [] }));
      cluster.glyphs.push({ id, x: cluster.width + xOffset / em, y: yOffset / em });
      cluster.width += xAdvance / em;
    }
    for (const [index, cluster] of clusters.entries())
      cluster.text = text.slice(cluster.start, clusters[index + (rightToLeft ? -1 : 1)]?.start).replace(ISOLATES, '');
    return clusters;
  }
}

/** The fonts that ship with the app. Each is read when a letter first needs it. */
export class Typefaces {
  private readonly loaded = new Map<string, Typeface>();
  private readonly chosen = new Map<string, Typeface>();

  static async load(): Promise<Typefaces> {
    const { href } = pathToFileURL(unpackedPathOf('harfbuzzjs'));
    return new Typefaces((await import(/* @vite-ignore */ href)) as typeof HarfBuzz);
  }

  private constructor(private readonly harfBuzz: typeof HarfBuzz) {}

  /** For one letter with its marks: the font of its script, or else any that has it. */
  faceFor(letter: string, bold: boolean): Typeface {
    const key = Number(bold) + letter;
    let face = this.chosen.get(key);
    if (!face) {
      const own = FAMILIES.filter(({ script }) => script.test(letter));
      const family = [...own, ...FAMILIES].find((each) => this.face(each, bold).has(letter));
      this.chosen.set(key, (face = this.face(family ?? own[0] ?? FAMILIES[0], bold)));
    }
    return face;
  }

  private face(family: Family, bold: boolean): Typeface {
    const key = Number(bold) + family.name;
    const face = this.loaded.get(key) ?? new Typeface(this.harfBuzz, family, bold);
    this.loaded.set(key, face);
    return face;
  }
}
