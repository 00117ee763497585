// ODK forms are written for Java's regular expressions. Only spellings with an exact equal in RE2 are rewritten.

const POSIX_CLASSES = new Set(
  'Lower Upper ASCII Alpha Digit Alnum Punct Graph Print Blank Cntrl XDigit Space'.split(' '),
);
const HORIZONTAL_SPACE = String.raw`\t\p{Zs}\x{180E}`;
const VERTICAL_SPACE = String.raw`\n-\r\x{85}\x{2028}\x{2029}`;

/** Escapes that stand for a set, as they are written inside brackets. RE2's `\s` lacks the vertical tab. */
const SETS: Readonly<Record<string, string>> = {
  '\\s': '[:space:]',
  '\\S': '[:^space:]',
  '\\h': HORIZONTAL_SPACE,
  '\\v': VERTICAL_SPACE,
};
const NEGATED_SETS: Readonly<Record<string, string>> = { '\\H': HORIZONTAL_SPACE, '\\V': VERTICAL_SPACE };

const PIECE = new RegExp(
  [
    String.raw`\\Q.*?(?:\\E|$)`,
    String.raw`\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}`,
    String.raw`\\u[\da-fA-F]{4}`,
    String.raw`\\0(?:[0-3][0-7]{2}|[0-7]{1,2})`,
    String.raw`\\[pP]\{[\w=]+\}`,
    String.raw`\\c[A-Z]`,
    String.raw`\\.`,
    String.raw`\[:\^?[a-z]+:\]`,
    String.raw`\[\^?\]?`,
    String.raw`\(\?[ims]*u[ims]*[:)]`,
    '&&',
    '.',
  ].join('|'),
  'gsu',
);

/** A piece of Java syntax that RE2 would accept with another meaning. */
export class Untranslatable {
  constructor(readonly piece: string) {}
}

export function fromJavaPattern(pattern: string): string | Untranslatable {
  let result = '';
  let depth = 0;
  let negated = false;
  const pieces = pattern.match(PIECE) ?? [];
  for (const [index, piece] of pieces.entries()) {
    if (piece.startsWith('\\')) {
      result += translateEscape(piece, depth > 0);
    } else if (piece.startsWith('[') && !piece.endsWith(':]')) {
      // RE2 has no sets inside sets. A plain one only adds its members, so its brackets can go.
      if (depth > 0 && (negated || piece !== '[')) return new Untranslatable(piece);
      if (depth === 0) negated = piece.startsWith('[^');
      result += depth === 0 ? piece : '';
      depth += 1;
    } else if (piece === ']' && depth > 0) {
      depth -= 1;
      result += depth === 0 ? piece : '';
    } else if (piece === '-' && depth > 0) {
      // Beside a bracket a hyphen is a member, and it must not become a range when the bracket goes.
      const besideBracket = [pieces[index - 1], pieces[index + 1]].some((next) => next === '[' || next === ']');
      result += besideBracket ? '\\-' : piece;
    } else if (piece === '&&' && depth > 0) {
      return new Untranslatable(piece);
    } else if (piece.startsWith('(?') && depth === 0) {
      // RE2 always folds case by Unicode's rules, which is all that the flag `u` asks for.
      result += piece === '(?u)' ? '' : piece.replace('u', '');
    } else {
      result += piece;
    }
  }
  return depth > 1 ? new Untranslatable('[') : result;
}

function translateEscape(escape: string, inSet: boolean): string {
  const bracketed = (members: string): string => (inSet ? members : `[${members}]`);
  const character = (code = 0): string => `\\x{${code.toString(16)}}`;
  const set = SETS[escape];
  if (set) return bracketed(set);
  const negatedSet = NEGATED_SETS[escape];
  if (negatedSet && !inSet) return `[^${negatedSet}]`;
  if (escape === '\\e') return character(0x1b);
  if (/^\\[^ -~]$/u.test(escape)) return character(escape.codePointAt(1));

  const [, letter = '', rest = ''] = /^\\([u0cpP])(.+)$/.exec(escape) ?? [];
  if (letter === '') return escape;
  if (letter === '0') return character(parseInt(rest, 8));
  if (letter === 'c') return character(rest.charCodeAt(0) ^ 0x40);
  if (letter === 'u') {
    return character(String.fromCharCode(...rest.split('\\u').map((unit) => parseInt(unit, 16))).codePointAt(0));
  }
  const name = rest.slice(1, -1);
  if (POSIX_CLASSES.has(name)) return bracketed(`[:${letter === 'P' ? '^' : ''}${name.toLowerCase()}:]`);
  const plain = name.replace(/^(?:Is|script=|sc=|general_category=|gc=)/, '');
  return `\\${letter}{${plain === 'Letter' ? 'L' : plain}}`;
}
