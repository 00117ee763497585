import type { Field } from '../../../src-shared/fields/catalogue';
import { freeKey } from '../../../src-shared/profile/names';
import type { Entity } from '../../../src-shared/profile/profile';
import { humanise, quoted } from '../../../src-shared/text/wording';
import { isCode, readCode } from './codes';
import { readColumn } from './columns';
import { fieldOf } from './field-settings';
import type { EntityOutline, Scope } from './outline';
import { titlePattern } from './title-pattern';

const TABLE_KINDS = {
  global: 'STDM shares this entity between profiles. In Fieldstone it belongs to this profile alone.',
  proxy: 'In STDM this entity stands for a table that is made elsewhere. In Fieldstone it is an ordinary entity.',
  associative: 'In STDM this entity only joins two others. In Fieldstone it is an ordinary entity.',
};

export function readEntity(entity: EntityOutline, scope: Scope): Entity {
  const { element, name, key, note } = entity;
  element.ignore('name', 'createId');
  for (const [setting, message] of Object.entries(TABLE_KINDS)) if (element.flag(setting)) note(message);
  const fields = readFields(entity, scope);
  const description = element.text('description');
  const title = titlePattern(key, fields);
  return {
    key,
    label: element.text('label') || humanise(name) || name,
    ...(description && { description }),
    ...(title && { title }),
    ...(element.flag('editable') === false && { listed: false }),
    fields: [...fields, ...documentsField(entity, fields, scope)],
  };
}

function readFields(entity: EntityOutline, scope: Scope): Field[] {
  // Codes come second, since a prefix may come from a field further down the form.
  const plain = new Map(
    entity.columns
      .filter((column) => !isCode(column))
      .map((column) => [column, fieldOf(column, readColumn(column, entity, scope))]),
  );
  const siblings = [...plain.values()];
  return entity.columns.flatMap((column) => {
    const field = plain.get(column);
    if (field) return [field];
    const fields = readCode(column, entity, siblings, scope);
    siblings.push(...fields);
    return fields;
  });
}

function documentsField({ element, key, note }: EntityOutline, fields: Field[], scope: Scope): Field[] {
  const named = element.text('documentTypeLookup');
  if (!(element.flag('supportsDocuments') ?? named !== '')) return [];
  // Older files leave the list unnamed, and STDM derives its name from the entity's.
  const usual = `check_${key.toLowerCase()}_document_type`;
  let lookup = scope.lookups.find(named) ?? scope.lookups.find(usual);
  if (!lookup) {
    lookup = scope.lookups.add(named || usual, [{ code: 'General', label: 'General' }]);
    note(`The list of document types is missing, so ${quoted(lookup.key)} was added with the one type “General”.`);
  }
  const taken = fields.map((field) => field.key);
  return [
    {
      key: freeKey('supporting_documents', taken),
      type: 'documents',
      label: 'Supporting documents',
      lookup: lookup.key,
    },
  ];
}
