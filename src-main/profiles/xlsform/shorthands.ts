import { counted, quoted } from '../../../src-shared/text/wording';
import { type Block, impliedRow, withCells } from './blocks';
import type { Findings } from './findings';
import { readType } from './question-types';
import { cellIn, type Row } from './sheets';

const COPY_LIMIT = 20_000;
const LOOK_UP = /instance\(\s*['"‘“][^()]*\)\/root\/item(?:\[(?:[^[\]]|\[[^[\]]*\])*\])*\/[\p{L}_][\p{L}\p{N}_-]*/gu;
const GROUP = { opens: true, kind: 'group' } as const;

/** Writes out what a form abbreviates: `or_other`, loops, and KoboToolbox's ratings, rankings and matrices. */
export class Shorthands {
  private copies = 0;

  constructor(
    private readonly choicesIn: (list: string) => Row[] | undefined,
    private readonly findings: Findings,
  ) {}

  expand(blocks: Block[]): Block[] {
    return blocks.flatMap((block): Block[] => {
      const { bracket } = block;
      const [row, ...lookUps] = withoutLookUps(block.row);
      const before = lookUps.map((each) => ({ row: each, inner: [] }));
      if (!bracket) return [...before, { ...block, row }, ...this.other(row)];
      const inner = this.expand(this.rowsOf(block));
      return [...before, { row, bracket: bracket.kind === 'repeat' ? bracket : GROUP, inner }];
    });
  }

  private other(row: Row): Block[] {
    const type = readType(cellIn(row, 'type'));
    const name = cellIn(row, 'name');
    if (!type || !('orOther' in type) || !type.orOther || !name) return [];
    const cells = { type: 'text', name: `${name}_other`, relevant: `selected(../${name}, 'other')` };
    return [{ row: impliedRow(row, cells, 'Specify other.'), inner: [] }];
  }

  private rowsOf(block: Block): Block[] {
    const { row, bracket, inner } = block;
    if (bracket?.kind === 'loop') return this.perChoice(block, bracket.list ?? '', loopCopy);
    if (bracket?.kind === 'kobomatrix') return this.perChoice(block, cellIn(row, 'kobo--matrix_list'), matrixCopy);
    if (bracket?.kind !== 'score' && bracket?.kind !== 'rank') return inner;
    const list = cellIn(row, bracket.kind === 'score' ? 'kobo--score-choices' : 'kobo--rank-items');
    return inner.map((each, index) => {
      const earlier = bracket.kind === 'rank' ? inner.slice(0, index) : [];
      const constraint = earlier.map((before) => `. != ../${cellIn(before.row, 'name')}`).join(' and ');
      const required = cellIn(each.row, 'required') || cellIn(row, 'required');
      const level = withCells(each.row, { type: `select_one ${list}`, required, ...(constraint && { constraint }) });
      const message = cellIn(row, 'kobo--rank-constraint-message') || 'An item can be chosen only once.';
      if (constraint) level.texts = new Map([...level.texts, ['constraint_message', new Map([['', message]])]]);
      return { ...each, row: level };
    });
  }

  /** A group for each choice of a list, each with a copy of the block's rows. */
  private perChoice({ row, inner }: Block, list: string, copy: (row: Row, choice: Row, block: Block) => Row): Block[] {
    const choices = this.choicesIn(list);
    if (!choices) this.findings.fault(row, `There is no list ${quoted(list)} to repeat these rows for.`);
    const copyAll = (blocks: Block[], choice: Row): Block[] =>
      blocks.map((block) => {
        if ((this.copies += 1) > COPY_LIMIT) {
          this.findings.fault(row, `Written out for each choice, the form has over ${counted(COPY_LIMIT, 'row')}.`);
          throw this.findings.refusal();
        }
        return { ...block, row: copy(block.row, choice, { row, inner }), inner: copyAll(block.inner, choice) };
      });
    return (choices ?? []).map((choice) => {
      const name = cellIn(choice, 'name').replace(/^(?![\p{L}_])/u, '_');
      return {
        row: { ...impliedRow(row, { name }), texts: choice.texts },
        bracket: GROUP,
        inner: copyAll(inner, choice),
      };
    });
  }
}

/** A label can quote `instance(…)/root/item[…]/column`. Each such look-up becomes a calculation that it quotes. */
function withoutLookUps(row: Row): [Row, ...Row[]] {
  const names = new Map<string, string>();
  const quote = (source: string): string => {
    const name = names.get(source) ?? `${cellIn(row, 'name') || `row_${row.number}`}_look_up_${names.size + 1}`;
    names.set(source, name);
    return `\${${name}}`;
  };
  const texts = [...row.texts].map(
    ([column, all]) =>
      [column, new Map([...all].map(([language, text]) => [language, text.replace(LOOK_UP, quote)]))] as const,
  );
  return [
    { ...row, texts: new Map(texts) },
    ...[...names].map(([calculation, name]) => impliedRow(row, { type: 'calculate', name, calculation })),
  ];
}

/** A loop's rows say `%(name)s` and `%(label)s` for the choice. */
function loopCopy(row: Row, choice: Row): Row {
  const labels = choice.texts.get('label');
  const fill = (text: string, language: string): string =>
    text
      .replaceAll('%(name)s', () => cellIn(choice, 'name'))
      .replaceAll('%(label)s', () => labels?.get(language) ?? [...(labels?.values() ?? [])][0] ?? '');
  const filled = (texts: Map<string, string>): Map<string, string> =>
    new Map([...texts].map(([name, text]) => [name, fill(text, name)]));
  return { ...row, cells: filled(row.cells), texts: new Map([...row.texts].map(([name, all]) => [name, filled(all)])) };
}

/** KoboToolbox names a matrix's cell after the matrix, the choice and the question. */
function matrixCopy(row: Row, choice: Row, matrix: Block): Row {
  const prefix = `${cellIn(matrix.row, 'name')}_${cellIn(choice, 'name')}_`;
  const own = new Set(matrix.inner.map((block) => cellIn(block.row, 'name')));
  const renamed = [...row.cells].map(([column, text]): [string, string] => [
    column,
    column === 'name'
      ? prefix + text
      : text.replace(/\$\{([^{}]*)\}/g, (all, name: string) => (own.has(name) ? `\${${prefix}${name}}` : all)),
  ]);
  return { ...row, cells: new Map(renamed) };
}
