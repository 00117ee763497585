import { profileJsonSchema } from '../../../src-shared/profile/profile';

/** The part of JSON Schema that the profile format uses. The designer's controls are made from it, so no setting lacks one. */
export interface Schema {
  $ref?: string;
  type?: string;
  description?: string;
  const?: string;
  enum?: string[];
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  oneOf?: Schema[];
  additionalProperties?: Schema | boolean;
}

export const PROFILE_SCHEMA = profileJsonSchema() as Schema;
export const ENTITY_SCHEMA = PROFILE_SCHEMA.properties?.entities?.items ?? {};
export const SECTION_SCHEMA = ENTITY_SCHEMA.properties?.sections?.items ?? {};
export const ATTACHMENT_SCHEMA = ENTITY_SCHEMA.properties?.groups?.items ?? {};

export function fieldSchemaFor(type: string): Schema {
  return (
    ENTITY_SCHEMA.properties?.fields?.items?.oneOf?.find(({ properties }) => properties?.type?.const === type) ?? {}
  );
}

export const refersTo = (schema: Schema, name: 'label' | 'expression'): boolean => schema.$ref === `#/$defs/${name}`;
