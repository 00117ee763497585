import { TENURE_SCREEN } from '../../src-shared/tenure/entry';
import type { NamedRecord } from '../../src-shared/tenure/holding';
import { paths } from '../core/paths';

type Subject = Pick<NamedRecord, 'entity' | 'id'>;

/** A new entry's form gets its id in the path, so that a reload comes back to its draft. */
const entry = (profile: string): string => paths.edit({ profile, entity: TENURE_SCREEN }, null, crypto.randomUUID());

export const tenurePaths = {
  show: (profile: string, entity: string, id?: string): string =>
    `${paths.tenure(profile)}/of/${entity}${id ? `/${id}` : ''}`,
  /** `subject` is a unit or a party to start with. */
  record: (profile: string, subject?: Subject): string =>
    subject ? `${entry(profile)}/for/${subject.entity}/${subject.id}` : entry(profile),
  transfer: (profile: string, from: string): string => `${entry(profile)}/from/${from}`,
};
