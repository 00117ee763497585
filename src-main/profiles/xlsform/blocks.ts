import { quoted } from '../../../src-shared/text/wording';
import type { Findings } from './findings';
import { type Bracket, readBracket } from './question-types';
import { cellIn, flagOf, type Row } from './sheets';

const DEPTH_LIMIT = 30;
/** Old forms give their settings as rows of the survey. */
const SETTING_TYPES = /^(set )?form[ _](title|id)$/i;

/** A row of the survey. One that begins a group or the like has the rows up to its end. */
export interface Block {
  row: Row;
  bracket?: Bracket;
  inner: Block[];
}

export function withCells(row: Row, cells: Record<string, string>): Row {
  return { ...row, cells: new Map([...row.cells, ...Object.entries(cells)]) };
}

/** A row that the form implies, at the place of the one that implies it. */
export function impliedRow(
  { sheet, number }: Pick<Row, 'sheet' | 'number'>,
  cells: Record<string, string>,
  label?: string,
): Row {
  const texts = new Map(label ? [['label', new Map([['', label]])]] : []);
  return { sheet, number, cells: new Map(Object.entries(cells)), texts };
}

/** Pairs each `begin` with its `end`. */
export function readBlocks(rows: Row[], findings: Findings): Block[] {
  const top: Block[] = [];
  const open: Block[] = [];
  for (const row of rows) {
    const type = cellIn(row, 'type');
    const bracket = readBracket(type);
    const holder = open.at(-1);
    if (flagOf(cellIn(row, 'disabled'))) findings.note(row, 'The row is disabled, and is left out.');
    else if (SETTING_TYPES.test(type))
      findings.note(row, 'Settings are read from the sheet “settings”, so this row is left out.');
    else if (!type && row.cells.has('name')) findings.fault(row, `${quoted(cellIn(row, 'name'))} has no type.`);
    else if (!type) findings.note(row, 'The row has neither a type nor a name, and is left out as a comment.');
    else if (!bracket || bracket.opens) {
      const block = { row, bracket, inner: [] };
      (holder?.inner ?? top).push(block);
      if (bracket && open.push(block) > DEPTH_LIMIT)
        findings.fault(row, `Groups can nest at most ${DEPTH_LIMIT} deep.`);
    } else if (!holder) findings.fault(row, `${quoted(type)} has nothing to end: no ${bracket.kind} is open here.`);
    else {
      const begun = `${quoted(cellIn(holder.row, 'type'))} in row ${holder.row.number}`;
      if (holder.bracket?.kind !== bracket.kind) findings.fault(row, `${quoted(type)} does not match the ${begun}.`);
      open.pop();
    }
  }
  for (const { row, bracket } of open) {
    const ending = /* English */ `end ${bracket?.kind}`;
    findings.fault(row, `The ${bracket?.kind} ${quoted(cellIn(row, 'name'))} is never ended. Add a row “${ending}”.`);
  }
  findings.refuseIfFaulty();
  return top;
}
