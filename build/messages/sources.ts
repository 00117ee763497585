import { nameOf, type Node } from './tree.ts';

/** Files whose text never reaches a window, or is written into files and profiles. */
const ENGLISH_FILES = [
  /\.test\.ts$|\.d\.ts$|\/testing\//,
  /^src-shared\/(language|locales)\//,
  /^src-renderer\/(language\/(words|repl.*|core-text|known-profiles|choice)|documents\/new-blocks)\.ts/,
  /^src-shared\/(design\/(edits|tenure-edits)|documents\/record-sheet|tenure\/(wanted-fields|relationship))\.ts/,
  /^src-shared\/(expressions\/functions\/dates|operations\/(data|definitions))\.ts/,
  /^src-main\/(data|definitions|hub|pdf|logs|hosts\/(cli|job|http\/rest))\//,
  /^src-main\/hosts\/(attachment-reply|http\/hub-server|transfer-reply|page-policy|desktop\/page-protocol)\.ts/,
  /^src-main\/(documents\/layout\/(coordinates|map-marks)|exports\/xlsx\/(cells|validation)|imports\/header-units)\.ts/,
  /^src-main\/(extensions\/(guest\/.*|host-calls)|profiles\/xlsform\/question-types)\.ts/,
];

/** Declarations whose text is data, by file. */
const ENGLISH_DECLARATIONS: Record<string, string[]> = {
  'src-renderer/documents/spans-input.tsx': ['UNUSED'],
  'src-shared/design/pasted-options.ts': ['HEADINGS'],
  'src-shared/documents/template.ts': ['RECORD_SHEET_LABEL'],
  'src-main/imports/cells/dates.ts': ['MONTH_NAMES'],
  'src-main/review/findings.ts': ['FINDING_COLUMNS'],
  'src-main/store/change-log.ts': ['CHANGE_COLUMNS'],
};

export const hasMessages = (file: string): boolean =>
  /^src-(main|shared|renderer)\/.*\.tsx?$/.test(file) && !ENGLISH_FILES.some((pattern) => pattern.test(file));

const MARK = '/* English */ ';

/** The comment `English`, just before an expression or a statement, keeps all of it out of the catalogues. */
export function isKeptInEnglish(file: string, node: Node, source: string): boolean {
  if (node.start >= MARK.length && source.startsWith(MARK, node.start - MARK.length)) return true;
  if (node.type !== 'VariableDeclarator' && node.type !== 'FunctionDeclaration') return false;
  return ENGLISH_DECLARATIONS[file]?.includes(nameOf(node.id)) ?? false;
}
