import { z } from 'zod';
import { templateSchema } from '../../src-shared/documents/template';
import type { Json } from '../../src-shared/json';
import type { TemplateDraft } from '../../src-shared/operations/documents';
import type { Database } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';

const draftSchema = z.object({ template: templateSchema, replaces: z.string().nullable() });

const nameOf = (profile: string, key: string): string => `template-draft/${profile}/${key}`;

/** The designer's unsaved work on a template. It stays on this device, and nothing prints from it. */
export function draftOf(database: Database, profile: string, key: string): TemplateDraft | null {
  return draftSchema.safeParse(readProperty(database, nameOf(profile, key))).data ?? null;
}

export function keepDraft(database: Database, profile: string, key: string, draft: TemplateDraft | null): void {
  if (draft || draftOf(database, profile, key)) writeProperty(database, nameOf(profile, key), draft as Json);
}
