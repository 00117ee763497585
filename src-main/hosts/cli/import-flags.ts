import { type Command, InvalidArgumentError, Option } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import { ALL_COLUMNS, type DateOrder, type ImportOptions, type Question } from '../../../src-shared/operations/imports';

export interface ImportFlags extends ImportOptions {
  layer?: string;
  crs?: number;
  decimal?: ImportOptions['decimalMark'];
  dryRun?: boolean;
  force?: boolean;
  rejects?: string;
  mapping?: string;
  saveMapping?: string;
  create?: boolean;
}

/** A header can hold an equals sign, and a field's key cannot. */
function halves(text: string): [column: string | undefined, value: string] {
  const at = text.lastIndexOf('=');
  return [at < 0 ? undefined : text.slice(0, at), text.slice(at + 1).trim()];
}

function readMap(text: string, earlier: ImportOptions['map'] = {}): ImportOptions['map'] {
  const [column, field] = halves(text);
  if (!column) throw new InvalidArgumentError('Give it as COLUMN=FIELD, or as COLUMN= to leave the column out.');
  return { ...earlier, [column]: field || null };
}

const byColumn =
  <T extends string>(words: Record<string, T>) =>
  (text: string, earlier: Record<string, T> = {}): Record<string, T> => {
    const [column = ALL_COLUMNS, word] = halves(text);
    const value = new Map(Object.entries(words)).get(word.toLowerCase());
    if (value === undefined) throw new InvalidArgumentError(`Give ${Object.keys(words).slice(0, 2).join(' or ')}.`);
    return { ...earlier, [column]: value };
  };

const wholeNumber =
  (pattern: RegExp, advice: string) =>
  (text: string): number => {
    if (!pattern.test(text)) throw new InvalidArgumentError(advice);
    return Number(text.replace(/\D/g, ''));
  };

export function addImportFlags(command: Command): Command {
  return command
    .option('--dry-run', 'say what would happen, and write nothing')
    .option('--skip-invalid', 'write the good rows, and put the others in a rejects file')
    .option('--rejects <file>', 'where the rejected rows go (default: beside the file)')
    .option(
      '--map <column=field>',
      'give a column to a field, or with no field leave it out; repeat as needed',
      readMap,
    )
    .option('--match <field>', 'update the record that has the same value in this field')
    .option('--again', 'create records even if this file has been imported before')
    .addOption(new Option('--force').hideHelp())
    .option('--sheet <name>', "a workbook's sheet")
    .option('--layer <name>', "a geographic file's layer")
    .option('--range <cells>', 'the cells that the table takes up, such as B9:F19')
    .option('--date-order <[column=]order>', 'dmy or mdy', byColumn<DateOrder>({ dmy: 'dmy', mdy: 'mdy' }))
    .option('--decimal <[column=]mark>', 'point or comma', byColumn({ point: '.', comma: ',', '.': '.', ',': ',' }))
    .option(
      '--years-from <year>',
      'the first year that two digits can mean',
      wholeNumber(/^[1-9]\d{3}$/, 'Give a year, such as 1930.'),
    )
    .option('--encoding <name>', 'the code page of a file that is not Unicode, such as windows-1251')
    .option(
      '--crs <epsg>',
      "the EPSG code of the file's coordinates",
      wholeNumber(/^(?:epsg:)?\d+$/i, 'Give an EPSG code, such as 4326.'),
    )
    .option('--repair', 'mend shapes that are not valid')
    .option('--mapping <name>', 'use a saved mapping')
    .option('--save-mapping <name>', "save this import's mapping")
    .option('--create', "first create the entity, and if need be the profile, from the file's columns");
}

/** Flags win over a saved mapping. */
export function optionsOf(flags: ImportFlags, saved: ImportOptions = {}): ImportOptions {
  const {
    map,
    match,
    dateOrder,
    decimal,
    yearsFrom,
    encoding,
    crs,
    sheet,
    layer,
    range,
    repair,
    skipInvalid,
    again,
    force,
  } = flags;
  const given = {
    map,
    match,
    dateOrder,
    decimalMark: decimal,
    yearsFrom,
    encoding,
    srid: crs,
    sheet: sheet ?? layer,
    range,
    repair,
    skipInvalid,
    again: again ?? force,
  };
  return { ...saved, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

function adviceFor({ setting, column = '', choices, message }: Question): string {
  const values = choices.map(({ value }) => value);
  const advice: Record<Question['setting'], string> = {
    sheet: `Choose one with ${/several layers/.test(message) ? '--layer' : '--sheet'}: ${values.join(', ')}.`,
    range: 'For that, add --range, as in --range B9:F19.',
    encoding: `Add --encoding with the one that reads right: ${choices.map(({ value, label }) => `${value} gives ${label}`).join('; ')}.`,
    dateOrder: 'Add --date-order dmy if the day comes first, or --date-order mdy if the month does.',
    decimalMark: 'Add --decimal point or --decimal comma.',
    srid: 'Add --crs with its EPSG code, such as --crs 4326.',
    map: `Add --map "${column}=FIELD"${values.length > 0 ? ` with one of ${values.join(', ')}` : ''}, or --map "${column}=" to leave it out.`,
  };
  return advice[setting];
}

/** A terminal cannot ask, so it names the flag that answers. */
export function refusalOf(questions: Question[]): FieldstoneError {
  return new FieldstoneError(
    'bad_file',
    `${questions.map((question) => `${question.message} ${adviceFor(question)}`).join('\n')}\nNothing was imported.`,
  );
}
