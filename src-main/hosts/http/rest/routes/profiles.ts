import { z } from 'zod';
import { fieldTypeSchema } from '../../../../../src-shared/operations/definitions';
import { labelSchema } from '../../../../../src-shared/profile/label';
import { listAnswer, totalSchema } from '../paging';
import { route, type Section } from '../route';

const profileSchema = z
  .object({
    key: z.string(),
    label: labelSchema,
    version: z.string(),
    languages: z.array(z.string()),
    languageNames: z.record(z.string(), z.string()).optional(),
  })
  .meta({ id: 'Profile' });

const entitySchema = z
  .looseObject({
    key: z.string(),
    label: labelSchema,
    active: z.boolean(),
    holder: z.string().optional().describe('For child records: the entity through which they are written.'),
    fields: z.array(z.looseObject({ key: z.string(), type: z.string(), label: labelSchema })),
  })
  .meta({ id: 'Entity' });

export const profiles: Section = {
  name: 'Profiles',
  about: 'What there is to ask for. An address names a profile or an entity by its key or its label.',
  routes: [
    route({
      id: 'listProfiles',
      method: 'GET',
      path: '/api/v1/profiles',
      summary: 'List the profiles',
      operation: 'profiles.list',
      data: z.array(profileSchema),
      meta: totalSchema,
      input: () => ({}),
      answer: listAnswer,
    }),
    route({
      id: 'listEntities',
      method: 'GET',
      path: '/api/v1/profiles/{profile}/entities',
      summary: "List a profile's entities",
      description: 'Each has all the fields of its form, those of its groups too.',
      operation: 'definitions.entities',
      data: z.array(entitySchema),
      meta: totalSchema,
      input: ({ params }) => params,
      answer: listAnswer,
    }),
    route({
      id: 'listFieldTypes',
      method: 'GET',
      path: '/api/v1/field-types',
      summary: 'List the field types',
      operation: 'definitions.fieldTypes',
      data: z.array(fieldTypeSchema),
      meta: totalSchema,
      input: () => ({}),
      answer: listAnswer,
    }),
  ],
};
