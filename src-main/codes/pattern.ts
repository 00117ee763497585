import type { CodePart } from '../../src-shared/fields/code';

/** What a code is made from, besides its parts. */
export interface CodeInputs {
  /** What a field gives: one piece, several for the path of an administrative unit, or none if it is empty. */
  pieces(field: string): string[];
  /** `YYYY-MM-DD`. */
  today: string;
  user: string;
  /** An enrolled device's tag, which stands before the serial so that devices never collide. */
  deviceTag: string;
}

/** Stands for a random digit in a pattern. No text can hold it. */
export const RANDOM = '\0';

/** A code with its serial and its random digits left open. */
export interface Pattern {
  /** The hidden parts, within which the code is unique. */
  scope: string;
  before: string;
  /** Null for a code with no serial. */
  digits: number | null;
  after: string;
}

function initialsOf(name: string): string {
  return name
    .split(/[\s._-]+/)
    .map((word) => /[\p{L}\p{N}]/u.exec(word)?.[0] ?? '')
    .join('')
    .toUpperCase();
}

function dateText(iso: string, format: string): string {
  const parts: Record<string, string> = {
    YYYY: iso.slice(0, 4),
    YY: iso.slice(2, 4),
    MM: iso.slice(5, 7),
    DD: iso.slice(8, 10),
  };
  return format.replace(/YYYY|YY|MM|DD/g, (token) => parts[token] ?? token);
}

function piecesOf(part: Exclude<CodePart, { kind: 'serial' }>, inputs: CodeInputs): string[] {
  if (part.kind === 'text') return [part.text];
  if (part.kind === 'field') return inputs.pieces(part.field);
  if (part.kind === 'initials') return [initialsOf(inputs.user)];
  if (part.kind === 'random') return [RANDOM.repeat(part.digits ?? 4)];
  return (part.field === undefined ? [inputs.today] : inputs.pieces(part.field)).map((day) =>
    dateText(day, part.format ?? 'YYYY'),
  );
}

export function scopeOf(parts: CodePart[], pieces: CodeInputs['pieces']): string {
  return parts.flatMap((part) => (part.kind === 'field' && part.hidden ? pieces(part.field) : [])).join('/');
}

/** The pattern, or the fields that must be filled in first. */
export function patternOf(parts: CodePart[], separator: string, inputs: CodeInputs): Pattern | { missing: string[] } {
  const missing = parts.flatMap((part) =>
    'field' in part && part.field !== undefined && inputs.pieces(part.field).length === 0 ? [part.field] : [],
  );
  if (missing.length > 0) return { missing };
  const shown = parts.filter((part) => !(part.kind === 'field' && part.hidden));
  const pattern: Pattern = { scope: scopeOf(parts, inputs.pieces), before: '', digits: null, after: '' };
  for (const [index, part] of shown.entries()) {
    if (part.kind === 'serial') {
      if (inputs.deviceTag) pattern.before += inputs.deviceTag + separator;
      pattern.digits = part.digits ?? 3;
    }
    const text = part.kind === 'serial' ? '' : piecesOf(part, inputs).join(separator);
    pattern[pattern.digits === null ? 'before' : 'after'] +=
      text + (part.after ?? (index < shown.length - 1 ? separator : ''));
  }
  return pattern;
}

export function spell({ before, digits, after }: Pattern, serial: number, randomDigit: () => string): string {
  return (before + (digits === null ? '' : String(serial).padStart(digits, '0')) + after).replaceAll(
    RANDOM,
    randomDigit,
  );
}

/** The serial of a code that fits the pattern, in any case and with any number of zeros. */
export function serialIn(code: string, { before, after }: Pattern): number | undefined {
  const fits = (pattern: string, text: string): boolean =>
    pattern.length === text.length &&
    pattern
      .split('')
      .every((letter, index) => letter === RANDOM || letter.toLowerCase() === text[index]?.toLowerCase());
  const middle = code.slice(before.length, code.length - after.length);
  const isMatch =
    /^\d{1,15}$/.test(middle) &&
    fits(before, code.slice(0, before.length)) &&
    fits(after, code.slice(code.length - after.length));
  return isMatch ? Number(middle) : undefined;
}
