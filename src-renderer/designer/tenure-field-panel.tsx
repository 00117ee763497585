import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Field } from '../../src-shared/fields/catalogue';
import { labelIn } from '../../src-shared/profile/label';
import { type Entity, isActive } from '../../src-shared/profile/profile';
import type { TenureRole } from '../../src-shared/profile/tenure';
import { roleOf } from '../../src-shared/tenure/roles';
import { useDesign } from './design-session';
import { PanelButton, PanelHeading } from './outline-parts';
import type { TabProps } from './place';
import { RemovalButtons } from './removal';
import { surroundingsOf } from './settings/choices';
import { fieldSchemaFor } from './settings/schema';
import { Settings } from './settings/settings';

const OPEN = ['label', 'hint', 'description', 'section', 'constraints'];
const ALSO_OPEN: Partial<Record<TenureRole, string[]>> = {
  party: ['display', 'create'],
  unit: ['display', 'create'],
  type: ['appearance', 'keep'],
  share: ['required'],
  start: ['required', 'keep'],
  end: ['requiredIf'],
  documents: ['required', 'requiredIf', 'maxCount'],
};

interface Props extends Pick<TabProps, 'onGo'> {
  entity: Entity;
  field: Field;
  errors: Map<string, string>;
  onChange(field: Field, setting?: string): void;
}

/** A field that follows from the tenure settings. Only what those leave open can be changed here. */
export function TenureFieldPanel({ entity, field, errors, onGo, onChange }: Props): ReactNode {
  const { draft, language } = useDesign();
  const [role = 'attribute', owner, original] = roleOf(entity, field.key);
  const isCopy = role === 'attribute';
  const retired = !isActive(field);
  return (
    <>
      <PanelHeading noun="Field" name={field.key} retired={retired}>
        <PanelButton onClick={() => onGo(isCopy && !retired ? ['entities', owner, 'fields', original] : ['profile'])}>
          {isCopy && !retired ? 'Open' : 'Tenure settings'}
        </PanelButton>
        <RemovalButtons
          target={{ kind: 'field', entity: entity.key, field: field.key }}
          name={labelIn(field.label, language)}
          retired={retired}
          purgeOnly
        />
      </PanelHeading>
      <Text size="xs" c="dimmed">
        {isCopy
          ? 'This is an extra attribute of a list of tenure types. It is changed where it is defined.'
          : 'The tenure settings decide what this field holds, and whether it is in use.'}
      </Text>
      {!isCopy && (
        <Settings
          schema={fieldSchemaFor(field.type)}
          names={[...OPEN, ...(ALSO_OPEN[role] ?? [])]}
          value={field}
          errors={errors}
          surroundings={surroundingsOf(draft, language, entity, field)}
          onChange={onChange}
        />
      )}
    </>
  );
}
