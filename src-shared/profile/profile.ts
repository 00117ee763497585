import { z } from 'zod';
import { type Field, fieldSchema } from '../fields/catalogue';
import { labelSchema, languageSchema } from './label';
import { lookupSchema } from './lookup';
import { keySchema } from './names';
import { tenureSchema } from './tenure';

export const PROFILE_FORMAT = 'fieldstone-profile';
export const PROFILE_FORMAT_VERSION = 1;

const entitySchema = z.strictObject({
  key: keySchema,
  label: labelSchema,
  description: labelSchema.optional(),
  title: z.string().optional().describe('How a record is named, such as "${first_name} ${last_name}".'),
  listed: z.boolean().optional().describe('False keeps the entity out of the navigation.'),
  active: z.boolean().optional().describe('False retires the entity. Its records stay.'),
  fields: z.array(fieldSchema),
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
    entities: z.array(entitySchema),
    lookups: z.array(lookupSchema).default([]),
    tenure: tenureSchema.optional(),
  })
  .meta({ title: 'Fieldstone profile' });

export type Profile = z.output<typeof profileSchema>;
export type ProfileInput = z.input<typeof profileSchema>;
export type Entity = Profile['entities'][number];

export function isActive(item: { active?: boolean }): boolean {
  return item.active !== false;
}

export function activeFields(entity: Entity): Field[] {
  return entity.fields.filter(isActive);
}

export function listedEntities(profile: Profile): Entity[] {
  return profile.entities.filter((entity) => isActive(entity) && entity.listed !== false);
}

export function profileJsonSchema(): object {
  return z.toJSONSchema(profileSchema, { io: 'input' });
}
