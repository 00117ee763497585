import { Text } from '@mantine/core';
import { IconListDetails } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { keysOf, replaced } from '../../src-shared/design/edits';
import { typeOf } from '../../src-shared/fields/catalogue';
import { inlineGroups } from '../../src-shared/profile/groups';
import { labelIn } from '../../src-shared/profile/label';
import type { Lookup } from '../../src-shared/profile/lookup';
import type { Profile } from '../../src-shared/profile/profile';
import { Empty } from '../parts/states';
import { mistakesAt, useDesign } from './design-session';
import classes from './designer.module.css';
import { OptionsTable } from './options-table';
import { AddButton, Entry, OutlineHeading, PanelButton, PanelHeading } from './outline-parts';
import type { TabProps } from './place';
import { surroundingsOf } from './settings/choices';
import { ENTITY_SCHEMA } from './settings/schema';
import { Settings } from './settings/settings';

/** The fields that offer a lookup, and the lookup above it, if one of them cascades. */
function usesOf(
  draft: Profile,
  key: string | undefined,
  language: string,
): { names: string[]; above: Lookup | undefined } {
  const uses = inlineGroups(draft).entities.flatMap((entity) =>
    entity.fields.flatMap((field) => ('lookup' in field && field.lookup === key ? [{ entity, field }] : [])),
  );
  const parents = uses.flatMap(({ entity, field }) =>
    entity.fields.filter((each) => 'parentField' in field && each.key === field.parentField),
  );
  return {
    names: uses.map(({ entity, field }) => `${labelIn(entity.label, language)} › ${labelIn(field.label, language)}`),
    above: draft.lookups.find((lookup) =>
      parents.some((parent) => typeOf(parent).choices?.lookup(parent) === lookup.key),
    ),
  };
}

export function LookupsTab({ place, onGo }: TabProps): ReactNode {
  const { session, draft, published, language, mistakes } = useDesign();
  const { lookups } = draft;
  const lookup = lookups.find(({ key }) => key === place[1]) ?? lookups[0];
  const set = (next: Lookup[], setting?: string): void =>
    session.edit((profile) => ({ ...profile, lookups: next }), setting && `${lookup?.key} ${setting}`);
  const { names, above } = usesOf(draft, lookup?.key, language);
  return (
    <>
      <div className={classes.outline}>
        <OutlineHeading title="Lookups">
          <AddButton
            noun="lookup"
            taken={keysOf(lookups)}
            onAdd={(named) => {
              set([...lookups, { ...named, options: [] }]);
              onGo(['lookups', named.key]);
            }}
          />
        </OutlineHeading>
        {lookups.map((each) => (
          <Entry
            key={each.key}
            label={labelIn(each.label, language)}
            detail={each.options.length.toLocaleString()}
            chosen={each === lookup}
            wrong={mistakesAt(mistakes, 'lookups', each.key).size > 0}
            onChoose={() => onGo(['lookups', each.key])}
          />
        ))}
      </div>
      {!lookup && (
        <Empty
          icon={IconListDetails}
          title="No lookups"
          text="A lookup is a list of options, which any choice field can offer."
        />
      )}
      {lookup && (
        <section key={lookup.key} className={classes.panel} data-wide aria-label="Settings">
          <PanelHeading noun="Lookup" name={lookup.key}>
            {names.length === 0 && !keysOf(published.lookups).includes(lookup.key) && (
              <PanelButton onClick={() => set(lookups.filter((each) => each !== lookup))}>Remove</PanelButton>
            )}
          </PanelHeading>
          <Settings
            schema={ENTITY_SCHEMA}
            names={['label']}
            value={lookup}
            errors={mistakesAt(mistakes, 'lookups', lookup.key)}
            surroundings={surroundingsOf(draft, language)}
            onChange={(next, setting) => set(replaced(lookups, next), setting)}
          />
          <Text size="xs" c="dimmed">
            {names.length > 0 ? `Offered by ${names.join(', ')}.` : 'No field offers it yet.'}{' '}
            {!above &&
              'For a cascade, set “Cascades from” on the field, and each option can then be given its parent here.'}
          </Text>
          <OptionsTable
            lookup={lookup}
            parents={above?.options}
            onChange={(options, setting) => set(replaced(lookups, { ...lookup, options }), setting)}
          />
        </section>
      )}
    </>
  );
}
