import { hasWords, isProse } from './prose.ts';
import { isCounted, isInline, isWritten, Sentence, type Source } from './sentence.ts';
import { isKeptInEnglish } from './sources.ts';
import { calleeOf, childrenOf, jsxText, nameOf, type Node, parseTree, stringOf } from './tree.ts';

interface Span {
  start: number;
  end: number;
}
type Edit = Span & { code: string };

/** The name under which wrapped code imports `src-renderer/language/words.ts`. */
export const WORDS = '$words';
/** Functions of `src-shared/text/wording.ts` that do nothing, and what the page calls in their place. */
const MARKERS = new Map([
  ['term', 'text'],
  ['figures', 'figures'],
]);
const WITHOUT_TEXT = /^(Import|ExportAll|TS(LiteralType|TypeA|Interface|TemplateLiteralType|TypeParameter))/;

const isText = (node: Node): boolean => node.type === 'JSXText' && jsxText(node.value).trim() !== '';
const holdsJsx = (node: Node): boolean => node.type === 'JSXElement' || childrenOf(node).some(holdsJsx);

/** Finds a file's messages, and gives its code with each looked up first. The English stays as the fallback. */
class Wrapper implements Source {
  readonly messages = new Set<string>();
  private readonly file: string;
  private readonly source: string;
  private readonly slots = new Set<Node>();
  private readonly codes = new Map<Node, string>();

  constructor(file: string, source: string) {
    this.file = file;
    this.source = source;
  }

  text({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  code(node: Node): string {
    const code = this.codes.get(node) ?? this.edited(node, this.editsIn(node));
    this.codes.set(node, code);
    return code;
  }

  edited({ start, end }: Span, edits: Edit[]): string {
    let [code, at] = ['', start];
    for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
      // A shorthand property is both its key and its value.
      if (edit.start < at) continue;
      code += this.source.slice(at, edit.start) + edit.code;
      at = edit.end;
    }
    return code + this.source.slice(at, end);
  }

  editsIn(node: Node): Edit[] {
    if (WITHOUT_TEXT.test(node.type) || isKeptInEnglish(this.file, node, this.source)) return [];
    if (node.type === 'JSXElement') return [...this.editsIn(node.openingElement), ...this.editsAmong(node.children)];
    if (node.type === 'JSXFragment') return this.editsAmong(node.children);
    if (isWritten(node) && node.type !== 'ConditionalExpression' && node.type !== 'LogicalExpression') {
      const sentence = new Sentence([node], this);
      if (isCounted(node) || isProse(node, sentence.words, (each) => this.slots.has(each))) {
        const code = this.lookUp(sentence, node, (english) => english);
        return [{ start: node.start, end: node.end, code: node.parent?.type === 'JSXAttribute' ? `{${code}}` : code }];
      }
    }
    return [...this.localeEdits(node), ...childrenOf(node).flatMap((child) => this.editsIn(child))];
  }

  /** Text and what stands in it are one message. An icon before it, or a block after it, is no part of that. */
  private editsAmong(children: Node[]): Edit[] {
    const belongs = (child: Node): boolean =>
      isText(child) || isInline(child) || (child.type === 'JSXExpressionContainer' && !holdsJsx(child));
    const run = children.slice(children.findIndex(belongs), children.findLastIndex(belongs) + 1);
    const sentence = run.some(isText) ? new Sentence(run, this) : undefined;
    if (!sentence || !hasWords(sentence.words) || sentence.words === 'Fieldstone')
      return children.flatMap((child) => this.editsIn(child));
    const span = { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 };
    return [
      { ...span, code: `{${this.lookUp(sentence, span, (english) => `<>${english}</>`)}}` },
      ...children.filter((child) => !run.includes(child)).flatMap((child) => this.editsIn(child)),
    ];
  }

  private lookUp(sentence: Sentence, span: Span, asExpression: (english: string) => string): string {
    const [, before = '', message = '', after = ''] = /^(\s*)(.*?)(\s*)$/s.exec(sentence.message) ?? [];
    this.messages.add(message);
    const margins = before || after ? `, ${JSON.stringify(before)}, ${JSON.stringify(after)}` : '';
    if (sentence.values.size === 0 && message === sentence.words) return `${WORDS}.text(${JSON.stringify(message)})`;
    const inner = [...sentence.slots].map(([node, isShown]): Edit => {
      if (isShown) this.slots.add(node);
      const isApart = isShown && node.type !== 'JSXElement' && node.type !== 'JSXFragment';
      return {
        start: node.start,
        end: node.end,
        code: isApart ? `${WORDS}.apart(${this.code(node)})` : this.code(node),
      };
    });
    const values = [...sentence.values].map(([name, code]) => `${name}: ${code()}`).join(', ');
    const english = asExpression(this.edited(span, inner));
    return `(${WORDS}.message(${JSON.stringify(message)})?.({ ${values} }${margins}) ?? ${english})`;
  }

  /** Where shared code formats for English, or for no locale, the page formats for its user. */
  private localeEdits(node: Node): Edit[] {
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return [];
    const marker = node.callee.type === 'Identifier' && MARKERS.get(node.callee.name);
    if (marker) return [{ start: node.start, end: node.callee.end, code: `${WORDS}.${marker}` }];
    const [given] = node.arguments;
    if (given && nameOf(given) !== 'undefined' && !/^en\b/.test(stringOf(given) ?? '')) return [];
    const { start, end } = given ?? { start: node.end - 1, end: node.end - 1 };
    if (/^toLocale(Date|Time)?String$/.test(calleeOf(node))) return [{ start, end, code: `${WORDS}.locale()` }];
    if (calleeOf(node) !== 'ListFormat' || !given) return [];
    return [{ start, end, code: `${WORDS}.translatedInto() ?? ${this.text(given)}` }];
  }
}

/** `file` is the path from the project's root. */
export function wrapMessages(file: string, source: string): { code: string; messages: string[] } {
  const wrapper = new Wrapper(file, source);
  const code = wrapper.edited({ start: 0, end: source.length }, wrapper.editsIn(parseTree(file, source)));
  return { code, messages: [...wrapper.messages] };
}
