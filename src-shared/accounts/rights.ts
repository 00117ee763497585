import { z } from 'zod';

export const ROLES = ['admin', 'supervisor', 'officer', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

export const ROLE_NAMES: Record<Role, string> = {
  admin: 'Administrator',
  supervisor: 'Supervisor',
  officer: 'Officer',
  viewer: 'Viewer',
};

export const RECORD_RIGHTS = ['view', 'create', 'edit', 'delete'] as const;
export type RecordRight = (typeof RECORD_RIGHTS)[number];

/** Each as it ends the sentence "This role may …". */
export const GENERAL_RIGHTS = {
  viewDefinitions: 'view definitions',
  changeDefinitions: 'change definitions',
  deleteDefinitions: 'delete definitions',
  import: 'import records',
  export: 'export records',
  extensions: 'manage extensions',
  sync: 'sync with other devices',
  resolveConflicts: 'resolve conflicts',
} as const;
export type GeneralRight = keyof typeof GENERAL_RIGHTS;

const recordRights = z.array(z.enum(RECORD_RIGHTS));

export const rightsSchema = z.strictObject({
  general: z.array(z.enum(Object.keys(GENERAL_RIGHTS) as GeneralRight[])),
  /** For every entity that `entities` does not name. */
  records: recordRights,
  /** By `profile/entity`. Child records follow the entity that holds them. */
  entities: z.record(z.string(), recordRights),
});
export type Rights = z.infer<typeof rightsSchema>;

/** An administrator's never change, so that a workspace cannot lock itself. */
export const DEFAULT_RIGHTS: Record<Role, Rights> = {
  admin: { general: Object.keys(GENERAL_RIGHTS) as GeneralRight[], records: [...RECORD_RIGHTS], entities: {} },
  supervisor: {
    general: ['viewDefinitions', 'import', 'export', 'sync', 'resolveConflicts'],
    records: [...RECORD_RIGHTS],
    entities: {},
  },
  officer: { general: ['viewDefinitions', 'sync'], records: ['view', 'create', 'edit'], entities: {} },
  viewer: { general: ['viewDefinitions'], records: ['view'], entities: {} },
};

export const entityPath = (profile: string, entity: string): string => `${profile}/${entity}`;

export function rightsOver({ records, entities }: Rights, profile: string, entity: string): RecordRight[] {
  const own = entities[entityPath(profile, entity)] ?? records;
  // Nothing can be done with records that cannot be seen.
  return own.includes('view') ? own : [];
}

/** What a role has gained and lost, as the end of a sentence. Empty if nothing. */
export function describeRights(before: Rights, after: Rights): string {
  const paths = Object.keys({ ...before.entities, ...after.entities });
  const phrases = ({ general, records, entities }: Rights): string[] => [
    ...general.map((right) => GENERAL_RIGHTS[right]),
    ...records.map((right) => `${right} records`),
    ...paths.flatMap((path) => (entities[path] ?? records).map((right) => `${right} ${path}`)),
  ];
  const [was, is] = [phrases(before), phrases(after)];
  const [gained, lost] = [is.filter((each) => !was.includes(each)), was.filter((each) => !is.includes(each))];
  return [gained.length > 0 && `may now ${gained.join(', ')}`, lost.length > 0 && `may no longer ${lost.join(', ')}`]
    .filter(Boolean)
    .join('; ');
}
