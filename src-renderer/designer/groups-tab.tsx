import { Text } from '@mantine/core';
import { IconStack2 } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { copyField, keysOf, newField, replaced, takenFieldKeys } from '../../src-shared/design/edits';
import { type Field, typeOf, type TypeName } from '../../src-shared/fields/catalogue';
import { labelIn } from '../../src-shared/profile/label';
import { type FieldGroup, isActive } from '../../src-shared/profile/profile';
import { Empty } from '../parts/states';
import { mistakesAt, useDesign } from './design-session';
import classes from './designer.module.css';
import { FieldPanel, TYPE_CHOICES } from './field-panel';
import { AddButton, Entry, OutlineHeading, PanelButton, PanelHeading } from './outline-parts';
import type { TabProps } from './place';
import { Preview } from './preview';
import { surroundingsOf } from './settings/choices';
import { ENTITY_SCHEMA } from './settings/schema';
import { Settings } from './settings/settings';
import { SortableList } from './sortable-list';

/** Rows belong to one field of one entity, so a group cannot have them. */
const GROUP_TYPES = TYPE_CHOICES.filter(({ value }) => value !== 'children');

export function GroupsTab({ place, onGo }: TabProps): ReactNode {
  const { session, draft, published, language, mistakes } = useDesign();
  const groups = draft.fieldGroups ?? [];
  const group = groups.find(({ key }) => key === place[1]) ?? groups[0];
  const field = group?.fields.find(({ key }) => key === place[3]);
  const users = draft.entities.filter((entity) => entity.groups?.some((each) => each.group === group?.key));
  const taken = [...keysOf(group?.fields), ...takenFieldKeys(draft, keysOf(users))];
  const locked = group !== undefined && 'extension' in group;
  const set = (fieldGroups: FieldGroup[], setting?: string): void =>
    session.edit(
      (profile) => ({ ...profile, fieldGroups: fieldGroups.length > 0 ? fieldGroups : undefined }),
      setting && [...place, setting].join(),
    );
  const setFields = (fields: Field[], setting?: string): void =>
    group && set(replaced(groups, { ...group, fields }), setting);
  const nameOf = ({ label }: Field | FieldGroup): string => labelIn(label, language);
  const addField = (added: Field): void => {
    setFields([...(group?.fields ?? []), added]);
    onGo(['fieldGroups', group?.key, 'fields', added.key]);
  };
  const errorsOf = (key: string): Map<string, string> =>
    new Map([
      ...mistakesAt(mistakes, 'entities', users[0]?.key ?? '', 'fields', key),
      ...mistakesAt(mistakes, 'fieldGroups', group?.key ?? '', 'fields', key),
    ]);

  return (
    <>
      <div className={classes.outline}>
        <OutlineHeading title="Field groups">
          <AddButton
            noun="group"
            taken={keysOf(groups)}
            onAdd={(named) => {
              set([...groups, { ...named, fields: [] }]);
              onGo(['fieldGroups', named.key]);
            }}
          />
        </OutlineHeading>
        {groups.map((each) => (
          <Entry
            key={each.key}
            label={nameOf(each)}
            chosen={each === group}
            retired={!isActive(each)}
            onChoose={() => onGo(['fieldGroups', each.key])}
          />
        ))}
        {group && !locked && (
          <>
            <OutlineHeading title={`Fields of ${nameOf(group)}`}>
              <AddButton
                noun="field"
                taken={taken}
                kinds={{ label: 'Type', choices: GROUP_TYPES }}
                onAdd={({ key, label }, type) => addField(newField(key, label, type as TypeName))}
              />
            </OutlineHeading>
            <SortableList<Field>
              label="Fields"
              items={group.fields}
              idOf={({ key }) => key}
              nameOf={nameOf}
              onReorder={setFields}
            >
              {(each) => (
                <Entry
                  label={nameOf(each)}
                  detail={typeOf(each).name}
                  chosen={each === field}
                  retired={!isActive(each)}
                  wrong={errorsOf(each.key).size > 0}
                  onChoose={() => onGo(['fieldGroups', group.key, 'fields', each.key])}
                />
              )}
            </SortableList>
          </>
        )}
      </div>
      {!group && (
        <Empty
          icon={IconStack2}
          title="No field groups"
          text="A group, such as contact details, is defined once and attached to several entities."
        />
      )}
      {group && (
        <section key={`${group.key} ${field?.key}`} className={classes.panel} aria-label="Settings">
          {field && !locked ? (
            <FieldPanel
              field={field}
              owner={users[0] ?? { key: '', fields: group.fields }}
              target={{ kind: 'groupField', group: group.key, field: field.key }}
              errors={errorsOf(field.key)}
              onCopy={() => addField(copyField(draft, field, taken).field)}
              onChange={(next, setting) => setFields(replaced(group.fields, next), setting)}
            />
          ) : (
            <>
              <PanelHeading noun="Field group" name={group.key} retired={!isActive(group)}>
                {!isActive(group) && (
                  <PanelButton onClick={() => set(replaced(groups, { ...group, active: undefined }))}>
                    Reactivate
                  </PanelButton>
                )}
                {users.length === 0 && !keysOf(published.fieldGroups).includes(group.key) && (
                  <PanelButton onClick={() => set(groups.filter((each) => each !== group))}>Remove</PanelButton>
                )}
              </PanelHeading>
              {locked ? (
                <Text>An extension declares these fields, so they are changed in its code.</Text>
              ) : (
                <Settings
                  schema={ENTITY_SCHEMA}
                  names={['label']}
                  value={group}
                  errors={mistakesAt(mistakes, 'fieldGroups', group.key)}
                  surroundings={surroundingsOf(draft, language)}
                  onChange={(next, setting) => set(replaced(groups, next), setting)}
                />
              )}
              <Text size="xs" c="dimmed">
                {users.length > 0
                  ? `Attached to ${users.map(({ label }) => labelIn(label, language)).join(', ')}.`
                  : 'Attach it under an entity’s fields.'}
              </Text>
            </>
          )}
        </section>
      )}
      {users[0] && <Preview entity={users[0].key} field={field?.key} />}
    </>
  );
}
