export interface InEntity {
  profile: string;
  entity: string;
}

export const NEW_RECORD = 'new';

export const paths = {
  profile: (profile: string): string => `/p/${profile}`,
  list: ({ profile, entity }: InEntity): string => `/p/${profile}/${entity}`,
  bin: (where: InEntity): string => `${paths.list(where)}/bin`,
  /** `form` names a draft to resume, or is a new id for a form that must start blank. */
  edit: (where: InEntity, record: string | null, form?: string): string =>
    `${paths.list(where)}/edit/${record ?? NEW_RECORD}${form ? `/${form}` : ''}`,
  extensions: '/extensions',
  settings: '/settings',
};
