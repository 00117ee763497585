import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { copyEntity, copyField, replaced, takenFieldKeys } from '../../src-shared/design/edits';
import { withValueAt } from '../../src-shared/design/texts';
import type { Field } from '../../src-shared/fields/catalogue';
import { labelIn } from '../../src-shared/profile/label';
import { type Entity, isActive, type Section } from '../../src-shared/profile/profile';
import { roleOf } from '../../src-shared/tenure/roles';
import { mistakesAt, useDesign } from './design-session';
import { FieldPanel } from './field-panel';
import { PanelButton, PanelHeading } from './outline-parts';
import type { TabProps } from './place';
import { RemovalButtons } from './removal';
import { surroundingsOf } from './settings/choices';
import { ATTACHMENT_SCHEMA, ENTITY_SCHEMA, SECTION_SCHEMA } from './settings/schema';
import { Settings } from './settings/settings';
import { TenureFieldPanel } from './tenure-field-panel';

const ENTITY_SETTINGS = [
  'label',
  'description',
  'title',
  'icon',
  'editor',
  'singleColumn',
  'list',
  'columns',
  'subtypeField',
  'subtypeLists',
  'listed',
];

/** What was in the section moves out into the one around it. */
function withoutSection(entity: Entity, { key, parent }: Section): Entity {
  const moved = <T extends object>(items: T[] | undefined, setting: string): T[] | undefined =>
    items?.map((item) => (Reflect.get(item, setting) === key ? withValueAt(item, [setting], parent) : item));
  const sections = moved(
    entity.sections?.filter((each) => each.key !== key),
    'parent',
  );
  return {
    ...entity,
    sections: sections?.length ? sections : undefined,
    fields: moved(entity.fields, 'section') ?? [],
    groups: moved(entity.groups, 'section'),
  };
}

/** The settings of what is chosen: the entity itself, or one of its fields, sections or groups. */
export function EntityPanel({ entity, place, onGo }: TabProps & { entity: Entity }): ReactNode {
  const { session, draft, language, mistakes } = useDesign();
  const [, , list, part] = place;
  const change = (next: Entity, setting?: string, added: Entity[] = []): void =>
    session.edit(
      (profile) => ({ ...profile, entities: [...replaced(profile.entities, next), ...added] }),
      setting && [...place, setting].join(),
    );
  const errors = mistakesAt(mistakes, 'entities', entity.key, list ?? '', part ?? '');
  const surroundings = surroundingsOf(draft, language, entity);

  const field = list === 'fields' && entity.fields.find(({ key }) => key === part);
  const changeField = (next: Field, setting?: string): void =>
    change({ ...entity, fields: replaced(entity.fields, next) }, setting);
  if (field && roleOf(entity, field.key)[0])
    return <TenureFieldPanel entity={entity} field={field} errors={errors} onGo={onGo} onChange={changeField} />;
  if (field) {
    const copy = (): void => {
      const made = copyField(draft, field, takenFieldKeys(draft, [entity.key]));
      change(
        { ...entity, fields: entity.fields.toSpliced(entity.fields.indexOf(field) + 1, 0, made.field) },
        undefined,
        made.entities,
      );
      onGo(['entities', entity.key, 'fields', made.field.key]);
    };
    const target = { kind: 'field', entity: entity.key, field: field.key } as const;
    return (
      <FieldPanel field={field} owner={entity} target={target} errors={errors} onCopy={copy} onChange={changeField} />
    );
  }

  const section = list === 'sections' && entity.sections?.find(({ key }) => key === part);
  if (section) {
    return (
      <>
        <PanelHeading noun="Section" name={section.key}>
          <PanelButton onClick={() => change(withoutSection(entity, section))}>Remove</PanelButton>
        </PanelHeading>
        <Text size="xs" c="dimmed">
          Put fields in it with their Section setting. It stands where its first field does.
        </Text>
        <Settings
          schema={SECTION_SCHEMA}
          names={['label', 'appearance', 'parent', 'visibleIf', 'subtypes']}
          value={section}
          errors={errors}
          surroundings={surroundings}
          onChange={(next, setting) => change({ ...entity, sections: replaced(entity.sections ?? [], next) }, setting)}
        />
      </>
    );
  }

  const attachment = list === 'groups' && entity.groups?.find(({ group }) => group === part);
  if (attachment) {
    const { group } = attachment;
    return (
      <>
        <PanelHeading noun="Field group" name={group} retired={!isActive(attachment)}>
          <PanelButton onClick={() => onGo(['fieldGroups', group])}>Open</PanelButton>
          <RemovalButtons
            target={{ kind: 'attachment', entity: entity.key, group }}
            name={labelIn(draft.fieldGroups?.find(({ key }) => key === group)?.label, language)}
            retired={!isActive(attachment)}
          />
        </PanelHeading>
        <Settings
          schema={ATTACHMENT_SCHEMA}
          names={['section']}
          value={attachment}
          errors={errors}
          surroundings={surroundings}
          onChange={(next) =>
            change({ ...entity, groups: entity.groups?.map((each) => (each === attachment ? next : each)) })
          }
        />
      </>
    );
  }

  const copy = (): void => {
    const copies = copyEntity(draft, entity);
    change(entity, undefined, copies);
    onGo(['entities', copies[0].key]);
  };
  return (
    <>
      <PanelHeading noun="Entity" name={entity.key} retired={!isActive(entity)}>
        {isActive(entity) && !entity.tenureRoles && <PanelButton onClick={copy}>Copy</PanelButton>}
        {entity.tenureRoles && <PanelButton onClick={() => onGo(['profile'])}>Tenure settings</PanelButton>}
        <RemovalButtons
          target={{ kind: 'entity', entity: entity.key }}
          name={labelIn(entity.label, language)}
          retired={!isActive(entity)}
          purgeOnly={entity.tenureRoles !== undefined}
        />
      </PanelHeading>
      <Settings
        schema={ENTITY_SCHEMA}
        names={ENTITY_SETTINGS}
        value={entity}
        errors={mistakesAt(mistakes, 'entities', entity.key)}
        surroundings={surroundings}
        onChange={change}
      />
    </>
  );
}
