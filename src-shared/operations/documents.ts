import { z } from 'zod';
import type { Mistake } from '../documents/check';
import { waySchema } from '../documents/issued';
import type { Template } from '../documents/template';
import { type Transfer, transferSchema } from './jobs';
import { inEntity, needs } from './operation';

export interface TemplateSummary {
  key: string;
  label: string;
  entity: string;
  mistakes: Mistake[];
  hasDraft: boolean;
}

export interface TemplateDraft {
  template: Template;
  /** The version that it was edited from. */
  replaces: string | null;
}

export interface OpenedTemplate {
  template: Template;
  version: string | null;
  draft: TemplateDraft | null;
}

/** Something that a document does not show as it should. `place` is a record's name, or a place in the template. */
export interface Flaw {
  place: string;
  message: string;
}

export interface DocumentReport {
  records: number;
  pages: number;
  sha256: string;
  /** The first few. */
  flaws: Flaw[];
  flawCount: number;
}

export type MadeDocument = DocumentReport & { file: Transfer };

const ofTemplate = { profile: z.string(), key: z.string() };
/** The handler checks it, so that a mistake is named by its place in the template. */
const template = z.unknown();

export const documentOperations = {
  'documents.templates': needs('signIn').takes({ profile: z.string() }).reads<TemplateSummary[]>(),
  'documents.template': needs('viewDefinitions').takes(ofTemplate).reads<OpenedTemplate>(),
  /** Reads a template's file, and stores nothing. `replaces` is the version of the template that has its key. */
  'documents.readTemplate': needs('changeDefinitions')
    .takes({ profile: z.string(), fileName: z.string(), base64: z.string() })
    .reads<TemplateDraft>(),
  'documents.keepDraft': needs('changeDefinitions')
    .takes({
      ...ofTemplate,
      draft: z.strictObject({ template, replaces: z.string().nullable() }).nullable(),
    })
    .gives(),
  /** `replaces` is the version that was edited, or null for a new template. */
  'documents.saveTemplate': needs('changeDefinitions')
    .takes({ profile: z.string(), template, replaces: z.string().nullable() })
    .gives<{
      version: string;
    }>(),
  'documents.deleteTemplate': needs('deleteDefinitions').takes(ofTemplate).gives<{ template: Template }>(),
  /** The designer's preview, which cannot be issued. With no record, the template is shown empty. */
  'documents.try': needs('changeDefinitions')
    .takes({ profile: z.string(), template, id: z.string().nullable() })
    .runs<MadeDocument>(),
  'documents.make': needs('view')
    .takes({ ...inEntity, template: z.string(), ids: z.array(z.string()).min(1) })
    .runs<MadeDocument>(),
  /** Notes a file from `documents.make` in the history of each of its records. */
  'documents.issue': needs('signIn').takes({ file: transferSchema, way: waySchema }).runs(),
};
