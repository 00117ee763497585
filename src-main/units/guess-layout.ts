import type { LevelsLayout, ParentsLayout, UnitLayout } from '../../src-shared/operations/units';
import { fold } from '../../src-shared/text/fold';
import { humanise } from '../../src-shared/text/wording';
import type { TextTable } from '../tables/text-table';

// `id` needs a word of its own, or `Grid` would be the code of `Gr`.
const CODE_WORD = /p?code$|^code|codigo|\b(?:id|cod|cd|no)\b/;
const NAME_WORD = /name$|^name|\b(?:nom|nome|nombre|label|en|fr|es|pt)\b/;
const PARENT_WORD = /parent|\b(?:padre|pai)\b/;

interface Column {
  index: number;
  words: string;
  /** The header without its word for name or code: `ward` for both `Ward name` and `WARDCODE`. */
  stem: string;
  isCode: boolean;
  values: string[];
}

function describe({ columns, rows }: TextTable): Column[] {
  return columns.map((header, index) => {
    const words = fold(header.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
      .replace(/[^\p{L}\p{N}]+/gu, ' ')
      .trim();
    const isCode = CODE_WORD.test(words);
    const stem = words.replace(isCode ? CODE_WORD : NAME_WORD, '').replaceAll(' ', '');
    return { index, words, stem, isCode, values: rows.flatMap(({ cells }) => cells[index] || []) };
  });
}

function guessParents(columns: Column[]): ParentsLayout | undefined {
  const parents = columns.filter(({ words }) => PARENT_WORD.test(words));
  const parent = parents.find(({ isCode }) => isCode) ?? parents[0];
  const others = columns.filter((column) => !parents.includes(column));
  // With both `id` and `code`, the one meant is the one whose values the parent column holds.
  const named = new Set(parent?.values);
  const codes = others.filter(({ isCode }) => isCode);
  const code = codes.find(({ values }) => values.some((value) => named.has(value))) ?? codes[0];
  const names = others.filter(({ isCode }) => !isCode);
  const name = names.find(({ words }) => NAME_WORD.test(words)) ?? names[0];
  return parent && code && name && { kind: 'parents', code: code.index, name: name.index, parent: parent.index };
}

function guessLevels(columns: Column[], rowCount: number): LevelsLayout {
  const names = columns.filter(({ isCode, values }) => !isCode && values.length > 0);
  const codes = new Map<Column, Column>();
  for (const code of columns.filter(({ isCode }) => isCode)) {
    const free = names.filter((name) => !codes.has(name));
    // A column called only `Code` goes with its neighbour, on the side where it is in the first pair.
    const sides = columns[0]?.isCode ? [1, -1] : [-1, 1];
    const beside =
      code.stem === '' ? sides.flatMap((side) => free.filter(({ index }) => index === code.index + side)) : [];
    const name = free.find(({ stem }) => stem === code.stem) ?? beside[0];
    if (name) codes.set(name, code);
  }
  const chosen = names.filter((name) =>
    codes.size > 0 ? codes.has(name) : name.values.some((value) => /\p{L}/u.test(value)),
  );
  const [first, last] = [chosen[0]?.values, chosen.at(-1)?.values];
  // Many published lists run from the smallest unit up to the country.
  const upwards = last?.length === rowCount && new Set(first).size > new Set(last).size;
  const levels = (upwards ? chosen.toReversed() : chosen).map((name) => ({
    name: name.index,
    code: codes.get(name)?.index ?? null,
  }));
  return { kind: 'levels', levels: levels.length > 0 ? levels : [{ name: 0, code: null }], fillDown: false };
}

export function guessLayout(table: TextTable): UnitLayout {
  const columns = describe(table);
  return guessParents(columns) ?? guessLevels(columns, table.rows.length);
}

/** `WARD_NAME` gives `Ward`. A header that is only `Name` gives nothing. */
export function levelNameFrom(header: string): string {
  const bare = header.replace(/[\s_-]*name$/i, '');
  return humanise(bare === bare.toUpperCase() ? bare.toLowerCase() : bare);
}
