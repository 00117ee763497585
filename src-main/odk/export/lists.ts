import { memo } from '../../../src-shared/memo';
import { isActive } from '../../../src-shared/profile/profile';
import type { Option } from '../../../src-shared/profile/lookup';
import type { EntityModel } from '../../profiles/entity-model';
import { type ChoiceNames, NamePool, optionNames, unitNames } from '../names';
import { asMarkdown, type Row } from './texts';

/** pyxform gives these columns of the choices sheet a meaning of its own. */
const OWN_COLUMNS =
  'list_name name value label caption image big-image audio video media sms_option itextId parent'.split(' ');
const YES_NO = '?yes_no';

/** The lists of the choices sheet, each of which is written only if something asks for its name. */
export class Lists {
  private readonly pool = new NamePool([]);
  private readonly names = new Map<string, string>();
  private readonly columnPool = new NamePool(OWN_COLUMNS);
  private readonly columns = new Map<string, string>();
  /** For a lookup's column that holds another list's codes: the names of those. */
  private readonly holding = new Map<string, ChoiceNames>();
  private readonly active = memo(({ options }: { options: readonly Option[] }) => options.filter(isActive));

  constructor(private readonly model: EntityModel) {}

  optionsOf(lookup: string): Option[] {
    return this.active(this.model.context.options(lookup));
  }

  ofLookup(lookup: string): string {
    // A name that ends like a file's would be taken for one.
    return this.named(lookup, lookup.replaceAll('.', '_'));
  }

  ofUnits(level: number): string {
    return this.named(`?${level}`, `units_level${level}`);
  }

  get yesNo(): string {
    return this.named(YES_NO, 'yes_no');
  }

  columnName(column: string): string {
    if (['name', 'code'].includes(column)) return 'name';
    if (['label', 'parent'].includes(column)) return column;
    if (!this.columns.has(column)) this.columns.set(column, this.columnPool.take(column));
    return this.columns.get(column) ?? column;
  }

  noteCodes(lookup: string, column: string, names: ChoiceNames): void {
    this.holding.set(`${lookup}/${column}`, names);
  }

  rows(): Row[] {
    return [...this.names].flatMap(([key, list]) => this.rowsOf(key).map((row) => ({ list_name: list, ...row })));
  }

  private named(key: string, wanted: string): string {
    if (!this.names.has(key)) this.names.set(key, this.pool.take(wanted));
    return this.names.get(key) ?? wanted;
  }

  private rowsOf(key: string): Row[] {
    const { context } = this.model;
    if (key === YES_NO)
      return [
        { name: 'yes', label: 'Yes' },
        { name: 'no', label: 'No' },
      ];
    if (key.startsWith('?')) {
      const names = unitNames(context.units());
      const units = context.units().all.filter(({ active, line }) => active && line.length === Number(key.slice(1)));
      return units.map(({ path, unit }) => ({
        name: names.nameOf(path),
        label: asMarkdown(unit.label),
        parent: names.nameOf(path.replace(/\/?[^/]*$/, '')),
      }));
    }
    const names = optionNames(context.options(key));
    const cell = (column: string, text: string): string => this.holding.get(`${key}/${column}`)?.nameOf(text) ?? text;
    return this.optionsOf(key).flatMap(({ code, value = code, label, parent, attributes = {}, otherAttributes = [] }) =>
      [attributes, ...otherAttributes].map((own) => ({
        name: names.nameOf(value),
        label: asMarkdown(label),
        parent: parent && cell('parent', parent),
        ...Object.fromEntries(
          Object.entries(own).flatMap(([column, text]) =>
            ['name', 'code', 'label'].includes(column) ? [] : [[this.columnName(column), cell(column, String(text))]],
          ),
        ),
      })),
    );
  }
}
