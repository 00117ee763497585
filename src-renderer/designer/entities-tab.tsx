import { IconForms } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { keysOf } from '../../src-shared/design/edits';
import { labelIn } from '../../src-shared/profile/label';
import { type Entity, holderOf, isActive } from '../../src-shared/profile/profile';
import { Empty } from '../parts/states';
import { mistakesAt, useDesign } from './design-session';
import classes from './designer.module.css';
import { EntityOutline } from './entity-outline';
import { EntityPanel } from './entity-panel';
import { AddButton, Entry, OutlineHeading } from './outline-parts';
import type { Place, TabProps } from './place';
import { Preview } from './preview';
import { SortableList } from './sortable-list';

export function EntitiesTab({ place: [, key, list, part], onGo }: TabProps): ReactNode {
  const { session, draft, language, mistakes } = useDesign();
  const entity =
    draft.entities.find((each) => each.key === key) ??
    draft.entities.find((each) => isActive(each) && each.fields.length > 0) ??
    draft.entities[0];
  const place: Place = ['entities', entity?.key, list, part];
  const set = (entities: Entity[]): void => session.edit((profile) => ({ ...profile, entities }));
  const nameOf = ({ label }: Entity): string => labelIn(label, language);
  const add = (named: { key: string; label: string }): void => {
    set([...draft.entities, { ...named, fields: [] }]);
    onGo(['entities', named.key]);
  };
  return (
    <>
      <div className={classes.outline}>
        <OutlineHeading title="Entities">
          <AddButton noun="entity" taken={keysOf(draft.entities)} onAdd={add} />
        </OutlineHeading>
        <SortableList label="Entities" items={draft.entities} idOf={(each) => each.key} nameOf={nameOf} onReorder={set}>
          {(each) => (
            <Entry
              label={nameOf(each)}
              detail={holderOf(draft, each.key) && 'Rows'}
              chosen={each === entity}
              retired={!isActive(each)}
              wrong={mistakesAt(mistakes, 'entities', each.key).size > 0}
              onChoose={() => onGo(['entities', each.key])}
            />
          )}
        </SortableList>
        {entity && <EntityOutline entity={entity} place={place} onGo={onGo} />}
      </div>
      {entity ? (
        <>
          <section key={place.join()} className={classes.panel} aria-label="Settings">
            <EntityPanel entity={entity} place={place} onGo={onGo} />
          </section>
          <Preview entity={entity.key} field={list === 'fields' ? part : undefined} />
        </>
      ) : (
        <Empty
          icon={IconForms}
          title="Add the first entity"
          text="An entity is a kind of thing that you record, such as a household. It gets a form and a list."
        />
      )}
    </>
  );
}
