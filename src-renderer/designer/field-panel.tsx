import { Divider, NativeSelect } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { retyped } from '../../src-shared/design/edits';
import type { Target } from '../../src-shared/design/target';
import { withValueAt } from '../../src-shared/design/texts';
import { type Field, FIELD_TYPES, fieldSchema, typeOf, type TypeName } from '../../src-shared/fields/catalogue';
import { inlineGroups } from '../../src-shared/profile/groups';
import { labelIn } from '../../src-shared/profile/label';
import { type Entity, isActive } from '../../src-shared/profile/profile';
import { useEntityView } from '../core/entity-view';
import { widgetOf } from '../widgets/catalogue';
import { plainState } from '../widgets/widget';
import { useDesign } from './design-session';
import { PanelButton, PanelHeading } from './outline-parts';
import { RemovalButtons } from './removal';
import { surroundingsOf } from './settings/choices';
import { fieldSchemaFor } from './settings/schema';
import { Settings } from './settings/settings';

export const TYPE_CHOICES = Object.entries(FIELD_TYPES).flatMap(([value, { name }]) =>
  value === 'keys' ? [] : [{ value, label: name }],
);

const BASICS = ['label', 'hint', 'section', 'required'];
const RULES = ['unique', 'visibleIf', 'requiredIf', 'readOnlyIf', 'compute', 'defaultFrom', 'trigger', 'constraints'];
const MORE = [
  'description',
  'placeholder',
  'requiredMessage',
  'formattedLabel',
  'formattedHint',
  'capture',
  'mode',
  'subtypes',
  'keep',
  'hideWhenEmpty',
  'searchable',
];
/** These make no sense for rows, files and fields with no value. */
const PLAIN_VALUES_ONLY = ['unique', 'compute', 'defaultFrom', 'trigger', 'capture', 'keep'];
const HOLDERS: TypeName[] = ['children', 'photo', 'file', 'documents', 'signature', 'comments'];
const OWN_CONTROLS = ['key', 'type', 'default', 'active', 'originalName'];

interface Props {
  field: Field;
  /** The entity that it is in. For a group's field, one that has the group, or else the group. */
  owner: Pick<Entity, 'key' | 'fields'>;
  target: Target;
  errors: Map<string, string>;
  onChange(field: Field, setting?: string): void;
  onCopy(): void;
}

/** The default is entered in the field's own widget. */
function DefaultSetting({ field, errors, onChange }: Props): ReactNode {
  const { draft } = useDesign();
  const profile = useMemo(() => inlineGroups(draft), [draft]);
  const view = useEntityView(profile, profile.entities.find(isActive)?.key ?? '');
  const type = typeOf(field);
  if (!view || type.valueless || type.personal || type.names || field.type === 'children' || field.type === 'rich_text')
    return null;
  // A widget relies on sound settings, and a draft's can be half typed.
  if (!fieldSchema.safeParse(field).success) return null;
  const { Widget } = widgetOf(field);
  const frame = { label: 'Default', description: undefined, required: false, error: errors.get('default') };
  return (
    <Widget
      key={field.type}
      field={field}
      view={view}
      state={plainState('Default')}
      value={field.default ?? null}
      frame={frame}
      placeholder={undefined}
      onBlur={() => {}}
      onChange={(value) => onChange(withValueAt(field, ['default'], value ?? undefined), 'default')}
    />
  );
}

export function FieldPanel(props: Props): ReactNode {
  const { field, owner, target, errors, onChange, onCopy } = props;
  const { draft, language } = useDesign();
  const schema = fieldSchemaFor(field.type);
  const own = Object.keys(schema.properties ?? {}).filter(
    (name) => ![...BASICS, ...RULES, ...MORE, ...OWN_CONTROLS].includes(name),
  );
  const surroundings = surroundingsOf(draft, language, owner, field);
  const applies = (name: string): boolean => {
    if (name in field) return true;
    if (PLAIN_VALUES_ONLY.includes(name)) return !typeOf(field).valueless && !HOLDERS.includes(field.type);
    if (name !== 'section' && name !== 'subtypes') return true;
    return target.kind === 'field' && Boolean(surroundings.choices(name)?.length);
  };
  const settings = (names: string[]): ReactNode => (
    <Settings
      schema={schema}
      names={names.filter(applies)}
      value={field}
      errors={errors}
      surroundings={surroundings}
      onChange={onChange}
    />
  );
  const retired = !isActive(field);
  return (
    <>
      <PanelHeading noun="Field" name={field.key} retired={retired}>
        {!retired && <PanelButton onClick={onCopy}>Copy</PanelButton>}
        <RemovalButtons target={target} name={labelIn(field.label, language)} retired={retired} />
      </PanelHeading>
      <NativeSelect
        size="xs"
        label="Type"
        data={TYPE_CHOICES}
        value={field.type}
        error={errors.get('type') ?? errors.get('key')}
        onChange={(event) => onChange(retyped(field, event.currentTarget.value as TypeName))}
      />
      {settings([...BASICS, ...own])}
      <DefaultSetting {...props} />
      <Divider label="Rules" labelPosition="left" />
      {settings(RULES)}
      <Divider label="More" labelPosition="left" />
      {settings(MORE)}
    </>
  );
}
