import { z } from 'zod';
import { type BundleDetails, detailsSchema } from '../bundles/details';
import type { ImportNote } from '../profile/import-note';
import type { Label } from '../profile/label';
import type { Profile } from '../profile/profile';
import { needs } from './operation';

export const PROFILE_FILE_LIMIT = 30 * 1024 * 1024;

export interface ProfileSummary {
  key: string;
  label: Label;
  version: string;
  languages: string[];
  languageNames?: Record<string, string>;
}

/** What a bundle brings besides its profile. */
export interface BundleImport extends Pick<BundleDetails, 'name' | 'author' | 'comment' | 'version'> {
  /** In words. */
  changes: string[];
  /** The requirements and references that this workspace does not meet. */
  unmet: string[];
  /** All that runs only once the user trusts it. */
  code: { path: string; text: string }[];
}

/** Something that an update would do to stored records, and the first few of them. */
export interface RecordWarning {
  summary: string;
  records: string[];
}

/** What importing does, or did, to one of a file's profiles. */
export interface ProfileImport {
  key: string;
  label: string;
  outcome: 'added' | 'updated' | 'unchanged';
  entities: number;
  fields: number;
  lookups: number;
  /** For an update: what differs from the stored profile, in words. */
  changes: string[];
  /** For the preview of an update. */
  warnings?: RecordWarning[];
  notes: ImportNote[];
  /** For an XLSForm: the files that it names, and that did not come with it. */
  missingFiles?: string[];
  bundle?: BundleImport;
}

export const profileOperations = {
  'profiles.list': needs('signIn').takes({}).reads<ProfileSummary[]>(),
  'profiles.get': needs('signIn').takes({ profile: z.string() }).reads<{ profile: Profile; version: string }>(),
  'profiles.create': needs('changeDefinitions').takes({ definition: z.unknown() }).gives<{ key: string }>(),
  'profiles.import': needs('changeDefinitions')
    .takes({
      fileName: z.string(),
      base64: z.string(),
      /** The files that go with an XLSForm. */
      beside: z
        .array(z.strictObject({ fileName: z.string(), base64: z.string() }))
        .max(100)
        .optional(),
      /** What to do with a profile whose key is taken by a different one. */
      existing: z.enum(['update', 'copy']),
      dryRun: z.boolean(),
      /** Lets a bundle's code run. */
      trust: z.boolean().optional(),
    })
    .gives<ProfileImport[]>(),
  /** What the next bundle of a profile starts from. */
  'profiles.bundle': needs('viewDefinitions', 'export').takes({ profile: z.string() }).reads<{
    details: BundleDetails;
    extensions: string[];
    views: number;
    entities: { key: string; label: string; records: number }[];
  }>(),
  /** With `details` it gives a bundle, and otherwise the plain profile. */
  'profiles.export': needs('viewDefinitions', 'export')
    .takes({ profile: z.string(), details: detailsSchema.optional() })
    .reads<{ base64: string }>(),
};
