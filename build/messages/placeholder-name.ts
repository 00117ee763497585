import { calleeOf, nameOf, type Node } from './tree.ts';

/** What they give is best named after what they are given. */
const OF_ARGUMENT =
  /^(quoted|figures|term|String|Number|round|ceil|floor|max|min|abs|stringify|format|capitali[sz]ed?)$/;
const OF_OBJECT = /^(to[A-Z]\w+|join|map|flatMap|filter|slice|trim\w*|replace\w*|at|get|find|padStart|split)$/;
const KNOWN: Record<string, string> = {
  digitsOf: 'number',
  showDate: 'date',
  showMoment: 'date',
  counted: 'things',
  basename: 'file',
};

function plainName(node: Node | null | undefined): string {
  switch (node?.type) {
    case 'Identifier':
      return /^[A-Z\d_]+$/.test(node.name)
        ? node.name.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())
        : node.name;
    case 'MemberExpression':
      if (node.computed) return plainName(node.object);
      return nameOf(node) === 'length' ? 'count' : nameOf(node);
    case 'CallExpression': {
      const callee = calleeOf(node);
      if (OF_ARGUMENT.test(callee)) return plainName(node.arguments.findLast(({ type }) => type !== 'Literal'));
      if (OF_OBJECT.test(callee) && node.callee.type === 'MemberExpression') return plainName(node.callee.object);
      return Object.hasOwn(KNOWN, callee) ? (KNOWN[callee] ?? '') : callee.replace(/(?<=.)(Of|In)$/, '');
    }
    case 'ChainExpression':
    case 'TSAsExpression':
      return plainName(node.expression);
    case 'UnaryExpression':
    case 'AwaitExpression':
    case 'SpreadElement':
      return plainName(node.argument);
    case 'LogicalExpression':
    case 'BinaryExpression':
      return plainName(node.left) || plainName(node.right);
    case 'ConditionalExpression':
      return plainName(node.consequent) || plainName(node.alternate);
    case 'ArrayExpression':
      return plainName(node.elements[0]);
    case 'TemplateLiteral':
      return plainName(node.expressions[0]);
    case 'ObjectExpression':
      return 'phrase';
    case 'JSXElement':
      return nameOf(node.openingElement.name).replace(/^./, (first) => first.toLowerCase());
    default:
      return '';
  }
}

/** What a translator sees for an expression: `{label}` for `labelIn(field.label, language)`. */
export const placeholderName = (node: Node): string => plainName(node).replace(/\W/g, '') || 'value';
