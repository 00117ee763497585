import { compileExpression } from '../../../src-shared/expressions/compile';
import { toBoolean, toText } from '../../../src-shared/expressions/convert';
import { answerOf } from '../../../src-shared/fields/values';
import { labelIn } from '../../../src-shared/profile/label';
import { NodeScope } from '../../forms/expression-scope';
import { FormSession } from '../../forms/session';
import { pickWith, randomAnswer } from './random-answers';

export const NOW = Date.UTC(2024, 2, 27, 14, 30);

const element = (name, inner) => `<${name}>${inner}</${name}>`;
const escaped = (text) => String(text).replace(/[<&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const lineOf = (item) => (item.parent ? [...lineOf(item.parent), item] : []);
const columnsXml = (columns) =>
  Object.entries(columns)
    .map(([name, text]) => (/^[a-z_][\w.-]*$/i.test(name) ? element(name, escaped(text)) : ''))
    .join('');
const itemXml = ({ code, value = code, label, attributes }) =>
  element('item', columnsXml({ ...attributes, name: value, itextId: labelIn(label, '') }));

/** The model with nothing hidden, cleared or counted, so that every expression meets every kind of answer. */
export function unruled(model) {
  const rules = ['visibleIf', 'optionFilter', 'trigger', 'rowCount', 'capture'];
  const free = (part) => Object.fromEntries(Object.entries(part).filter(([name]) => !rules.includes(name)));
  const related = new Map();
  return {
    ...model,
    original: model,
    entity: { ...model.entity, sections: model.entity.sections?.map(free) },
    fields: new Map(Array.from(model.fields, ([key, field]) => [key, free(field)])),
    context: { ...model.context, now: () => new Date(NOW) },
    related: (key) => related.get(key) ?? related.set(key, unruled(model.related(key))).get(key),
  };
}

/** One random filling of a form: its answers as XML, and each of its expressions with what our form makes of it. */
export class LogicCases {
  cases = [];
  xml;
  private session;
  private places = [];
  private lists = new Set<string>();

  constructor(
    private form,
    model,
    world,
    private random,
  ) {
    this.session = new FormSession(model, 'record', null, world);
    this.fill(form.root, this.session.root, new Map());
    for (const place of this.places) for (const logic of place.item.logic) this.addCases(place, logic);
    const lists = [...this.lists].map((name) =>
      element(`list.${name}`, element('root', model.context.options(name).options.map(itemXml).join(''))),
    );
    this.xml = element('data', this.xmlOf(form.root, this.session.root) + lists.join(''));
  }

  private slotOf(item, node) {
    const named = [...node.slots.values()].filter(({ field }) => (field.originalName ?? field.key) === item.name);
    return named.find(({ field }) => field.section === item.parent.name) ?? named[0];
  }

  private textOf({ value, field, node }) {
    const text = toText(answerOf(value, field, node.model.context));
    // The tests run in UTC.
    return field.type === 'time' || field.type === 'date_time' ? text && `${text}.000+00:00` : text;
  }

  private xmlOf(group, node) {
    const write = (item) => {
      const slot = (item.key ??= this.slotOf(item, node)?.field.key) && node.slots.get(item.key);
      if (item.kind === 'repeat') return slot.rows.map((row) => element(item.name, this.xmlOf(item, row))).join('');
      return element(
        item.name,
        item.kind === 'group' ? this.xmlOf(item, node) : slot ? escaped(this.textOf(slot)) : '',
      );
    };
    return group.items.map(write).join('');
  }

  private fill(group, node, rows) {
    for (const item of group.items) {
      const slot =
        item.kind === 'group' ? undefined : node.slots.get((item.key ??= this.slotOf(item, node)?.field.key));
      if (item.kind !== 'repeat') this.places.push({ item, node, slot, rows });
      if (item.kind === 'group') this.fill(item, node, rows);
      else if (item.kind === 'repeat') {
        this.session.set(
          slot,
          Array.from({ length: pickWith(this.random)([0, 1, 2, 3]) }, () => ({})),
        );
        slot.rows.forEach((row, index) => {
          const within = new Map([...rows, [item, index]]);
          this.places.push({ item, node, slot, rows: within });
          this.fill(item, row, within);
        });
      } else if (slot && !slot.field.compute) this.session.set(slot, randomAnswer(slot, item, this.form, this.random));
    }
  }

  /** As pyxform does, a name in one of the place's own repeats leads to that same row. */
  private pathOf(item, rows, isPlace = false) {
    const step = (each) =>
      rows.has(each) && (isPlace || each !== item) ? `${each.name}[${rows.get(each) + 1}]` : each.name;
    return `/data/${lineOf(item).map(step).join('/')}`;
  }

  /** Enketo's form engine rewrites `indexed-repeat` and `instance` before its evaluator sees them, and so does this. */
  private xpathOf(source, { item, rows }) {
    const named = (name) => this.form.all.find((each) => each.name === name.trim());
    return source
      .replace(/indexed-repeat\(\s*\$\{(.*?)\}\s*,\s*\$\{(.*?)\}\s*,([^,()]*)\)/g, (_all, name, repeat, place) => {
        const rowsPath = this.pathOf(named(repeat), new Map());
        return `${rowsPath}[position() = ${place}]${this.pathOf(named(name), new Map()).slice(rowsPath.length)}`;
      })
      .replace(/\$\{(.*?)\}/g, (_all, name) => ` ${this.pathOf(named(name), rows)} `)
      .replace(/instance\('(.*?)'\)/g, (_all, name) => this.lists.add(name) && `/data/list.${name}`)
      .replaceAll('jr:itext(', 'string(')
      .replaceAll('current()', this.pathOf(item, rows, true));
  }

  private addCases(place, { column, source }) {
    const { item, node, slot, rows } = place;
    // Neither engine is asked for the constraint of an empty question.
    if (column === 'constraint' && slot?.value === null) return;
    const { fields, entity } = node.model.original;
    const own = slot ? fields.get(slot.field.key) : entity.sections.find(({ key }) => key === item.name);
    const imported = {
      relevant: own?.visibleIf,
      constraint: own?.constraints?.[0].test,
      required: own?.requiredIf,
      read_only: own?.readOnlyIf,
      calculation: own?.compute ?? own?.trigger?.compute ?? own?.defaultFrom,
      repeat_count: own?.rowCount,
      choice_filter: own?.optionFilter,
    }[column];
    const isValue = column === 'calculation' || column === 'repeat_count';
    const scope = new NodeScope(this.session.form.derivations, node, slot && { slot, followed: false });
    const ours = (option = undefined) => {
      if (imported === undefined) return null;
      if (column === 'calculation' && own.compute) return this.textOf(slot);
      scope.option = option;
      const result = (item[column] ??= compileExpression(imported)).evaluate(scope);
      return isValue ? toText(result) : toBoolean(result);
    };
    const add = (option = undefined) => {
      const at = this.pathOf(item, rows, true);
      this.cases.push({
        name: `${item.name}, ${column}`,
        xpath: this.xpathOf(source, place),
        at,
        isValue,
        ours: ours(option),
        option: option && itemXml(option),
      });
    };
    if (column !== 'choice_filter' || !own?.lookup) return add();
    const { options } = node.model.context.options(own.lookup);
    const some = Array.from({ length: 40 }, () => pickWith(this.random)(options));
    for (const option of [...some.filter(ours).slice(0, 2), ...some.slice(0, 3)]) add(option);
  }
}
