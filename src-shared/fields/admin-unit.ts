import type { z } from 'zod';
import { definitionOnly } from './definition-only';
import { fieldSchemaOf } from './field-type';

export const adminUnitSchema = fieldSchemaOf('admin_unit', {});

export const adminUnit = definitionOnly<z.infer<typeof adminUnitSchema>>('Administrative unit');
