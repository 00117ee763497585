import type { Field } from '../fields/catalogue';
import { type Attachment, type Entity, isActive, type Profile } from './profile';

/** An entity's own fields and its attached groups, in form order. */
export function membersOf(entity: Entity): (Field | Attachment)[] {
  const groups = entity.groups ?? [];
  const isPlaced = ({ before }: Attachment): boolean => entity.fields.some(({ key }) => key === before);
  return [
    ...entity.fields.flatMap((field) => [...groups.filter(({ before }) => before === field.key), field]),
    ...groups.filter((group) => !isPlaced(group)),
  ];
}

/** The entity with its members in this order. */
export function withMembers(entity: Entity, members: (Field | Attachment)[]): Entity {
  const fields = members.filter((member) => 'key' in member);
  const groups = members.flatMap((member, index) => {
    if ('key' in member) return [];
    const { before: _old, ...attachment } = member;
    const next = members.slice(index).find((each) => 'key' in each);
    return [{ ...attachment, ...(next && { before: next.key }) }];
  });
  const { groups: _old, ...rest } = entity;
  return { ...rest, fields, ...(groups.length > 0 && { groups }) };
}

/**
 * The profile as forms see it: each group's fields stand in the entities that it is attached to, and tenure that
 * is turned off is absent. A profile is stored, edited and shared as written, and never in this form.
 */
export function inlineGroups(source: Profile): Profile {
  const fieldsOf = (attachment: Attachment): Field[] => {
    const group = source.fieldGroups?.find(({ key }) => key === attachment.group);
    const { section } = attachment;
    const retired = !isActive(attachment) || !isActive(group ?? {});
    return (group?.fields ?? []).map((field) => ({ ...field, section, ...(retired && { active: false }) }));
  };
  const entities = source.entities.map((entity) => {
    if (!entity.groups) return entity;
    const { groups: _inlined, ...rest } = entity;
    return { ...rest, fields: membersOf(entity).flatMap((member) => ('key' in member ? member : fieldsOf(member))) };
  });
  const { tenure, ...rest } = source;
  return { ...rest, entities, ...(tenure && isActive(tenure) && { tenure }) };
}
