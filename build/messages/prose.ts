import { calleeOf, nameOf, type Node } from './tree.ts';

const CODE = [
  /\b(SELECT|INSERT|UPDATE|DELETE|CREATE|DROP|FROM|WHERE|PRAGMA|JOIN|AND|ORDER BY|SAVEPOINT|VACUUM|IS|AS|IN|NULL)\b(?![.,”])/,
  /^\{ |\?: |Record<|\{ \w+: \w+[;,]|^import .*[;']|^\/\/|^\/\*|^@page| [!]?= [?'{]|^if \(|^[\w.]+\([^)]*\)$|^\(?\{?\}?\) (and|or) \(/,
  /<[/?!]|<\w+[ :][^>]*=|\/>|\w="|=>| -> |^\w+\.\w+ = |\p{Cc}|\) \{/u,
  /[\d}](px|rem|fr|ms|vh|ch)\b|\b(calc|var|rgba?|minmax|translate\w*|url)\(|^\(?[a-z]+-[a-z]+:|\[[a-z-]+[\]=]|\+proj|^\s*\+\w+=/,
];
const SENTENCE =
  /^[\s“"(&]*[A-Z][a-z]+(?![\w/]|-[A-Z]|\.\w)|(^|[\s(])[a-z]{2,}[,:]? |\s\(?[A-Za-z][a-z]+($|[\s.,:;?!…)])/;

/** Attributes and properties whose text is always read by someone. */
const SHOWN = /^(aria-label|alt|label|title|placeholder|description|about|message|hint|\w+(Label|Message))$/;
const TECHNICAL =
  /^(className|style|styles|key|id|href|to|path|d|rel|type|accept|autoComplete|value|defaultValue|font\w*|transform|transition|gridTemplate\w+|aria-keyshortcuts|[mp][xytblr]?|bd|code|format)$/;
const TECHNICAL_CALLS =
  /^(TypeError|RangeError|RegExp|Set|Symbol|includes|startsWith|endsWith|indexOf|split|has|querySelector(All)?|closest|matches|useHotkeys|useMediaQuery|getHotkeyHandler|(add|remove)EventListener|prepared?|exec|pragma|literal|enum|log|require|replace|replaceAll|useState|replaceSync)$/;

/** The nearest node that does more with a string than pass it on. */
function userOf(node: Node): { user: Node | undefined; given: Node } {
  const user = node.parent ?? undefined;
  const passes =
    (user?.type === 'ConditionalExpression' && user.test !== node) ||
    user?.type === 'LogicalExpression' ||
    user?.type === 'TSAsExpression' ||
    (user?.type === 'JSXExpressionContainer' && user.parent?.type === 'JSXAttribute');
  return user && passes ? userOf(user) : { user, given: node };
}

/** The constant whose object has this property. */
function holderOf(property: Node): string {
  const { user } = userOf(property.parent ?? property);
  return user?.type === 'VariableDeclarator' ? nameOf(user.id) : '';
}

function roleOf(node: Node, isSentence: boolean, isSlot: (node: Node) => boolean): 'shown' | 'technical' | 'unknown' {
  const { user, given } = userOf(node);
  if (isSlot(given) || user?.type === 'JSXExpressionContainer') return 'shown';
  switch (user?.type) {
    case 'JSXAttribute':
    case 'Property': {
      const key = user.type === 'Property' ? user.key : user.name;
      if (key !== given && holderOf(user).endsWith('NAMES')) return 'shown';
      if (key === given) return 'technical';
      if (TECHNICAL.test(nameOf(key))) return isSentence ? 'unknown' : 'technical';
      return SHOWN.test(nameOf(key)) ? 'shown' : 'unknown';
    }
    case 'BinaryExpression':
      return user.operator === '+' ? 'unknown' : 'technical';
    case 'CallExpression':
    case 'NewExpression':
      if (user.callee.type === 'MemberExpression' && nameOf(user.callee.object) === 'log') return 'technical';
      return TECHNICAL_CALLS.test(calleeOf(user)) ? 'technical' : 'unknown';
    case 'ArrayExpression':
      return TECHNICAL_CALLS.test(calleeOf(user.parent) || nameOf(user.parent)) ? 'technical' : 'unknown';
    case 'MemberExpression':
      return user.property === given || nameOf(user) === 'split' ? 'technical' : 'unknown';
    case 'SwitchCase':
    case 'TaggedTemplateExpression':
    case 'ImportExpression':
      return 'technical';
    default:
      return 'unknown';
  }
}

/** Names of keys, shapes and products, which look like words. */
const NAMES = /^(Enter|Escape|Tab|Backspace|(Ctrl|Shift|Alt)(\+.*)?|Point|Polygon|Fieldstone|https?:.*)$/;

export const hasWords = (words: string): boolean => /(?<![A-Za-z])[A-Za-z][a-z]+(?![A-Za-z])|^OK$/.test(words);

/** Whether text is meant for people, going by how it reads and where it stands. */
export function isProse(node: Node, words: string, isSlot: (node: Node) => boolean): boolean {
  if (!hasWords(words) || NAMES.test(words) || CODE.some((pattern) => pattern.test(words))) return false;
  const role = roleOf(node, /^[A-Z][a-z]+( \S+){3}/.test(words), isSlot);
  if (role === 'shown' && /^[\w{}]*[-_./:@][\w{}]\S*$/.test(words) && !/^[A-Z]/.test(words)) return false;
  return role === 'shown' || (role === 'unknown' && SENTENCE.test(words));
}
