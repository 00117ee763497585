import { memo } from '../../../src-shared/memo';
import type { Label } from '../../../src-shared/profile/label';
import type { Lookup, Option } from '../../../src-shared/profile/lookup';
import { humanise, quoted } from '../../../src-shared/text/wording';
import type { Attached } from './attached';
import type { Findings, Place } from './findings';
import { MEDIA } from './headers';
import type { Languages } from './languages';
import { type Choice, optionsOf } from './options';
import { asKey, takeKey } from './outline';
import { cellIn, type Row } from './sheets';

export const ACKNOWLEDGEMENT = 'acknowledge';
const EXTENSION = /\.(csv|xml|geojson)$/i;

/** Which columns of a file are its choices' names and labels. */
export interface FileColumns {
  value: string;
  /** One, or one for each language. */
  label: Label;
}

/** As ODK Collect finds a file's column: in any case, where none is spelled exactly so. */
export function columnNamed(columns: ReadonlySet<string>, name: string): string | undefined {
  return columns.has(name) ? name : [...columns].find((column) => column.toLowerCase() === name.toLowerCase());
}

/** Filters and look-ups can read these of any option, besides its attributes. */
export const OWN_COLUMNS = new Set(['name', 'label', 'code']);

export const attributesOf = memo(({ options }: Lookup) => {
  const rows = options.flatMap(({ attributes = {}, otherAttributes = [] }) => [attributes, ...otherAttributes]);
  return new Set(rows.flatMap(Object.keys));
});

/** The lookups of a form: the lists on its sheets, and the files that it reads. */
export class Lists {
  private readonly rowsByList = new Map<string, Row[]>();
  /** By what they were made from. */
  private readonly lookups = new Map<string, Lookup>();
  private readonly keys: Set<string>;

  constructor(
    rows: Row[],
    private readonly attached: Attached,
    private readonly languages: Languages,
    private readonly findings: Findings,
  ) {
    for (const row of rows) {
      const list = cellIn(row, 'list_name');
      if (!list) findings.note(row, 'The row names no list, and is left out.');
      else if (this.rowsByList.has(list)) this.rowsByList.get(list)?.push(row);
      else this.rowsByList.set(list, [row]);
    }
    this.keys = new Set([...this.rowsByList.keys()].filter((name) => asKey(name) === name));
    for (const [name, choices] of this.rowsByList) {
      const key = this.keys.has(name) && asKey(name) === name ? name : takeKey(asKey(name), this.keys);
      const options = optionsOf(
        choices.flatMap((row) => this.choiceIn(row)),
        findings,
      );
      this.lookups.set(/* English */ `list ${name}`, { key, label: humanise(name) || name, options });
    }
  }

  all(): Lookup[] {
    return [...this.lookups.values()];
  }

  names(): string[] {
    return [...this.rowsByList.keys()];
  }

  rowsOf(list: string): Row[] | undefined {
    return this.rowsByList.get(list);
  }

  onSheet(list: string): Lookup | undefined {
    return this.lookups.get(/* English */ `list ${list}`);
  }

  /** A copy with “Other”, since another question may offer the list without it. */
  withOther(lookup: Lookup): Lookup {
    if (lookup.options.some(({ code }) => code === 'other')) return lookup;
    return this.made(/* English */ `other ${lookup.key}`, `${lookup.key}_or_other`, () => [
      ...lookup.options,
      { code: 'other', label: 'Other' },
    ]);
  }

  acknowledgement(): Lookup {
    return this.made('acknowledge', ACKNOWLEDGEMENT, () => [{ code: 'OK', label: 'OK' }]);
  }

  yesOrNo(name: string): Lookup {
    return this.made('yes or no', name, () => [
      { code: 'yes', label: 'Yes' },
      { code: 'no', label: 'No' },
    ]);
  }

  /** The choices in a file, with any from the sheet that come after them. Undefined if the file is missing. */
  inFile(file: string, columns: FileColumns, place: Place, fixed: Option[] = []): Lookup | undefined {
    const rows = this.attached.rows(file);
    if (!rows) return undefined;
    const headers = new Set(rows.flatMap(({ cells }) => [...cells.keys()]));
    const columnOf = (written: string): string => {
      const column = columnNamed(headers, written);
      if (!column && written !== 'label' && rows.length > 0)
        this.findings.fault(place, `${file} has no column ${quoted(written)}.`);
      return column ?? written;
    };
    const value = columnOf(columns.value);
    const label =
      typeof columns.label === 'string'
        ? columnOf(columns.label)
        : Object.fromEntries(Object.entries(columns.label).map(([tag, column]) => [tag, columnOf(column)]));
    const labelOf = (row: Row, name: string): Label => {
      if (typeof label === 'string') return cellIn(row, label) || (this.languages.inColumns(row, label) ?? name);
      return Object.fromEntries(Object.entries(label).map(([tag, column]) => [tag, cellIn(row, column) || name]));
    };
    const choiceIn = (row: Row): Choice[] => {
      const name = cellIn(row, value);
      if (!name) this.findings.note(row, `The row has nothing under ${quoted(value)}, and is not offered.`);
      const others = [...row.cells].filter(
        ([column]) => !(column === 'name' && value === column) && !(column === 'label' && label === column),
      );
      return name ? [{ place: row, name, label: labelOf(row, name), attributes: Object.fromEntries(others) }] : [];
    };
    return this.made(JSON.stringify([file, value, label, fixed]), file.replace(EXTENSION, ''), () => {
      const options = optionsOf(rows.flatMap(choiceIn), this.findings);
      return [...options, ...fixed.filter(({ code }) => !options.some((option) => option.code === code))];
    });
  }

  /** What `pulldata` or `instance` reads: a list, or else every row of a file. A missing file is an empty lookup. */
  table(name: string, place: Place, fileFirst: boolean): Lookup {
    const stem = name.replace(EXTENSION, '');
    const list = this.onSheet(name);
    if (list && !(fileFirst && this.attached.has(`${stem}.csv`))) return list;
    const rows = this.attached.rows(...['csv', 'xml', 'geojson'].map((extension) => `${stem}.${extension}`));
    if (!rows)
      this.findings.note(
        place,
        `${stem}.csv did not come with the form, so this finds nothing in it. Import the form again with that file.`,
      );
    const isNamed =
      rows?.every(({ cells }) => cells.has('name') && cells.has('label')) &&
      new Set(rows.map((row) => cellIn(row, 'name'))).size === rows.length;
    const asChoices =
      isNamed && this.inFile(rows?.[0]?.sheet ?? `${stem}.csv`, { value: 'name', label: 'label' }, place);
    return (
      asChoices ||
      this.made(/* English */ `table ${stem}`, stem, () =>
        (rows ?? []).map(({ cells }, index) => ({
          code: String(index + 1),
          label: cells.get('label') ?? [...cells.values()][0] ?? String(index + 1),
          // An empty cell must not fall back on the option's own name or label.
          attributes: { name: '', label: '', ...Object.fromEntries(cells) },
        })),
      )
    );
  }

  private made(source: string, name: string, options: () => Option[]): Lookup {
    const lookup = this.lookups.get(source) ?? {
      key: takeKey(asKey(name), this.keys),
      label: humanise(name) || 'List',
      options: options(),
    };
    this.lookups.set(source, lookup);
    return lookup;
  }

  private choiceIn(row: Row): Choice[] {
    const { list_name: _list, name, ...attributes } = Object.fromEntries(row.cells);
    const label = this.languages.text(row, 'label');
    if (!name && label) this.findings.fault(row, 'The choice has a label, and no name.');
    if (MEDIA.some((column) => row.texts.has(column)))
      this.findings.note(row, 'A choice’s picture, sound or video is not shown. One with no label shows its name.');
    return name ? [{ place: row, name, label: label ?? name, attributes }] : [];
  }
}
