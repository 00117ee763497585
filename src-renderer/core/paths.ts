export interface InEntity {
  profile: string;
  entity: string;
}

export const NEW_RECORD = 'new';

export const paths = {
  profile: (profile: string): string => `/p/${profile}`,
  list: ({ profile, entity }: InEntity, subtype?: number): string =>
    `/p/${profile}/${entity}${subtype === undefined ? '' : `/type/${subtype}`}`,
  bin: (where: InEntity): string => `${paths.list(where)}/bin`,
  /** `form` names a draft to resume, or is a new id for a form that must start blank. */
  edit: (where: InEntity, record: string | null, form?: string): string =>
    `${paths.list(where)}/edit/${record ?? NEW_RECORD}${form ? `/${form}` : ''}`,
  copy: (where: InEntity, original: string, form: string): string => `${paths.edit(where, null, form)}/${original}`,
  read: (where: InEntity, record: string): string => `${paths.list(where)}/read/${record}`,
  /** No entity's key can start with a tilde. */
  units: (profile: string): string => `/p/${profile}/~units`,
  design: (profile: string): string => `/p/${profile}/~design`,
  home: (profile: string): string => `/p/${profile}/~home`,
  review: (profile: string): string => `/p/${profile}/~review`,
  tenure: (profile: string): string => `/p/${profile}/~tenure`,
  templates: (profile: string): string => `/p/${profile}/~templates`,
  import: (profile: string, entity?: string): string => `/p/${profile}/~import${entity ? `/${entity}` : ''}`,
  file: (hash: string): string => `/files/${hash}`,
  extensions: '/extensions',
  access: '/access',
  sync: '/sync',
  conflicts: '/sync/conflicts',
  backups: '/backups',
  settings: '/settings',
};
