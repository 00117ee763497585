import { counted } from '../../src-shared/text/wording';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import type { Workspace } from '../workspace/workspace';

export function auditExport(
  { accounts }: Workspace,
  actor: string,
  model: EntityModel,
  records: number,
  format: string,
): Promise<void> {
  const detail = `${counted(records, 'record')} of ${entityLabel(model)} in ${model.profile.key}, as ${format.toUpperCase()}`;
  return accounts.whenWritable(() => accounts.audit.write(actor, 'exported', detail));
}

export function auditProfileExport(
  { accounts }: Workspace,
  actor: string,
  key: string,
  isBundle: boolean,
): Promise<void> {
  const detail = `The profile ${key}${isBundle ? ' as a bundle' : ''}`;
  return accounts.whenWritable(() => accounts.audit.write(actor, 'exported', detail));
}
