import { read, utils } from '@e965/xlsx';
import { readXlsForm } from '../../profiles/xlsform/read-xlsform';
import { toXlsForm, xlsFormFile } from '../export/xlsform';

const XML_NAME = /^[\p{L}_][\p{L}\p{M}\d_.-]*$/u;
const TYPES =
  /^(?:text|integer|decimal|range|date|time|dateTime|note|calculate|hidden|acknowledge|geopoint|geotrace|geoshape|image|file|start|end|today|username|deviceid|start-geopoint|(?:begin|end)_(?:group|repeat)|(?:select_one|select_multiple|rank) \S+)$/;
const UNSEEN = /^(?:calculate|hidden|start.*|end|today|username|deviceid|begin_group)$/;
const EXPRESSIONS = ['relevant', 'constraint', 'calculation', 'required', 'read_only', 'choice_filter', 'repeat_count'];
/** Those that ODK Collect's engine has. */
const FUNCTIONS =
  `if coalesce indexed-repeat true false boolean number int round string date date-time decimal-date-time
  decimal-time not boolean-from-string format-date format-date-time abs acos asin atan atan2 cos exp exp10 log log10 pi
  sin sqrt tan selected count-selected selected-at position count count-non-empty sum max min today now concat join substr
  substring-before substring-after translate contains starts-with ends-with string-length normalize-space checklist
  weighted-checklist regex random once uuid pow enclosed-area area distance digest randomize base64-decode current
  instance jr:choice-name jr:itext and or div mod`.split(/\s+/);

/** The reasons for which pyxform, or the validator after it, would refuse a workbook. It follows their source. */
export function refusalsOf({ survey, choices = [], settings: [settings] }) {
  const faults: string[] = [];
  const names = survey.flatMap(({ name }) => name ?? []);
  const open: { kind: string; size: number }[] = [];
  for (const row of survey) {
    const fault = (why) => faults.push(`${row.name}: ${why}`);
    const [, side, kind] = /^(begin|end)_(\w+)$/.exec(row.type) ?? [];
    if (!TYPES.test(row.type)) fault('unknown type');
    if (side === 'end') {
      const closed = open.pop();
      if (closed?.kind !== kind || closed?.size === 0) fault('unmatched or empty');
      continue;
    }
    for (const around of open) around.size += 1;
    if (side) open.push({ kind, size: 0 });
    if (!XML_NAME.test(row.name ?? '') || /^(?:data|meta|instanceID)$/i.test(row.name)) fault('bad name');
    if (names.filter((name) => name.toLowerCase() === row.name.toLowerCase()).length > 1) fault('repeated name');
    if (row.type === 'calculate' && !row.calculation) fault('missing calculation');
    if (!UNSEEN.test(row.type) && !Object.keys(row).some((column) => column.startsWith('label'))) fault('no label');
    const list = row.type.split(' ')[1];
    if (list && !list.startsWith('${') && !choices.some(({ list_name }) => list_name === list)) fault('no such list');
    for (const [, name] of Object.values(row)
      .join(' ')
      .matchAll(/\$\{(?:last-saved#)?(.*?)\}/g))
      if (!names.includes(name)) fault(`no ${name}`);
    const logic = EXPRESSIONS.map((column) => row[column] ?? '').join(' ');
    for (const [, name] of logic.matchAll(/instance\('(.*?)'\)/g))
      if (!choices.some(({ list_name }) => list_name === name)) fault(`no list ${name}`);
    for (const [, name] of logic.replace(/'[^']*'|"[^"]*"/g, '').matchAll(/([a-z][\w:-]*)\(/g))
      if (!FUNCTIONS.includes(name)) fault(`no function ${name}`);
  }
  if (open.length > 0) faults.push('unclosed');
  for (const row of choices) {
    if (!/^\S+$/.test(row.name ?? '') || !/^[^\s.]+$/.test(row.list_name)) faults.push(`choice ${row.name}`);
    for (const column of Object.keys(row))
      if (!XML_NAME.test(column.replace(/^label::.*/, 'label'))) faults.push(`column ${column}`);
  }
  const hasTwins = new Set(choices.map(({ list_name, name }) => `${list_name} ${name}`)).size < choices.length;
  if (hasTwins && settings.allow_choice_duplicates !== 'yes') faults.push('repeated choices');
  return faults;
}

/** Exports an entity, and reads the workbook back: as rows by sheet, and as our importer does. */
export async function exported(workspace, model) {
  await workspace.extensions.ready();
  const form = toXlsForm(workspace, model);
  const bytes = Buffer.concat((await Array.fromAsync(xlsFormFile(form))).map((chunk) => Buffer.from(chunk)));
  const book = read(bytes);
  const sheets = Object.fromEntries(book.SheetNames.map((name) => [name, utils.sheet_to_json(book.Sheets[name])]));
  return {
    bytes,
    sheets,
    rows: Object.fromEntries(sheets.survey.map(({ name, ...row }) => [name, row])),
    notes: form.notes.map(({ place, message }) => `${place}: ${message}`),
    readBack: () => readXlsForm(bytes, 'form.xlsx'),
  };
}
