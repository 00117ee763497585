import type { Path, Syntax } from '../../../src-shared/expressions/syntax';
import type { Field } from '../../../src-shared/fields/catalogue';
import { quoted } from '../../../src-shared/text/wording';
import type { EntityModel } from '../../profiles/entity-model';
import { Inexpressible } from './gaps';
import type { Translator } from './translate';
import { atom, call, within, type XPath } from './xpath';

/** A path has reached the rows of a lookup, or a field of child records: their repeat, or one of its questions. */
export type Tested = { kind: 'list'; lookup: string } | { kind: 'rows'; field: Field; entity: string };

const isWithin = (model: EntityModel | undefined, entity: string): boolean =>
  model !== undefined && (model.entity.key === entity || isWithin(model.holder(), entity));

const rowsEntity = ({ field, entity }: Extract<Tested, { kind: 'rows' }>): string =>
  field.type === 'children' ? field.entity : entity;

/** The way from where a path is to a field of the same rows. A phone's paths lead through groups, and ours do not. */
function wayTo(name: string, from: Extract<Tested, { kind: 'rows' }>, at: Translator): string[] | undefined {
  const { layout } = at.form;
  at.resolve(name);
  const down = layout.pathTo(rowsEntity(from), name);
  const up = from.field.type === 'children' ? [] : (layout.pathTo(from.entity, from.field.key) ?? []);
  return down && [...up.map(() => '..'), ...down];
}

function column(name: string, at: Translator): string {
  if (name === 'label' && at.form.isTranslated)
    throw new Inexpressible('A phone cannot filter by a label that is translated.');
  return name === 'itextId' ? name : at.form.lists.columnName(name);
}

function follow({ start, steps }: Path, at: Translator): XPath {
  const [list] = start.kind === 'call' && start.name === 'instance' ? start.args : [];
  let tested: Tested;
  let text: string;
  if (list?.kind === 'literal') {
    tested = { kind: 'list', lookup: String(list.value) };
    text = `instance('${at.form.lists.ofLookup(tested.lookup)}')/root/item`;
  } else if (start.kind === 'field' || start.kind === 'name') {
    const { field, entity } = at.resolve(start.name);
    tested = { kind: 'rows', field, entity: entity.key };
    text = start.kind === 'field' && !start.inRow ? at.reference(start.name).text : within(at.raw(start));
  } else throw new Inexpressible('A phone can follow a path only from a question or a list.');

  for (const step of list ? steps.slice(2) : steps) {
    if (step.kind === 'predicate') {
      const inner = at.testing(tested);
      text += `[${(step.test.kind === 'field' && !step.test.inRow ? inner.raw(step.test) : inner.test(step.test)).text}]`;
    } else if (tested.kind === 'list') {
      // Where labels are translated, a list holds only their ids.
      if (step.name === 'label' || step.name === 'itextId')
        return at.form.isTranslated ? call('jr:itext', atom(`${text}/itextId`)) : atom(`${text}/label`);
      text += `/${column(step.name, at)}`;
    } else {
      const way = wayTo(step.name, tested, at);
      if (!way) throw new Inexpressible(`A phone cannot find ${quoted(step.name)} in those rows.`);
      text += `/${way.join('/')}`;
      tested = { kind: 'rows', field: at.resolve(step.name).field, entity: rowsEntity(tested) };
    }
  }
  return atom(text);
}

export function translatePath(
  syntax: Extract<Syntax, { kind: 'path' | 'field' | 'name' | 'parent' }>,
  at: Translator,
): XPath {
  const { tested, depth, model } = at.site;
  if (syntax.kind === 'path') return follow(syntax, at);
  if (syntax.kind === 'parent') {
    const isOfRow = syntax.inRow && tested?.kind === 'rows';
    const levels = isOfRow ? (at.form.layout.pathTo(tested.entity, tested.field.key)?.length ?? 1) : depth + 1;
    return atom(
      [...(tested && !isOfRow ? ['current()'] : []), ...Array.from({ length: levels }, () => '..')].join('/'),
    );
  }
  if (syntax.kind === 'name' && tested?.kind !== 'rows') return atom(column(syntax.name, at));
  // In brackets, a field of the rows is the tested row's, unless the expression's own row has it.
  const isOfRow = tested?.kind === 'rows' && (syntax.inRow || !isWithin(model, rowsEntity(tested)));
  const way = isOfRow && wayTo(syntax.name, tested, at);
  return way ? atom(way.join('/')) : at.reference(syntax.name);
}
