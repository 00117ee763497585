import { parse } from 'csv-parse/browser/esm/sync';
import { FieldstoneError, messageOf } from '../errors';
import { textsOf } from '../profile/label';
import type { Option } from '../profile/lookup';
import { fold } from '../text/fold';
import { quoted } from '../text/wording';
import { withText } from './edits';

const HEADINGS: Record<string, string> = { code: 'code', name: 'code', label: 'label', parent: 'parent' };

function rowsOf(text: string): { cells: string[]; number: number }[] {
  try {
    const rows: string[][] = parse(text.replace(/\r\n?/g, '\n'), {
      delimiter: '\t',
      relax_column_count: true,
      relax_quotes: true,
    });
    return rows
      .map((cells, index) => ({ cells: cells.map((cell) => cell.normalize('NFC').trim()), number: index + 1 }))
      .filter(({ cells }) => cells.some(Boolean));
  } catch (error) {
    throw new FieldstoneError('bad_input', `These rows cannot be read: ${messageOf(error)}`);
  }
}

function codesByLabel(options: Option[]): Map<string, string> {
  return new Map(options.flatMap(({ code, label }) => textsOf(label).map((text) => [fold(text), code] as const)));
}

/**
 * Lays rows copied from a spreadsheet over a lookup's options. One column is labels, and more are code, label and
 * parent. A heading row with `label` in it names the columns instead, and any other column is then an attribute.
 */
export function withPastedOptions(
  options: Option[],
  text: string,
  language: string,
  languages: string[],
  parents: Option[] = [],
): Option[] {
  const rows = rowsOf(text);
  const first = rows[0]?.cells ?? [];
  const hasHeadings = first.some((cell) => fold(cell) === 'label');
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.findLastIndex(Boolean) + 1), 0);
  const columns = hasHeadings
    ? first.map((cell) => (Object.hasOwn(HEADINGS, fold(cell)) && HEADINGS[fold(cell)]) || cell)
    : width > 1
      ? ['code', 'label', 'parent']
      : ['label'];
  if (width > columns.length)
    throw new FieldstoneError(
      'bad_input',
      'There are more columns than names for them. Start with a row of headings, one of them “label”.',
    );

  const result = new Map(options.map((option) => [option.code, option]));
  const byLabel = codesByLabel(options);
  const parentCodes = new Set(parents.map(({ code }) => code));
  const parentsByLabel = codesByLabel(parents);
  const seen = new Map<string, { number: number; label: string }>();
  for (const { cells, number } of rows.slice(hasHeadings ? 1 : 0)) {
    const {
      code: given,
      label,
      parent,
      ...attributes
    } = Object.fromEntries(columns.flatMap((name, index) => (name && cells[index] ? [[name, cells[index]]] : [])));
    if (!label) throw new FieldstoneError('bad_input', `Row ${number} has no label.`);
    const code = given ?? byLabel.get(fold(label)) ?? label;
    const earlier = seen.get(code);
    if (earlier && earlier.label !== label)
      throw new FieldstoneError(
        'bad_input',
        `Rows ${earlier.number} and ${number} both have the code ${quoted(code)}.`,
      );
    seen.set(code, { number, label });
    const old = result.get(code);
    result.set(code, {
      ...old,
      code,
      label: withText(old?.label, language, label, languages) ?? label,
      ...(parent && { parent: parentCodes.has(parent) ? parent : (parentsByLabel.get(fold(parent)) ?? parent) }),
      ...(Object.keys(attributes).length > 0 && { attributes: { ...old?.attributes, ...attributes } }),
    });
  }
  return [...result.values()];
}
