import { type Field, typeOf } from '../../../src-shared/fields/catalogue';
import { labelIn } from '../../../src-shared/profile/label';
import { isActive } from '../../../src-shared/profile/profile';
import type { Chunks } from '../../files/write-whole';
import { entityLabel, type EntityModel } from '../../profiles/entity-model';
import type { Workspace } from '../../workspace/workspace';
import { type Column, type Layout, layoutOf } from '../columns';
import { holdsSeveral, namerOf } from '../readable-names';
import { columnLetters, TEXT_CELLS } from './cells';
import { fieldColumn, idColumns } from './records';
import type { Sheet, SheetColumn } from './sheet';
import { boundsOf, type Restriction, validationXml } from './validation';
import { sheetNamer, sheetReference, workbookOf } from './workbook';

/** Past this, a dropdown of records is no help, and costs a search for each. */
const LINKS_LISTED = 5000;
const ONLY_IN_THE_FORM = new Set(['photo', 'file', 'documents', 'signature', 'comments', 'keys']);

function canBeTyped(field: Field): boolean {
  if (ONLY_IN_THE_FORM.has(field.type) || field.compute || (field.mode ?? 'editable') !== 'editable') return false;
  return field.type !== 'code' || field.editable === true;
}

const prompting = (column: SheetColumn, prompt: string, restriction?: Restriction): SheetColumn =>
  prompt || restriction
    ? { ...column, validation: (cells) => validationXml(cells, column.header, prompt, restriction) }
    : column;

/** A blank workbook to fill in and import. */
class Template {
  private readonly named = sheetNamer();
  /** The dropdowns' items, by their JSON text. A list within the rule itself could hold only 255 characters. */
  private readonly lists = new Map<string, { header: string; items: string[]; letters: string }>();
  private readonly listsName = this.named('Dropdown lists');

  constructor(
    private readonly workspace: Workspace,
    private readonly labels: boolean,
  ) {}

  sheetsOf({ model, columns }: Layout): Sheet[] {
    const typed = columns.filter(({ field }) => canBeTyped(field));
    const children = typed.flatMap(({ rows }) => rows ?? []);
    const holder = model.holder();
    const prompts = [
      children.length > 0
        ? 'Type any reference of your own, such as 1, and repeat it in the rows on the other sheets that belong to this one.'
        : 'Leave it empty for a new record.',
      holder ? `The id that you gave the row on the ${entityLabel(holder)} sheet.` : '',
    ];
    const own: Sheet = {
      name: this.named(entityLabel(model)),
      columns: [
        ...idColumns(model).map((column, index) => prompting({ ...column, required: index > 0 }, prompts[index] ?? '')),
        ...typed.filter(({ rows }) => !rows).map((column) => this.columnOf(model, column)),
      ],
      rows: () => [],
    };
    return [own, ...children.flatMap((rows) => this.sheetsOf(rows))];
  }

  /** The hidden sheet that the dropdowns read, if there are any. */
  listSheets(): Sheet[] {
    const lists = [...this.lists.values()];
    const length = Math.max(0, ...lists.map(({ items }) => items.length));
    const sheet: Sheet = {
      name: this.listsName,
      hidden: true,
      columns: lists.map(({ header }) => ({ header, type: TEXT_CELLS, width: 24 })),
      rows: () => Array.from({ length }, (_row, index) => lists.map(({ items }) => items[index] ?? '')),
    };
    return length > 0 ? [sheet] : [];
  }

  private columnOf(model: EntityModel, column: Column): SheetColumn {
    const { field } = column;
    const required = field.required === true && field.type !== 'code';
    const prompt = [
      required && !field.visibleIf && !field.subtypes && 'Required.',
      (holdsSeveral(field) || field.type === 'tags') && 'For several, type them with semicolons between.',
      field.type === 'duration' && 'In minutes.',
      field.type === 'date_range' && 'Such as 2020-01-01/2024-12-31.',
      field.type === 'code' && 'Leave it empty to have one generated.',
      labelIn(field.hint, model.context.language),
    ];
    const restriction = this.dropdownOf(model, column) ?? boundsOf(field);
    return prompting({ ...fieldColumn(column), required }, prompt.filter(Boolean).join(' '), restriction);
  }

  private dropdownOf(model: EntityModel, { field, header }: Column): Restriction | undefined {
    const items = this.itemsOf(model, field);
    if (items.length === 0) return undefined;
    const identity = JSON.stringify(items);
    const list = this.lists.get(identity) ?? { header, items, letters: columnLetters(this.lists.size) };
    this.lists.set(identity, list);
    // More records may be there to link to by the time that the file is imported.
    const isClosed = !holdsSeveral(field) && !['link', 'combobox', 'tags'].includes(field.type);
    return {
      type: 'list',
      formulas: [`${sheetReference(this.listsName)}!$${list.letters}$2:$${list.letters}$${items.length + 1}`],
      refusal: isClosed ? 'Choose from the list.' : undefined,
    };
  }

  private itemsOf(model: EntityModel, field: Field): string[] {
    const { database, list, users } = this.workspace;
    const { context } = model;
    const { choices } = typeOf(field);
    const optionsOf = (lookup: string): { code: string; label: string }[] =>
      context
        .options(lookup)
        .options.filter(isActive)
        .map(({ code, label }) => ({ code, label: labelIn(label, context.language) }));
    const nameOf = namerOf(database, model, field);
    const worded = (codes: string[]): string[] => (this.labels ? codes.map(nameOf) : codes);
    if (choices) return worded(optionsOf(choices.lookup(field)).map(({ code }) => code));
    switch (field.type) {
      case 'yes_no':
        return ['Yes', 'No'];
      case 'combobox':
      case 'tags':
        return [
          ...(field.suggestions ?? []),
          ...(field.lookup ? optionsOf(field.lookup) : []).map(({ label }) => label),
        ];
      case 'admin_unit':
        return worded(
          context
            .units()
            .all.flatMap(({ path, line, active }) =>
              active && line.length === (field.level ?? line.length) ? path : [],
            ),
        );
      case 'user':
        return users.all().map(({ id }) => nameOf(id));
      case 'link': {
        const target = model.related(field.entity);
        if (!target || list.count(target, {}) > LINKS_LISTED) return [];
        return list
          .ids(target, {})
          .map(nameOf)
          .toSorted(new Intl.Collator(context.language, { numeric: true }).compare);
      }
      default:
        return [];
    }
  }
}

export function templateOf(workspace: Workspace, model: EntityModel, { labels = false }): Chunks {
  const template = new Template(workspace, labels);
  let root = model;
  // Child records are imported with their parents.
  for (let holder = root.holder(); holder; holder = root.holder()) root = holder;
  const sheets = template.sheetsOf(layoutOf(workspace.database, root, { labels }));
  return workbookOf([...sheets, ...template.listSheets()]);
}
