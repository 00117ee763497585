import { calleeOf, childrenOf, nameOf, type Node, stringOf } from './tree.ts';

function isCompared({ parent }: Node): boolean {
  if (parent?.type === 'BinaryExpression')
    return /^[=!]==$/.test(parent.operator) && !/^(key|code)$/.test(nameOf(parent.left));
  return parent?.type === 'SwitchCase' || parent?.type === 'TSLiteralType' || calleeOf(parent) === 'useState';
}

/** The texts that code tells things apart by. One that is a message too would stop matching once it is translated. */
export function comparedTexts(node: Node): string[] {
  const text = stringOf(node);
  return text !== undefined && /^[A-Z]| /.test(text) && isCompared(node)
    ? [text]
    : childrenOf(node).flatMap(comparedTexts);
}
