import { type Token, tokenize } from '../../../src-shared/expressions/tokens';
import { type Item, repeatOf } from './outline';

/** What a path is walking through: the form's own items, or a lookup's columns. */
type Ground = 'form' | 'columns';

/** What the rewriting needs to know, and has to tell. */
export interface Rewriter {
  /** The nearest item of that name, where one has it. `parent` is the step before it. */
  itemNamed(name: string, parent?: string): Item | undefined;
  /** The lookup that `pulldata` or `instance` means, and how it spells a column. */
  table(name: string, isPullData: boolean): { key: string; column(written: string): string };
  /** A field that holds the number of the row, in a repeat further out. */
  positionKey(repeat: Item): string;
  /** A bare name outside any brackets. Gives what to write in its place, if anything. */
  bare(name: string): string | undefined;
  /** `position()` names a group, which is always the first of its kind. */
  positionOfGroup(): void;
}

const OPERATOR_WORDS = new Set(['and', 'or', 'div', 'mod']);
const isSymbol = (token: Token | undefined, ...texts: string[]): boolean =>
  token?.kind === 'symbol' && texts.includes(token.text);
const endOf = ({ kind, text, position }: Token): number =>
  position + text.length + { field: 3, text: 2, name: 0, number: 0, symbol: 0, end: 0 }[kind];

/**
 * Turns XPath over the form's XML into the same over its records: paths lose their groups, which are only sections,
 * and names give way to keys. All else stays as the author wrote it.
 */
export function rewrite(source: string, own: Item | undefined, rewriter: Rewriter): string {
  const tokens = tokenize(source);
  const edits: { from: number; to: number; text: string }[] = [];
  const replace = (first: Token, last: Token, text: string): void =>
    void edits.push({ from: first.position, to: endOf(last), text });
  const frames: { tested?: Ground; path: Ground }[] = [{ path: 'form' }];
  let followsOperand = false;

  const step = (token: Token, index: number): void => {
    const slash = tokens[index + 1];
    const item = rewriter.itemNamed(token.text, tokens[index - 2]?.text);
    if (item?.type.kind === 'group' && slash && isSymbol(slash, '/')) replace(token, slash, '');
    else if (item && item.key !== token.text) replace(token, token, item.key);
  };

  const lookUp = (name: Token, index: number, isPullData: boolean): void => {
    const table = rewriter.table(name.text, isPullData);
    replace(name, name, `'${table.key}'`);
    for (const at of isPullData ? [index + 4, index + 6] : []) {
      const token = tokens[at];
      if (token?.kind !== 'text' || !isSymbol(tokens[at - 1], ',') || !isSymbol(tokens[at + 1], ',')) return;
      const column = table.column(token.text);
      if (column !== token.text) replace(token, token, `"${column}"`);
    }
  };

  for (const [index, token] of tokens.entries()) {
    const frame = frames.at(-1) ?? { path: 'form' };
    const [before, next, second] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]];
    const isOperator: boolean = token.kind === 'name' && followsOperand && OPERATOR_WORDS.has(token.text);
    followsOperand = !isOperator && (token.kind !== 'symbol' || isSymbol(token, ')', ']', '.', '..'));
    if (isSymbol(token, '(', '['))
      frames.push({ tested: token.text === '[' ? frame.path : frame.tested, path: 'form' });
    else if (isSymbol(token, ')', ']')) frames.length = Math.max(1, frames.length - 1);
    else if (isOperator || (token.kind === 'symbol' && !isSymbol(token, '/', '.', '..'))) frame.path = 'form';
    else if (token.kind === 'field') {
      const item = rewriter.itemNamed(token.text);
      if (item?.type.kind === 'group' && isSymbol(next, '/')) replace(token, token, '..');
    } else if (token.kind !== 'name') continue;
    else if (isSymbol(next, '(')) {
      frame.path = token.text === 'instance' ? 'columns' : 'form';
      if (second?.kind === 'text' && ['instance', 'pulldata'].includes(token.text))
        lookUp(second, index, token.text === 'pulldata');
      const close =
        token.text === 'position' && !frame.tested
          ? tokens.findIndex((each, at) => at > index && isSymbol(each, ')'))
          : -1;
      const [last, position] = [
        tokens[close],
        own && close > 0 && positionFor(tokens.slice(index + 2, close), own, rewriter),
      ];
      if (last && position) replace(token, last, position);
    } else if (isSymbol(before, '/')) {
      if (frame.path === 'form') step(token, index);
    } else if (frame.tested) {
      frame.path = frame.tested;
      if (frame.tested === 'form') step(token, index);
    } else {
      const text = rewriter.bare(token.text);
      if (text !== undefined) replace(token, token, text);
    }
  }
  return edits.toReversed().reduce((text, edit) => text.slice(0, edit.from) + edit.text + text.slice(edit.to), source);
}

/** `position(../..)` counts groups on its way out, and a record has none. */
function positionFor(steps: Token[], own: Item, rewriter: Rewriter): string | undefined {
  if (steps.length === 0 || !steps.every((token) => isSymbol(token, '.', '..', '/'))) return undefined;
  const chain = [...own.around, own];
  const target = chain[chain.length - 1 - steps.filter(({ text }) => text === '..').length];
  const row = own.type.kind === 'repeat' ? own : repeatOf(own);
  if (target?.type.kind === 'repeat' && target !== row) return `\${${rewriter.positionKey(target)}}`;
  if (target !== row && row) rewriter.positionOfGroup();
  return 'position(..)';
}
