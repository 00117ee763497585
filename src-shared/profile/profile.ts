import { z } from 'zod';
import { type Field, fieldSchema } from '../fields/catalogue';
import { expressionSchema, subtypesSchema } from '../fields/field-type';
import { KEYS_FIELD } from '../fields/keys';
import { adminUnitsSchema } from './admin-units';
import { labelSchema, languageSchema } from './label';
import { lookupSchema } from './lookup';
import { keySchema } from './names';
import { tenureRolesSchema, tenureSchema } from './tenure';

export const PROFILE_FORMAT = 'fieldstone-profile';
export const PROFILE_FORMAT_VERSION = 1;

export const ENTITY_ICONS = [
  'table',
  'person',
  'people',
  'house',
  'building',
  'land',
  'plant',
  'vehicle',
  'checklist',
  'document',
  'money',
  'water',
  'box',
  'calendar',
  'scales',
] as const;
export const LIST_LAYOUTS = ['table', 'cards', 'sheet', 'map'] as const;

export const sectionSchema = z.strictObject({
  key: keySchema,
  label: labelSchema,
  parent: keySchema.optional().describe('The section that this one is inside.'),
  appearance: z
    .enum(['heading', 'tab', 'page', 'plain'])
    .optional()
    .describe('Neighbouring tabs, or pages, form one set. A plain section shows no heading.'),
  visibleIf: expressionSchema.optional(),
  subtypes: subtypesSchema.optional(),
});

const fieldsSchema = z.array(fieldSchema) as z.ZodArray<z.ZodType<Field, z.input<typeof fieldSchema>>>;

const groupSchema = z.strictObject({
  key: keySchema,
  label: labelSchema,
  extension: keySchema.optional().describe('The namespace of the extension that declares the group, and keeps it.'),
  active: z.boolean().optional(),
  fields: fieldsSchema,
});

const attachmentSchema = z.strictObject({
  group: keySchema,
  before: keySchema.optional().describe('The field that the group stands before. The default is the end.'),
  section: keySchema.optional(),
  active: z.boolean().optional().describe('False takes the group off this form. Stored values stay.'),
});

export const entitySchema = z.strictObject({
  key: keySchema,
  label: labelSchema,
  description: labelSchema.optional(),
  title: z.string().optional().describe('How a record is named, such as "${first_name} ${last_name}".'),
  listed: z.boolean().optional().describe('False keeps the entity out of the navigation.'),
  active: z.boolean().optional().describe('False retires the entity. Its records stay.'),
  icon: z.enum(ENTITY_ICONS).optional(),
  editor: z.enum(['page', 'modal']).optional(),
  singleColumn: z.boolean().optional().describe('The form has one field a line, as a questionnaire does.'),
  list: z.enum(LIST_LAYOUTS).optional(),
  columns: z.array(keySchema).optional().describe('The fields that its list starts with.'),
  subtypeField: keySchema.optional().describe("The choice field whose options are the entity's subtypes."),
  subtypeLists: z.boolean().optional().describe('Each subtype gets a list of its own.'),
  sections: z.array(sectionSchema).optional().describe('A section stands where its first field does.'),
  fields: fieldsSchema,
  groups: z.array(attachmentSchema).optional().describe('The field groups that it has too.'),
  tenureRoles: tenureRolesSchema.optional(),
});

export const profileSchema = z
  .strictObject({
    $schema: z.string().optional(),
    format: z.literal(PROFILE_FORMAT),
    formatVersion: z.literal(PROFILE_FORMAT_VERSION),
    key: keySchema,
    label: labelSchema,
    description: labelSchema.optional(),
    languages: z.array(languageSchema).optional().describe('The languages that its labels come in.'),
    languageNames: z.record(languageSchema, z.string().min(1)).optional().describe('For tags that have no known name.'),
    entities: z.array(entitySchema),
    fieldGroups: z
      .array(groupSchema)
      .optional()
      .describe('Fields that are defined once, and attached to several entities.'),
    lookups: z.array(lookupSchema).default([]),
    adminUnits: adminUnitsSchema.optional(),
    tenure: tenureSchema.optional(),
  })
  .meta({ title: 'Fieldstone profile' });

export type Profile = z.output<typeof profileSchema>;
export type Entity = Profile['entities'][number];

export type FieldGroup = z.output<typeof groupSchema>;
export type Attachment = z.infer<typeof attachmentSchema>;
export type Section = z.infer<typeof sectionSchema>;

export function isActive(item: { active?: boolean }): boolean {
  return item.active !== false;
}

export function activeFields(entity: Entity): Field[] {
  return entity.fields.filter(isActive);
}

/** The field in which an entity's records are embedded, if they are child records. */
export function holderOf(profile: Profile, entityKey: string): { entity: Entity; field: Field } | undefined {
  for (const entity of profile.entities.filter(isActive)) {
    const field = activeFields(entity).find((each) => each.type === 'children' && each.entity === entityKey);
    if (field) return { entity, field };
  }
  return undefined;
}

const keysField: Field = { key: KEYS_FIELD, type: 'keys', label: 'Keys', hideWhenEmpty: true };

/** The fields of an entity's form: those that it declares, and the keys that every record can have. */
export function formFields(entity: Entity): Field[] {
  return [...activeFields(entity), keysField];
}

/** The sections that a field is in, the outermost first. */
export function sectionsAround(entity: Entity, sectionKey: string | undefined): Section[] {
  const around: Section[] = [];
  const find = (key: string | undefined): Section | undefined =>
    entity.sections?.find((section) => section.key === key);
  for (let section = find(sectionKey); section && !around.includes(section); section = find(section.parent))
    around.unshift(section);
  return around;
}

export function listedEntities(profile: Profile): Entity[] {
  return profile.entities.filter(
    (entity) => isActive(entity) && entity.listed !== false && !holderOf(profile, entity.key),
  );
}

export function profileJsonSchema(): object {
  return z.toJSONSchema(profileSchema, { io: 'input' });
}
