import { humanise } from '../text/wording';
import { isolated } from './direction';
import { cutsOf, type Pattern } from './patterns';

export type Values = Record<string, string | number>;

/** What reading English takes from the language that it is read into. */
export interface Target {
  /** The translation of a message that has no placeholders. */
  plain(message: string): string | undefined;
  format(message: string, values: Values): string;
  figures(text: string): string;
  /** What stands in this language for `, and `, `: `, a quotation mark and the like. */
  joint(english: string): string;
}

interface Reading {
  text: string;
  /** How much of the English was the app's own. The reading that accounts for most is the right one. */
  weight: number;
}

const better = (a: Reading | undefined, b: Reading | undefined): Reading | undefined =>
  b && (!a || b.weight > a.weight) ? b : a;

/** Users call their fields such things too. */
const isLikeLabel = (text: string): boolean => /^\S+$|^\p{Lu}\S*( \S+){1,2}(?<![.?])$/u.test(text);
/** What is quoted is the user's, so no cut goes through it. */
const endsInQuotation = (text: string): boolean => text.lastIndexOf('“') > text.lastIndexOf('”');
const JOINT = /,? (?:and|or) |[,;:] | › | \(|(?<=[.?”]) (?=\S)/g;
/** A pattern with less fixed text than this fits sentences that it was not written for. */
const SURE_WEIGHT = 14;
/** Of two messages with the same words, the one that expects a number gets a number. */
const FIGURE_WEIGHT = 0.1;
const MOST_READINGS = 3000;

/** Such as `Members, row 2, Name`, which can stand where a label does. */
const isPlace = ({ literals }: Pattern): boolean =>
  literals.some((literal) => /^”?(, (row|line|sheet|layer)| \((in|sheet|line)) “?$/.test(literal));

/** It has many words of its own, or no value that could be just anything. */
const isSure = (pattern: Pattern): boolean =>
  pattern.weight >= SURE_WEIGHT ||
  isPlace(pattern) ||
  /^([Tt]he (group|lookup|section|profile) |[\w ]+: )$/.test(pattern.literals[0] ?? '') ||
  pattern.pieces.every((piece) => typeof piece === 'string' || (piece.kind !== 'text' && piece.kind !== 'phrase'));

/** Works out which messages a text from the core was made of, and makes it again from their translations. */
export class Recognition {
  private readonly readings = new Map<string, Reading | undefined>();
  private readonly sure: Pattern[];

  constructor(
    /** Those whose fixed text is all in the text. */
    private readonly patterns: Pattern[],
    private readonly target: Target,
  ) {
    this.sure = patterns.filter(isSure);
  }

  /** With `mayBeLabel`, a word or two is left alone, even if it is a message. */
  read(text: string, mayBeLabel: boolean): Reading | undefined {
    const whole = this.whole(text, mayBeLabel);
    if (whole?.weight === text.length) return whole;
    return better(
      whole,
      this.once(`parts ${text}`, () => this.inParts(text)),
    );
  }

  private whole(text: string, mayBeLabel: boolean): Reading | undefined {
    const plain = mayBeLabel && isLikeLabel(text) ? undefined : this.target.plain(text);
    if (plain !== undefined) return { text: plain, weight: text.length };
    const patterns = mayBeLabel ? this.sure : this.patterns;
    return this.once(`whole ${mayBeLabel} ${text}`, () => this.fitted(text, patterns));
  }

  private fitted(text: string, patterns: Pattern[]): Reading | undefined {
    const readings = patterns.flatMap((pattern) => cutsOf(text, pattern).map((cut) => this.filled(pattern, cut)));
    return readings.reduce(better, undefined);
  }

  private place(text: string): Reading | undefined {
    return this.once(`place ${text}`, () => this.fitted(text, this.patterns.filter(isPlace)));
  }

  private settings(text: string): Reading {
    const names = text.split('; ').map((name) => this.target.plain(humanise(name))?.toLowerCase() ?? name);
    return { text: names.join(this.target.joint('; ')), weight: 0 };
  }

  /** A user's text, in this language's quotation marks if it is in any. */
  private kept(text: string): string {
    const [, inside] = /^“([^“”]*)”$/.exec(text) ?? [];
    return inside === undefined ? isolated(text) : this.target.joint('“') + isolated(inside) + this.target.joint('”');
  }

  private once(key: string, read: () => Reading | undefined): Reading | undefined {
    if (!this.readings.has(key) && this.readings.size < MOST_READINGS) {
      this.readings.set(key, undefined);
      this.readings.set(key, read());
    }
    return this.readings.get(key);
  }

  private filled({ message, pieces, chosen, weight: own }: Pattern, cut: string[]): Reading | undefined {
    const values: Values = { ...chosen };
    let weight = own;
    for (const [index, piece] of pieces.entries()) {
      if (typeof piece === 'string') continue;
      const [, space = '', value = ''] = /^( ?)(.*)$/s.exec(cut[index] ?? '') ?? [];
      const { name, kind } = piece;
      if (kind === 'count' || (typeof chosen[name] === 'number' && /^[\d,]+$/.test(value))) {
        values[name] = Number(value.replaceAll(',', ''));
        continue;
      }
      if (kind !== 'quoted' && endsInQuotation(value)) return undefined;
      let inner: Reading | undefined;
      if (kind === 'phrase') inner = this.read(value, false);
      else if (kind === 'settings') inner = this.settings(value);
      else if (kind === 'text') inner = this.place(value);
      const isDoubtful =
        kind === 'figure' ? !/^\D{0,4}\d|^$/.test(value) : kind !== 'quoted' && /[.:?]( |$)/.test(value);
      if (!inner && isDoubtful && own < SURE_WEIGHT) return undefined;
      weight += inner?.weight ?? (kind === 'figure' && !isDoubtful ? FIGURE_WEIGHT : 0);
      values[name] = space + (inner?.text ?? (kind === 'figure' ? this.target.figures(value) : isolated(value)));
    }
    return { text: this.target.format(message, values), weight };
  }

  /** The core also joins messages with no words between: as sentences, as a list, or after a name. */
  private inParts(text: string): Reading | undefined {
    const closed = /^(.+)([.)])$/s.exec(text);
    const inside = closed ? this.read(closed[1] ?? '', true) : undefined;
    let best = inside && { text: inside.text + closed?.[2], weight: inside.weight };
    const join = (at: number, joint: string, needsBoth: boolean): void => {
      const [before, after] = [text.slice(0, at), text.slice(at + joint.length)];
      if (endsInQuotation(before)) return;
      const stop = /[.:]$/.exec(before)?.[0] ?? '';
      const bare = stop ? this.whole(before.slice(0, -1), true) : undefined;
      const own = better(this.whole(before, true), bare && { ...bare, text: bare.text + stop });
      // What stands before a colon is a field's label, unless it is long enough to be a sentence.
      const left = /^(: | › )$/.test(joint) && (own?.weight ?? 0) < 2 * SURE_WEIGHT ? this.place(before) : own;
      const right = this.read(after, true);
      const isListOfNames = before.endsWith('”') && after.startsWith('“') && / (and|or) /.test(joint);
      if (needsBoth ? !right : !left && !right && !isListOfNames) return;
      const weight =
        (left?.weight ?? 0) + (right?.weight ?? 0) + ((left && right) || isListOfNames ? joint.length - 1 : 0);
      const parts = [left?.text ?? this.kept(before), this.target.joint(joint), right?.text ?? this.kept(after)];
      best = better(best, { text: parts.join(''), weight });
    };
    for (const { 0: joint, index } of text.matchAll(JOINT)) join(index, joint, false);
    for (const { index } of text.matchAll(/ (?=[a-z\d“])/g))
      if (this.startsClause(text.slice(index + 1))) join(index, ' ', true);
    return best;
  }

  /** Such as `is cut short`, which follows a file's name. */
  private startsClause(text: string): boolean {
    return /^(is|has|holds|does|would|unpacks|comes|changes|could|names|\d[\d,]*):? /.test(text);
  }
}
