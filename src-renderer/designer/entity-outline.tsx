import { Button, Menu } from '@mantine/core';
import type { ReactNode } from 'react';
import { keysOf, newField, replaced, takenFieldKeys } from '../../src-shared/design/edits';
import { type Field, typeOf, type TypeName } from '../../src-shared/fields/catalogue';
import { membersOf, withMembers } from '../../src-shared/profile/groups';
import { labelIn } from '../../src-shared/profile/label';
import { type Attachment, type Entity, isActive } from '../../src-shared/profile/profile';
import { mistakesAt, useDesign } from './design-session';
import { TYPE_CHOICES } from './field-panel';
import { AddButton, Entry, OutlineHeading } from './outline-parts';
import type { Place, TabProps } from './place';
import { SortableList } from './sortable-list';

const placeOf = (member: Field | Attachment): [list: string, part: string] =>
  'key' in member ? ['fields', member.key] : ['groups', member.group];

/** One entity's fields, attached groups and sections. */
export function EntityOutline({ entity, place: [, , list, part], onGo }: TabProps & { entity: Entity }): ReactNode {
  const { session, draft, language, mistakes } = useDesign();
  const change = (next: Entity, ...to: [string, string] | []): void => {
    session.edit((profile) => ({ ...profile, entities: replaced(profile.entities, next) }));
    if (to.length > 0) onGo(['entities', entity.key, ...to] as Place);
  };
  const members = membersOf(entity);
  const sections = entity.sections ?? [];
  const nameOf = (member: Field | Attachment): string =>
    labelIn(
      'key' in member ? member.label : draft.fieldGroups?.find(({ key }) => key === member.group)?.label,
      language,
    );
  const entry = (label: string, detail: string, [kind, key]: [string, string], retired = false): ReactNode => (
    <Entry
      key={key}
      label={label}
      detail={detail}
      retired={retired}
      chosen={list === kind && part === key}
      wrong={mistakesAt(mistakes, 'entities', entity.key, kind, key).size > 0}
      onChoose={() => onGo(['entities', entity.key, kind, key])}
    />
  );
  const addField = ({ key, label }: { key: string; label: string }, type: string): void => {
    // It goes after the chosen field, into the same section.
    const chosen = members.findIndex((member) => placeOf(member).join() === [list, part].join());
    const section = list === 'sections' ? part : members.at(chosen)?.section;
    change(
      withMembers(
        entity,
        members.toSpliced(chosen < 0 ? members.length : chosen + 1, 0, {
          ...newField(key, label, type as TypeName),
          ...(section && { section }),
        }),
      ),
      'fields',
      key,
    );
  };
  const attachable = (draft.fieldGroups ?? []).filter(
    (group) => isActive(group) && !entity.groups?.some((each) => each.group === group.key),
  );
  return (
    <>
      <OutlineHeading title={`Fields of ${labelIn(entity.label, language)}`}>
        <AddButton
          noun="field"
          taken={takenFieldKeys(draft, [entity.key])}
          kinds={{ label: 'Type', choices: TYPE_CHOICES }}
          onAdd={addField}
        />
      </OutlineHeading>
      <SortableList
        label="Fields"
        items={members}
        idOf={(member) => placeOf(member).join()}
        nameOf={nameOf}
        onReorder={(next) => change(withMembers(entity, next))}
      >
        {(member) =>
          entry(nameOf(member), 'key' in member ? typeOf(member).name : 'Group', placeOf(member), !isActive(member))
        }
      </SortableList>
      {attachable.length > 0 && (
        <Menu shadow="md" position="bottom-start">
          <Menu.Target>
            <Button variant="subtle" size="compact-xs" ml={14} mt={4}>
              Attach a field group
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            {attachable.map(({ key, label }) => (
              <Menu.Item
                key={key}
                onClick={() => change(withMembers(entity, [...members, { group: key }]), 'groups', key)}
              >
                {labelIn(label, language)}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
      <OutlineHeading title="Sections">
        <AddButton
          noun="section"
          taken={keysOf(sections)}
          onAdd={(section) => change({ ...entity, sections: [...sections, section] }, 'sections', section.key)}
        />
      </OutlineHeading>
      {sections.map(({ key, label, appearance = 'heading' }) =>
        entry(
          labelIn(label, language),
          { heading: 'Heading', tab: 'Tab', page: 'Page', plain: 'No heading' }[appearance],
          ['sections', key],
        ),
      )}
    </>
  );
}
