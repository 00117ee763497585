import bidiFactory from 'bidi-js';
import { LineBreaker } from 'linebreak';
import type { Cluster, Typeface, Typefaces } from './typefaces';

const bidi = bidiFactory();

export interface Phrase {
  text: string;
  bold?: boolean;
  /** It finds its own direction, and cannot disturb the order of the text around it. */
  isolated?: boolean;
}

export interface Run {
  face: Typeface;
  rightToLeft: boolean;
  clusters: Cluster[];
}

export interface Line {
  size: number;
  width: number;
  /** Of its paragraph. */
  rightToLeft: boolean;
  /** From left to right. */
  runs: Run[];
}

export interface Setting {
  size: number;
  width: number;
  /** Without it, each paragraph runs as its first letter does. */
  rightToLeft?: boolean;
}

/** A stretch of a paragraph in one font and at one level of the bidirectional algorithm. */
interface Item {
  start: number;
  end: number;
  face: Typeface;
  level: number;
}

const LETTER = /[^][\p{M}\u200c\u200d]*/gu;
const NEW_LINE = /\r\n|[\n\r\v\f\u0085\u2028\u2029]/;
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;
const [ISOLATE, END_ISOLATE] = ['\u2068', '\u2069'];
const TRAILING_SPACE = /[ \u2068\u2069]/;

function paragraphsOf(phrases: Phrase[]): Phrase[][] {
  const paragraphs: Phrase[][] = [[]];
  for (const { text, bold, isolated } of phrases) {
    for (const [index, part] of text.split(NEW_LINE).entries()) {
      if (index > 0) paragraphs.push([]);
      // A soft hyphen would allow a break that shows no hyphen.
      const plain = part
        .replace(/\p{Cc}/gu, ' ')
        .replace(/\p{Cs}/gu, '\ufffd')
        .replaceAll('\u00ad', '')
        .normalize();
      const own = isolated ? ISOLATE + plain.replace(DIRECTION_CONTROLS, '') + END_ISOLATE : plain;
      if (plain) paragraphs.at(-1)?.push({ text: own, bold });
    }
  }
  return paragraphs;
}

function itemsOf(faces: Typefaces, phrases: Phrase[], levels: Uint8Array): Item[] {
  const items: Item[] = [];
  let start = 0;
  for (const { text, bold = false } of phrases) {
    for (const [letter] of text.matchAll(LETTER)) {
      const [face, level, last] = [faces.faceFor(letter, bold), levels[start] ?? 0, items.at(-1)];
      const end = start + letter.length;
      if (last?.face === face && last.level === level) last.end = end;
      else items.push({ start, end, face, level });
      start = end;
    }
  }
  return items;
}

/** Rule L2 of the bidirectional algorithm: from the deepest level up, each stretch at or below it is turned round. */
function inVisualOrder(items: Item[], level = 1): Item[] {
  const ordered: Item[] = [];
  let deeper: Item[] = [];
  const flush = (): void => {
    if (deeper.length > 0) ordered.push(...inVisualOrder(deeper, level + 1).toReversed());
    deeper = [];
  };
  for (const item of items) {
    if (item.level >= level) deeper.push(item);
    else {
      flush();
      ordered.push(item);
    }
  }
  flush();
  return ordered;
}

function runOf(text: string, { start, end, face, level }: Item): Run {
  const rightToLeft = level % 2 === 1;
  return { face, rightToLeft, clusters: face.shape(text.slice(start, end), rightToLeft) };
}

function withoutTrailingSpace(text: string, start: number, end: number): number {
  let last = end;
  while (last > start && TRAILING_SPACE.test(text.charAt(last - 1))) last -= 1;
  return last;
}

/** The first index that fails a test, given that all after it fail too. */
function firstFailing(count: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function setParagraph(faces: Typefaces, phrases: Phrase[], { size, width, rightToLeft }: Setting): Line[] {
  const text = phrases.map((phrase) => phrase.text).join('');
  const direction = rightToLeft === undefined ? 'auto' : rightToLeft ? 'rtl' : 'ltr';
  const { levels, paragraphs } = bidi.getEmbeddingLevels(text, direction);
  const items = itemsOf(faces, phrases, levels);

  /** Shaped by itself, since a letter's form depends on its neighbours in the line. */
  function lineOf(start: number, stop: number): Line {
    const end = withoutTrailingSpace(text, start, stop);
    const first = firstFailing(items.length, (index) => (items[index]?.end ?? 0) <= start);
    const last = firstFailing(items.length, (index) => (items[index]?.start ?? 0) < end);
    const own = items
      .slice(first, last)
      .map((item) => ({ ...item, start: Math.max(item.start, start), end: Math.min(item.end, end) }));
    const runs = inVisualOrder(own).map((item) => runOf(text, item));
    const ems = runs.flatMap(({ clusters }) => clusters).reduce((sum, cluster) => sum + cluster.width, 0);
    return { size, width: ems * size, rightToLeft: paragraphs[0]?.level === 1, runs };
  }
  const whole = lineOf(0, text.length);
  if (whole.width <= width) return [whole];

  const widths = new Float64Array(text.length);
  for (const item of items)
    for (const cluster of runOf(text, item).clusters) widths[item.start + cluster.start] = cluster.width * size;
  const reach = [0];
  for (const own of widths) reach.push((reach.at(-1) ?? 0) + own);
  const betweenWords = Array.from(new LineBreaker(text), ({ position }) => position);
  const betweenClusters = [...[...widths.keys()].filter((at) => widths[at]), text.length];

  /** The last of these places up to which a line fits. The widths in the whole paragraph give a first guess. */
  function lastFitting(places: number[], start: number): number | undefined {
    const guess = (end: number): number => (reach[withoutTrailingSpace(text, start, end)] ?? 0) - (reach[start] ?? 0);
    let index = firstFailing(places.length, (at) => guess(places[at] ?? 0) <= width) - 1;
    for (let end = places[index] ?? 0; (reach[end] ?? 0) > (reach[start] ?? 0); end = places[--index] ?? 0)
      if (lineOf(start, end).width <= width) return end;
    return undefined;
  }

  const lines: Line[] = [];
  for (let start = 0; start < text.length;) {
    // A word that is wider than a line is cut, and a line takes at least one cluster.
    const end =
      lastFitting(betweenWords, start) ??
      lastFitting(betweenClusters, start) ??
      betweenClusters.find((at) => at > start) ??
      text.length;
    lines.push(lineOf(start, end));
    start = end;
  }
  return lines;
}

/** Shapes text of any mix of scripts and directions, and wraps it. There is always at least one line. */
export function setLines(faces: Typefaces, phrases: Phrase[], setting: Setting): Line[] {
  return paragraphsOf(phrases).flatMap((paragraph) => setParagraph(faces, paragraph, setting));
}

/** The letters of a line that no font has. Each is drawn as a box. */
export function missingLetters({ runs }: Line): string[] {
  return runs.flatMap(({ face, clusters }) =>
    clusters
      .filter(({ glyphs }) => glyphs.some(({ id }) => id === 0))
      .flatMap(({ text }) => Array.from(text).filter((letter) => !face.has(letter))),
  );
}
