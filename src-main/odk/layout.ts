import { ADDRESS_LINES } from '../../src-shared/fields/address';
import type { Field } from '../../src-shared/fields/catalogue';
import { memo } from '../../src-shared/memo';
import { type Label, labelIn } from '../../src-shared/profile/label';
import { type Section, sectionsAround } from '../../src-shared/profile/profile';
import { humanise } from '../../src-shared/text/wording';
import { type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import { NamePool } from './names';

/** A form's own elements, and the columns by which the servers tie their tables together. */
const RESERVED = ['data', 'meta', 'instanceID', 'instanceName', 'KEY', 'PARENT_KEY', '_uuid', '_index', '_id'];

export interface Question {
  kind: 'question';
  name: string;
  label: Label;
  field: Field;
  /** Where a phone needs several questions for the field: a unit's level, a range's end, an address's line. */
  part?: string;
}

export interface Group {
  kind: 'group';
  name: string;
  section: Section;
  items: Item[];
}

export interface Repeat {
  kind: 'repeat';
  name: string;
  field: Field;
  model: EntityModel;
  items: Item[];
}

export type Item = Question | Group | Repeat;

const withWord = (label: Label, word: Label): Label =>
  typeof label === 'string'
    ? `${label}: ${labelIn(word, '')}`
    : Object.fromEntries(Object.entries(label).map(([tag, text]) => [tag, `${text}: ${labelIn(word, tag)}`]));

/** A phone has no place for a unit beside the box. */
function labelWithUnit(field: Field): Label {
  const unit =
    field.type === 'currency'
      ? field.currency
      : field.type === 'percent'
        ? '%'
        : field.type === 'duration' && 'minutes';
  const add = (text: string): string => (!unit || text.includes(unit) ? text : `${text} (${unit})`);
  const { label } = field;
  return typeof label === 'string'
    ? add(label)
    : Object.fromEntries(Object.entries(label).map(([tag, text]) => [tag, add(text)]));
}

/** The questions of one field, each with the word that tells it from the others. Null is the field as a whole. */
function partsOf(field: Field, { profile, context }: EntityModel): ([part: string, word: Label] | null)[] {
  const named = (...parts: string[]): [string, Label][] => parts.map((part) => [part, humanise(part)]);
  if (field.compute || field.mode === 'hidden') return [null];
  if (field.type === 'date_range') return named('start', 'end');
  if (field.type === 'address') return named(...ADDRESS_LINES, ...(field.coordinates ? ['position'] : []));
  if (field.type === 'documents' && context.options(field.lookup).options.length > 0) return [null, ...named('type')];
  if (field.type !== 'admin_unit') return [null];
  const deepest = context.units().all.reduce((most, { line, active }) => Math.max(most, active ? line.length : 0), 0);
  const above = field.level === undefined ? deepest : Math.min(field.level, deepest) - 1;
  const levels = Array.from({ length: Math.max(above, 0) }, (_, index): [string, Label] => [
    `level${index + 1}`,
    profile.adminUnits?.levels?.[index] ?? `Level ${index + 1}`,
  ]);
  return [...levels, null];
}

/** An entity as the questions, groups and repeats of a phone's form, each under a name of its own. */
export class FormLayout {
  readonly items: Item[];
  /** The entity, and those of its rows at any depth. */
  readonly models: EntityModel[];
  private readonly pool = new NamePool(RESERVED);
  private readonly names = new Map<string, string>();
  private readonly paths = new Map<string, string[]>();
  private readonly byEntity = new Map<string, Item[]>();

  constructor(readonly root: EntityModel) {
    const within = (model: EntityModel): EntityModel[] => [
      model,
      ...rowFieldsOf(model).flatMap(([, rows]) => within(rows)),
    ];
    this.models = within(root);
    // Fields choose first, since their names come back as columns.
    for (const { entity, fields } of this.models)
      for (const { key, type } of fields.values())
        if (type !== 'keys') this.names.set(`${entity.key}/${key}`, this.pool.take(key));
    this.items = this.arrange(root);
    for (const model of this.models)
      for (const { item, groups } of this.placed(model))
        if (!('part' in item))
          this.paths.set(
            `${model.entity.key}/${item.field.key}`,
            [...groups, item].map(({ name }) => name),
          );
  }

  nameOf(entity: string, key: string): string | undefined {
    return this.names.get(`${entity}/${key}`);
  }

  /** Undefined where a phone has the field only in parts. */
  wholeName(entity: string, key: string): string | undefined {
    return this.paths.get(`${entity}/${key}`)?.at(-1);
  }

  /** The names of the groups around a field, and its own. */
  pathTo(entity: string, key: string): string[] | undefined {
    return this.paths.get(`${entity}/${key}`);
  }

  hasName(name: string): boolean {
    return [...this.names.values()].some((each) => each.toLowerCase() === name.toLowerCase());
  }

  /** A name for a row that stands for no field. */
  spareName(wanted: string): string {
    return this.pool.take(wanted);
  }

  /** One entity's questions and repeats in order, each with the groups around it. */
  placed({ entity }: EntityModel): { item: Question | Repeat; groups: Group[] }[] {
    const walk = (items: Item[], groups: Group[]): ReturnType<FormLayout['placed']> =>
      items.flatMap((item) => (item.kind === 'group' ? walk(item.items, [...groups, item]) : [{ item, groups }]));
    return walk(this.byEntity.get(entity.key) ?? [], []);
  }

  private arrange(model: EntityModel): Item[] {
    const items: Item[] = [];
    const groups = new Map<Section, Group>();
    for (const field of model.fields.values()) {
      const name = this.nameOf(model.entity.key, field.key);
      if (name === undefined) continue;
      let home = items;
      for (const section of sectionsAround(model.entity, field.section)) {
        let group = groups.get(section);
        if (!group) {
          groups.set(section, (group = { kind: 'group', name: this.pool.take(section.key), section, items: [] }));
          home.push(group);
        }
        home = group.items;
      }
      home.push(...this.itemsOf(field, name, model));
    }
    this.byEntity.set(model.entity.key, items);
    return items;
  }

  private itemsOf(field: Field, name: string, model: EntityModel): Item[] {
    if (field.type === 'children') {
      const rows = model.related(field.entity);
      return rows ? [{ kind: 'repeat', name, field, model: rows, items: this.arrange(rows) }] : [];
    }
    return partsOf(field, model).map((each): Question => {
      if (!each) return { kind: 'question', name, label: labelWithUnit(field), field };
      const [part, word] = each;
      return {
        kind: 'question',
        name: this.pool.take(`${name}_${part}`),
        label: withWord(field.label, word),
        field,
        part,
      };
    });
  }
}

export const layoutOf = memo((root: EntityModel) => new FormLayout(root));
