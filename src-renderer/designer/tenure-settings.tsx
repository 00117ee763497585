import { Button, Checkbox, Divider, Group, MultiSelect, NativeSelect, Switch, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import {
  listsInUse,
  newAttributeEntity,
  tenureCandidates,
  withAttributes,
  withTenureOff,
  withTenureOn,
} from '../../src-shared/design/tenure-edits';
import { withValueAt } from '../../src-shared/design/texts';
import { asStored } from '../../src-shared/json';
import { type Label, labelIn } from '../../src-shared/profile/label';
import { isActive } from '../../src-shared/profile/profile';
import type { Tenure } from '../../src-shared/profile/tenure';
import { relationshipOf } from '../../src-shared/tenure/roles';
import { NoticeLine } from '../editor/notification-bar';
import { mistakesAt, useDesign } from './design-session';
import type { TabProps } from './place';
import type { Choice } from './settings/choices';
import { including } from './settings/simple-setting';
import { ValidityBounds } from './validity-bounds';

type Props = Pick<TabProps, 'onGo'>;

function Controls({ tenure, onGo }: Props & { tenure: Tenure }): ReactNode {
  const { session, draft, language, mistakes } = useDesign();
  const errors = mistakesAt(mistakes, 'tenure');
  const set = (next: Tenure, setting = ''): void =>
    session.edit((profile) => ({ ...profile, tenure: asStored(next) }), setting);
  const choicesOf = (items: { key: string; label: Label }[]): Choice[] =>
    items.map(({ key, label }) => ({ value: key, label: labelIn(label, language) || key }));
  const nameOf = (items: { key: string; label: Label }[], key: string): string =>
    choicesOf(items).find(({ value }) => value === key)?.label ?? key;
  const units = tenure.spatialUnits.map(({ entity }) => entity);
  const definers = (tenure.attributes ?? []).map(({ entity }) => entity);
  const entitiesBut = (taken: string[], chosen: string[]): Choice[] => {
    const offered = tenureCandidates(draft).filter(({ key }) => !taken.includes(key));
    return including(
      choicesOf(draft.entities.filter((each) => offered.includes(each) || chosen.includes(each.key))),
      chosen,
    );
  };
  const listSelect = (
    label: string,
    value: string | undefined,
    blank: string | null,
    choose: (key?: string) => Tenure,
    error?: string,
  ): ReactNode => (
    <NativeSelect
      key={label}
      size="xs"
      label={label}
      error={error}
      data={[...(blank ? [{ value: '', label: blank }] : []), ...including(choicesOf(draft.lookups), [value ?? ''])]}
      value={value ?? ''}
      onChange={(event) => set(choose(event.currentTarget.value || undefined))}
    />
  );
  const addAttributes = (lookup: string): void => {
    const entity = newAttributeEntity(draft, nameOf(draft.lookups, lookup));
    session.edit((profile) => ({
      ...profile,
      entities: [...profile.entities, entity],
      tenure: withAttributes(tenure, lookup, entity.key),
    }));
    onGo(['entities', entity.key]);
  };
  const relationship = relationshipOf(draft);
  return (
    <>
      <Group grow align="flex-start">
        <MultiSelect
          size="xs"
          label="Parties"
          searchable
          description="Who can hold land."
          error={errors.get('parties')}
          data={entitiesBut([...units, ...definers], tenure.parties)}
          value={tenure.parties}
          onChange={(parties) => set({ ...tenure, parties })}
        />
        <MultiSelect
          size="xs"
          label="Spatial units"
          searchable
          description="What can be held."
          error={errors.get('spatialUnits')}
          data={entitiesBut([...tenure.parties, ...definers], units)}
          value={units}
          onChange={(keys) =>
            set({
              ...tenure,
              spatialUnits: keys.map((entity) => tenure.spatialUnits[units.indexOf(entity)] ?? { entity }),
            })
          }
        />
      </Group>
      {!(relationship && isActive(relationship)) && (
        <NoticeLine level="warning">No tenure can be recorded until there is a party and a spatial unit.</NoticeLine>
      )}
      <Checkbox
        size="xs"
        label="Several parties can hold one unit at a time"
        checked={tenure.multipleParties !== false}
        onChange={({ currentTarget: { checked } }) => set({ ...tenure, multipleParties: checked && undefined })}
      />
      <Group grow align="flex-start">
        {listSelect(
          'Tenure types',
          tenure.lookup,
          null,
          (lookup = tenure.lookup) => ({ ...tenure, lookup }),
          errors.get('lookup'),
        )}
        {listSelect(
          'Types of supporting document',
          tenure.documentLookup,
          'None: files have no type',
          (documentLookup) => ({ ...tenure, documentLookup }),
          errors.get('documentLookup'),
        )}
      </Group>
      {tenure.spatialUnits.map(
        ({ entity, lookup }, index) =>
          (units.length > 1 || lookup !== undefined) &&
          listSelect(`Tenure types of ${nameOf(draft.entities, entity)}`, lookup, 'The same as above', (key) =>
            withValueAt(tenure, ['spatialUnits', index, 'lookup'], key),
          ),
      )}
      {listsInUse(tenure).map((lookup) => {
        const entity = tenure.attributes?.find((each) => each.lookup === lookup)?.entity;
        const label = `Extra attributes for ${nameOf(draft.lookups, lookup)}`;
        return (
          <Group key={lookup} gap="xs" align="flex-end" role="group" aria-label={label}>
            <NativeSelect
              size="xs"
              flex={1}
              label={label}
              data={[
                { value: '', label: 'None' },
                ...entitiesBut([...tenure.parties, ...units], entity ? [entity] : []),
              ]}
              value={entity ?? ''}
              onChange={(event) => set(withAttributes(tenure, lookup, event.currentTarget.value || undefined))}
            />
            <Button
              size="xs"
              miw={130}
              flex="none"
              variant="default"
              onClick={() => (entity ? onGo(['entities', entity]) : addAttributes(lookup))}
            >
              {entity ? 'Edit attributes' : 'Add attributes'}
            </Button>
          </Group>
        );
      })}
      <ValidityBounds tenure={tenure} onChange={set} />
      {['attributes', 'validity']
        .flatMap((setting) => errors.get(setting) ?? [])
        .map((error) => (
          <Text key={error} size="xs" c="var(--mantine-color-error)">
            {error}
          </Text>
        ))}
      {relationship && isActive(relationship) && (
        <Button size="xs" variant="default" mr="auto" flex="none" onClick={() => onGo(['entities', relationship.key])}>
          Open the relationship’s form
        </Button>
      )}
    </>
  );
}

export function TenureSettings({ onGo }: Props): ReactNode {
  const { session, draft, published } = useDesign();
  const { tenure } = draft;
  const isOn = tenure !== undefined && isActive(tenure);
  return (
    <>
      <Divider mt={6} />
      <Switch
        label="This profile is about land"
        description={
          tenure && !isOn
            ? 'The settings and the stored relationships stay, and come back when you turn this on.'
            : 'It records who holds which unit, by what right and for what share.'
        }
        checked={isOn}
        onChange={() => session.edit((profile) => (isOn ? withTenureOff(profile, published) : withTenureOn(profile)))}
      />
      {isOn && <Controls tenure={tenure} onGo={onGo} />}
    </>
  );
}
