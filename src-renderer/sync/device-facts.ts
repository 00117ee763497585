import type { DeviceRow, SyncStatus } from '../../src-shared/operations/sync';
import { counted } from '../../src-shared/text/wording';

export const takesFiles = ({ isRevoked, kind }: DeviceRow): boolean => !isRevoked && kind !== 'hub';

export const hasOthers = ({ others }: SyncStatus): boolean => others.some(({ isRevoked }) => !isRevoked);

export function onlyHereText({ unsent }: Pick<DeviceRow, 'unsent'>): string {
  return unsent
    ? `${counted(unsent, 'change is', 'changes are')} only on this device, as far as it knows.`
    : 'Everything that was entered here has reached another device.';
}
