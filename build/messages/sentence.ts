import { placeholderName } from './placeholder-name.ts';
import { calleeOf, jsxText, nameOf, type Node, stringOf } from './tree.ts';

export interface Source {
  /** As it was written. */
  text(node: Node): string;
  /** With the messages inside it wrapped. */
  code(node: Node): string;
}

const INLINE = /^(b|i|em|strong|code|kbd|a|span|Anchor|Code|Kbd|Text|Link)$/;

const escaped = (text: string, inPlural: boolean): string =>
  text.replace(/'(?=['{}<>#]|$)/g, "''").replace(inPlural ? /[{}<#]+/g : /[{}<]+/g, "'$&'");

export const isCounted = (node: Node): boolean =>
  node.type === 'CallExpression' && calleeOf(node) === 'counted' && node.arguments.length > 1;

/** Its own text is written out in it, as opposed to coming from a variable. */
export function isWritten(node: Node): boolean {
  if (node.type === 'ConditionalExpression') return isWritten(node.consequent) || isWritten(node.alternate);
  if (node.type === 'LogicalExpression') return node.operator === '&&' && isWritten(node.right);
  if (node.type === 'BinaryExpression') return node.operator === '+' && [node.left, node.right].some(isWritten);
  return stringOf(node) !== undefined || node.type === 'TemplateLiteral' || isCounted(node);
}

export const isInline = (node: Node): boolean =>
  node.type === 'JSXElement' && node.children.length > 0 && INLINE.test(nameOf(node.openingElement.name));

/** Reads a template, a sum of strings or a run of JSX as one ICU message. */
export class Sentence {
  readonly message: string;
  /** The fixed text alone, with `{}` for each value. */
  words = '';
  /** The code that gives each placeholder its value. */
  readonly values = new Map<string, () => string>();
  /** The expressions that are not part of the message, and whether each is shown as text. */
  readonly slots = new Map<Node, boolean>();

  private readonly source: Source;
  private readonly names = new Map<string, string>();
  /** A value in a branch may be computed only when that branch is taken. */
  private guards: (() => string)[] = [];
  private inPlural = false;

  constructor(nodes: Node[], source: Source) {
    this.source = source;
    this.message = this.readAll(nodes);
  }

  private readAll(nodes: Node[]): string {
    return nodes.map((node) => this.read(node)).join('');
  }

  private read(node: Node): string {
    const literal = node.type === 'JSXText' ? jsxText(node.value) : stringOf(node);
    if (literal !== undefined) return this.fixed(literal);
    if (node.type === 'JSXEmptyExpression') return '';
    if (node.type === 'JSXExpressionContainer') return this.read(node.expression);
    if (node.type === 'JSXElement' && isInline(node)) {
      const { openingElement: open, closingElement: close } = node;
      this.slots.set(open, false);
      const name = this.name(
        node,
        () => `(inside) => ${this.source.code(open)}{inside}${this.source.text(close ?? open)}`,
      );
      return `<${name}>${this.readAll(node.children)}</${name}>`;
    }
    if (!isWritten(node)) return this.value(node);
    if (node.type === 'TemplateLiteral')
      return node.quasis
        .map(({ value }, at) => this.fixed(value.cooked ?? '') + this.readAll(node.expressions.slice(at, at + 1)))
        .join('');
    if (node.type === 'BinaryExpression') return this.readAll([node.left, node.right]);
    if (node.type === 'ConditionalExpression') return this.choice(node.test, node.consequent, node.alternate);
    if (node.type === 'LogicalExpression') return this.choice(node.left, node.right);
    const [count, one, many] = node.type === 'CallExpression' ? node.arguments : [];
    if (!count || !one) return '';
    const plural = (): string =>
      many ? this.read(many) : this.read(one).replace(/(?<=[a-z])(?=\} other \{|\}\}$|$)/g, 's');
    return this.plural(
      count,
      () => `#${this.fixed(' ')}${this.read(one)}`,
      () => `#${this.fixed(' ')}${plural()}`,
    );
  }

  private fixed(text: string): string {
    this.words += text;
    return escaped(text, this.inPlural);
  }

  private value(node: Node): string {
    const code = (): string => this.source.code(node);
    this.words += '{}';
    this.slots.set(node, true);
    // The marks go into the message, since each language has its own.
    if (calleeOf(node) === 'quoted') return `“{${this.name(node, () => `${code()}.slice(1, -1)`)}}”`;
    return `{${this.name(node, code)}}`;
  }

  private plural(count: Node, one: () => string, other: () => string): string {
    this.slots.set(count, this.slots.get(count) ?? false);
    const name = this.name(count, () => this.source.code(count));
    const { inPlural } = this;
    this.inPlural = true;
    const message = `{${name}, plural, one {${one()}} other {${other()}}}`;
    this.inPlural = inPlural;
    return message;
  }

  private choice(test: Node, yes: Node, no?: Node): string {
    const branch = (node: Node | undefined, sign: string) => (): string => {
      const { guards } = this;
      this.guards = [...guards, () => `${sign}(${this.source.code(test)})`];
      const message = node ? this.read(node) : '';
      this.guards = guards;
      this.words += '{}';
      return message;
    };
    if (test.type === 'BinaryExpression' && test.operator === '===' && this.source.text(test.right) === '1')
      return this.plural(test.left, branch(yes, ''), branch(no, '!'));
    this.slots.set(test, false);
    const wanted = `if${placeholderName(test).replace(/^./, (first) => first.toUpperCase())}`;
    const name = this.name(test, () => `(${this.source.code(test)}) ? 'yes' : 'no'`, wanted);
    return `{${name}, select, yes {${branch(yes, '')()}} other {${branch(no, '!')()}}}`;
  }

  /** One expression has one name, however often it comes. */
  private name(node: Node, code: () => string, wanted = placeholderName(node)): string {
    const key = `${wanted} ${this.source.text(node)}`;
    let name = this.names.get(key);
    for (let number = 1; name === undefined; number += 1) {
      const candidate = number === 1 ? wanted : `${wanted}${number}`;
      if (!this.values.has(candidate)) name = candidate;
    }
    this.names.set(key, name);
    const { guards } = this;
    const earlier = this.values.get(name) ?? ((): string => "''");
    const guarded = (): string => `${guards.map((guard) => guard()).join(' && ')} ? (${code()}) : (${earlier()})`;
    this.values.set(name, guards.length > 0 ? guarded : code);
    return name;
  }
}
