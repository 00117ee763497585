import { type ESTree, parseSync } from 'vite';

export type Node = ESTree.Node;

const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null && 'type' in value;

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key in node) {
    const value: unknown = key === 'parent' ? null : Reflect.get(node, key);
    if (Array.isArray(value)) children.push(...value.filter(isNode));
    else if (isNode(value)) children.push(value);
  }
  return children;
}

/** A file's syntax tree, in which each node knows its parent. */
export function parseTree(file: string, source: string): Node {
  const { program, errors } = parseSync(file, source, { preserveParens: false });
  if (errors[0]) throw new Error(`${file}: ${errors[0].message}`);
  const adopt = (parent: Node): void => childrenOf(parent).forEach((child) => adopt(Object.assign(child, { parent })));
  adopt(program);
  return program;
}

export const stringOf = (node: Node | undefined): string | undefined =>
  node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;

/** The last name in `a`, `a.b`, `<A.B>` or a quoted key. */
export function nameOf(node: Node | null | undefined): string {
  if (node?.type === 'Identifier' || node?.type === 'JSXIdentifier') return node.name;
  if (node?.type === 'MemberExpression' || node?.type === 'JSXMemberExpression') return nameOf(node.property);
  return stringOf(node ?? undefined) ?? '';
}

export const calleeOf = (node: Node | null | undefined): string =>
  node?.type === 'CallExpression' || node?.type === 'NewExpression' ? nameOf(node.callee) : '';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' };

/** JSX text as React gets it: white space that holds a line break is dropped at the ends, and is one space within. */
export const jsxText = (raw: string): string =>
  raw
    .replace(/^\s*\n\s*|\s*\n\s*$/g, '')
    .replace(/\s*\n\s*/g, ' ')
    .replace(/&(\w+);/g, (whole, name: string) => ENTITIES[name] ?? whole);
