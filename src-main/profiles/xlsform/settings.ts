import { ExpressionError } from '../../../src-shared/expressions/compile';
import { parse } from '../../../src-shared/expressions/parse';
import type { Syntax } from '../../../src-shared/expressions/syntax';
import { quoted } from '../../../src-shared/text/wording';
import { type Block, impliedRow } from './blocks';
import type { Findings } from './findings';
import { cellIn, type FormSheets, type Row } from './sheets';

/** These are used, or concern only the XML and its way to a server. */
const QUIET_SETTINGS =
  /^(form_title|form_id|version|default_language|instance_name|style|name|namespaces|attribute::.*|allow_choice_duplicates|clean_text_values|omit_instanceid|auto_send|auto_delete|client_editable|sms_.*|prefix|delimiter|flat|kobo--.*)$/;
const QUIET_COLUMNS =
  /^(kobo--(score-choices|rank-items|rank-constraint-message|matrix_list)|\$.*|autoplay|buttontext|no_?app_?error_?string.*|sms_.*|compact_tag|instance::.*)$/;

export const INSTANCE_NAME = 'instanceName';

/** Says what the sheets have beside the questions and their choices, and that is not used. */
export function noteUnusedColumns({ survey, settings, entities }: FormSheets, findings: Findings): void {
  for (const header of survey.headers) {
    if (!header.isKnown && !QUIET_COLUMNS.test(header.column))
      findings.note(header, `XLSForm has no column ${quoted(header.text)} that Fieldstone can use, so it is left out.`);
  }
  const [row] = settings.rows;
  for (const [column, text] of row?.cells ?? []) {
    if (!row || QUIET_SETTINGS.test(column) || /^(no|false)$/i.test(text)) continue;
    const why = column === 'public_key' ? ': records are not encrypted with this key' : '';
    findings.note(row, `The setting ${quoted(column)} is left out${why}.`);
  }
  const saved = survey.rows.filter(({ cells }) => cells.has('save_to'));
  for (const place of [...saved, ...(entities ? [entities] : [])])
    findings.note(
      place,
      'Saving to an entity list of ODK Central is left out. A link field can point at these records.',
    );
}

/** `instance_name` as a title pattern, where it only joins texts and the answers outside repeats. */
export function titlePattern(source: string, keyOf: (name: string) => string | undefined): string | undefined {
  const partOf = (syntax: Syntax): string | undefined => {
    if (syntax.kind === 'literal') return String(syntax.value).includes('${') ? undefined : String(syntax.value);
    if (syntax.kind === 'field') return keyOf(syntax.name) && `\${${keyOf(syntax.name)}}`;
    const parts = syntax.kind === 'call' && syntax.name === 'concat' ? syntax.args.map(partOf) : [undefined];
    return parts.includes(undefined) ? undefined : parts.join('');
  };
  try {
    return partOf(parse(source));
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

/** The rows that ODK adds to every form, where this one has a use for them. */
export function metaBlocks({ survey, settings }: FormSheets, top: Block[]): { blocks: Block[]; title?: string } {
  const [setting] = settings.rows;
  const isTaken = (name: string): boolean => survey.rows.some((row) => cellIn(row, 'name') === name);
  const reader = [...survey.rows, ...settings.rows].find(({ cells, texts }) =>
    [cells, ...texts.values()].some((each) => [...each.values()].some((text) => /[{/]instanceID\b/.test(text))),
  );
  const rows: Row[] = [];
  if (reader && !isTaken('instanceID'))
    rows.push(
      impliedRow(reader, { type: 'hidden', name: 'instanceID', default: "concat('uuid:', uuid())" }, 'Instance ID'),
    );

  const own = (blocks: Block[]): string[] =>
    blocks.flatMap(({ row, bracket, inner }) =>
      bracket ? (bracket.kind === 'group' ? own(inner) : []) : cellIn(row, 'name'),
    );
  const names = own(top);
  const calculation = cellIn(setting, 'instance_name');
  let title = calculation ? titlePattern(calculation, (name) => (names.includes(name) ? name : undefined)) : undefined;
  if (setting && calculation && title === undefined && !isTaken(INSTANCE_NAME)) {
    rows.push(impliedRow(setting, { type: 'hidden', name: INSTANCE_NAME, calculation }, 'Name of the record'));
    title = `\${${INSTANCE_NAME}}`;
  }
  return { blocks: rows.map((row) => ({ row, inner: [] })), title };
}
