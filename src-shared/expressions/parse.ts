import { counted, quoted } from '../text/wording';
import { ExpressionError } from './expression-error';
import { DEPTH_LIMIT, SOURCE_LIMIT } from './limits';
import type { Operator } from './operators';
import type { Step, Syntax } from './syntax';
import { type Token, tokenize } from './tokens';

/** From the loosest to the tightest. */
const PRECEDENCE: readonly (readonly Operator[])[] = [
  ['=', '!='],
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', 'div', 'mod'],
];

export function parse(source: string): Syntax {
  if (source.length > SOURCE_LIMIT) {
    throw new ExpressionError(
      `An expression can have at most ${counted(SOURCE_LIMIT, 'character')}. Move a part of it to a computed field.`,
      SOURCE_LIMIT,
    );
  }
  return new Parser(source).whole();
}

class Parser {
  private readonly tokens: Token[];
  private readonly end: Token;
  private index = 0;
  private depth = 0;
  private inRow = false;

  constructor(source: string) {
    this.tokens = tokenize(source);
    this.end = { kind: 'end', text: '', position: source.length };
  }

  whole(): Syntax {
    if (this.tokens.length === 0) throw new ExpressionError('The expression is empty.', 0);
    const syntax = this.expression();
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return syntax;
  }

  private expression(): Syntax {
    return this.run('or', 'or', () => this.run('and', 'and', () => this.chain(0)));
  }

  private run(kind: 'and' | 'or' | 'union', separator: string, operand: () => Syntax): Syntax {
    const first = operand();
    const operands = [first];
    while (this.take(separator)) operands.push(operand());
    return operands.length === 1 ? first : { kind, operands, position: first.position };
  }

  private chain(level: number): Syntax {
    const operators = PRECEDENCE[level];
    if (!operators) return this.signed();
    const first = this.chain(level + 1);
    const rest = [];
    for (;;) {
      const operator = operators.find((candidate) => this.take(candidate));
      if (!operator) break;
      rest.push({ operator, operand: this.chain(level + 1) });
    }
    return rest.length === 0 ? first : { kind: 'chain', first, rest, position: first.position };
  }

  private signed(): Syntax {
    const { position } = this.next;
    if (this.take('-')) return { kind: 'negate', operand: this.nested(position, () => this.signed()), position };
    return this.run('union', '|', () => this.path());
  }

  private path(): Syntax {
    let start = this.primary();
    const steps: Step[] = [];
    for (;;) {
      const { position } = this.next;
      const takesSteps = start.kind !== 'literal';
      if (takesSteps && this.take('[')) {
        steps.push({ kind: 'predicate', test: this.predicate(position) });
      } else if (this.take('/')) {
        const step = this.next;
        const isStep = this.sees('.') || this.sees('..') || (step.kind === 'name' && !this.sees('(', 1));
        if (!takesSteps || !isStep) throw new ExpressionError('Write “div” to divide.', position);
        this.index += 1;
        const moved = steps.length === 0 ? relativeTo(start, step) : null;
        if (moved) start = moved;
        // Past the start of a path, “..” leads from a row's field to that same row.
        else if (step.kind === 'name') steps.push({ kind: 'child', name: step.text, position: step.position });
      } else {
        return steps.length === 0 ? start : { kind: 'path', start, steps, position: start.position };
      }
    }
  }

  private predicate(position: number): Syntax {
    const wasInRow = this.inRow;
    this.inRow = true;
    const test = this.nested(position, () => this.expression());
    this.inRow = wasInRow;
    this.close('[', ']', position);
    return test;
  }

  private primary(): Syntax {
    const { kind, text, position } = this.next;
    const { inRow } = this;
    if (this.take('.')) return { kind: 'self', inRow, position };
    if (this.take('..')) return { kind: 'parent', levels: 1, inRow, position };
    if (this.sees('/') && this.peek(1).kind === 'name') return this.absolutePath();
    if (this.take('(')) {
      const inner = this.nested(position, () => this.expression());
      this.close('(', ')', position);
      return inner;
    }
    if (kind === 'symbol' || kind === 'end') throw this.unexpected('a value');
    this.index += 1;
    if (kind === 'number') return { kind: 'literal', value: Number(text), position };
    if (kind === 'text') return { kind: 'literal', value: text, position };
    if (kind === 'field') return { kind: 'field', name: text, inRow: false, position };
    return this.sees('(') ? this.call(text, position) : { kind: 'name', name: text, inRow, position };
  }

  /** Keys are unique, so `/data/group/age` needs only its last name. */
  private absolutePath(): Syntax {
    const { position } = this.next;
    let name = '';
    while (this.sees('/') && this.peek(1).kind === 'name') {
      name = this.peek(1).text;
      this.index += 2;
    }
    return { kind: 'field', name, inRow: false, position };
  }

  private call(name: string, position: number): Syntax {
    const opening = this.next.position;
    this.index += 1;
    const args: Syntax[] = [];
    if (!this.sees(')')) {
      do args.push(this.nested(opening, () => this.expression()));
      while (this.take(','));
    }
    this.close('(', ')', opening);
    if (name !== 'current') return { kind: 'call', name, args, inRow: this.inRow, position };
    if (args.length > 0) throw new ExpressionError(`current() takes no arguments, but has ${args.length}.`, position);
    return { kind: 'self', inRow: false, position };
  }

  private nested(position: number, inner: () => Syntax): Syntax {
    if (this.depth === DEPTH_LIMIT) {
      throw new ExpressionError(
        `An expression can nest at most ${DEPTH_LIMIT} levels deep. Move a part of it to a computed field.`,
        position,
      );
    }
    this.depth += 1;
    const syntax = inner();
    this.depth -= 1;
    return syntax;
  }

  private close(opening: string, closing: string, position: number): void {
    if (this.take(closing)) return;
    if (this.next.kind === 'end') throw new ExpressionError(`This “${opening}” has no closing “${closing}”.`, position);
    throw this.unexpected(`an operator or “${closing}”`);
  }

  private unexpected(wanted: string): ExpressionError {
    const { kind, text, position } = this.next;
    if (kind === 'end') return new ExpressionError(`The expression ends where ${wanted} should be.`, position);
    if (kind === 'name' && /^(?:and|or|div|mod)$/i.test(text)) {
      return new ExpressionError(`Write “${text.toLowerCase()}” in lower case.`, position);
    }
    const found = quoted(kind === 'field' ? `\${${text}}` : text);
    return new ExpressionError(`Found ${found} where ${wanted} should be.`, position);
  }

  private get next(): Token {
    return this.peek(0);
  }

  private peek(ahead: number): Token {
    return this.tokens[this.index + ahead] ?? this.end;
  }

  private sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'symbol' || token.kind === 'name');
  }

  private take(text: string): boolean {
    const found = this.sees(text);
    if (found) this.index += 1;
    return found;
  }
}

/** Folds a step from `.` or `..` into the start of its path: `current()/../age` is the field `age`. */
function relativeTo(start: Syntax, step: Token): Syntax | null {
  if (start.kind !== 'self' && start.kind !== 'parent') return null;
  const { inRow, position } = start;
  if (step.text === '.') return start;
  if (step.text === '..') {
    return { kind: 'parent', levels: start.kind === 'parent' ? start.levels + 1 : 1, inRow, position };
  }
  return { kind: start.kind === 'parent' ? 'field' : 'name', name: step.text, inRow, position };
}
