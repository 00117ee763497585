import { z } from 'zod';
import { adminUnitsSchema } from '../profile/admin-units';
import { needs } from './operation';

export const UNIT_FILE_LIMIT = 20 * 1024 * 1024;

const columnSchema = z.int().min(0);

/** Which of a table's columns, counted from 0, hold what. */
const unitLayoutSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('levels'),
    levels: z.array(z.strictObject({ name: columnSchema, code: columnSchema.nullable() })).min(1),
    /** Blank upper levels repeat the row above. */
    fillDown: z.boolean(),
  }),
  z.strictObject({ kind: z.literal('parents'), name: columnSchema, code: columnSchema, parent: columnSchema }),
]);

export type UnitLayout = z.infer<typeof unitLayoutSchema>;
export type LevelsLayout = Extract<UnitLayout, { kind: 'levels' }>;
export type ParentsLayout = Extract<UnitLayout, { kind: 'parents' }>;

/** What depends on a unit, or on one within it. */
export interface UnitUse {
  path: string;
  records: number;
  /** The fields whose default it is, as users know them. */
  defaults: string[];
}

export interface RowRemark {
  /** As a spreadsheet shows it, or null for the whole file. */
  row: number | null;
  message: string;
}

/** What importing a table does, or did. */
export interface UnitImport {
  columns: string[];
  layout: UnitLayout;
  /** From the top: how many units the file has, and how many of them are new. */
  levels: { name: string; units: number; added: number }[];
  /** Any of these stops the whole import. */
  problems: RowRemark[];
  notes: RowRemark[];
  /** Some row has a blank level above a filled one, so `fillDown` matters. */
  hasBlankLevels: boolean;
  written: boolean;
}

export const unitOperations = {
  /** Replaces the profile's hierarchy, if the profile is still at `version`. */
  'units.save': needs('changeDefinitions')
    .takes({ profile: z.string(), version: z.string(), adminUnits: adminUnitsSchema })
    .gives<{
      version: string;
    }>(),
  'units.usage': needs('viewDefinitions').takes({ profile: z.string() }).reads<UnitUse[]>(),
  'units.import': needs('changeDefinitions')
    .takes({
      profile: z.string(),
      fileName: z.string(),
      base64: z.string(),
      /** Without it, the layout is guessed. */
      layout: unitLayoutSchema.optional(),
      dryRun: z.boolean(),
    })
    .gives<UnitImport>(),
};
