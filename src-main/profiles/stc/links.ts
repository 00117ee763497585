import type { FieldOf } from '../../../src-shared/fields/catalogue';
import { quoted } from '../../../src-shared/text/wording';
import type { Settings } from './field-settings';
import { findByName } from './keys';
import { type ColumnOutline, columnType, type EntityOutline, type Scope } from './outline';
import { ADMIN_UNITS } from './relations';
import type { XmlElement } from './xml-tree';

const NO_RELATION = 'The file does not say what this column refers to.';

/** A LOOKUP or FOREIGN_KEY column. What its relation points at decides the type. */
export function readRelated(column: ColumnOutline, entity: EntityOutline, scope: Scope): Settings {
  const relation = scope.relations.relationOf(column.element, entity.name);
  const parent = relation?.text('parent') ?? '';
  const isLookup = columnType(column.element) === 'LOOKUP';
  const lookup = scope.lookups.find(parent);
  const target = findByName(scope.entities, parent);
  if (parent === ADMIN_UNITS) return { type: 'admin_unit' };
  if (lookup && (isLookup || !target)) return { type: 'choice', lookup: lookup.key };
  if (relation && target) return readLink(relation, target, column);

  const problem = parent ? `This column refers to ${quoted(parent)}, which is not in the profile.` : NO_RELATION;
  if (isLookup) return guessLookup('choice', problem, column, scope);
  const namesake = findByName(scope.entities, column.name.replace(/_id$/i, ''));
  if (namesake) {
    column.note(`${problem} Going by its name, it now links to ${quoted(namesake.name)}. Check that this is right.`);
    return { type: 'link', entity: namesake.key };
  }
  column.note(`${problem} It is kept as a whole number, which is what STDM stores in it.`);
  return { type: 'integer' };
}

export function readMultipleSelect(column: ColumnOutline, entity: EntityOutline, scope: Scope): Settings {
  const list = scope.relations.associationOf(column.element, entity.name)?.text('firstParent') ?? '';
  const lookup = scope.lookups.find(list);
  if (lookup) return { type: 'multi_choice', lookup: lookup.key };
  const problem = list ? `This column refers to ${quoted(list)}, which is not in the profile.` : NO_RELATION;
  return guessLookup('multi_choice', problem, column, scope);
}

function guessLookup(type: 'choice' | 'multi_choice', problem: string, column: ColumnOutline, scope: Scope): Settings {
  const lookup = scope.lookups.find(`check_${column.name}`);
  if (!lookup) {
    column.note(`${problem} It is kept as text, so that an answer can still be typed.`);
    return { type: 'text' };
  }
  column.note(`${problem} Going by its name, it now offers ${quoted(lookup.key)}. Check that this is right.`);
  return { type, lookup: lookup.key };
}

function readLink(relation: XmlElement, target: EntityOutline, { note }: ColumnOutline): Settings<FieldOf<'link'>> {
  const parentColumn = relation.text('parentColumn');
  if (parentColumn !== '' && parentColumn !== 'id') {
    note(`STDM matches this link on ${quoted(parentColumn)}. Fieldstone links to the record itself.`);
  }
  if (relation.flag('showInChild') === false) {
    note('STDM is set not to show this link in the record that holds it. Fieldstone shows it.');
  }
  const display = relation.list('displayColumns').flatMap((name) => {
    const shown = findByName(target.columns, name);
    if (!shown) note(`${quoted(target.name)} has no field ${quoted(name)}, so this link does not display it.`);
    return shown ? [shown.key] : [];
  });
  return {
    type: 'link',
    entity: target.key,
    ...(display.length > 0 && { display }),
    ...(relation.flag('showInParent') === false && { showOnTarget: false }),
  };
}
