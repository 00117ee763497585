import type { ThisDevice } from '../devices/this-device';
import { registersOf, valuesIn } from '../merge/registers';
import type { ChangeLog } from '../store/change-log';

/** The name of the device that made a change. It reads one entry of the roster, which can have thousands. */
export function deviceName(
  { changes, device }: { changes: ChangeLog; device: ThisDevice },
  id: string,
): string | undefined {
  const { name } = valuesIn(registersOf(changes.ofRecord(`@device/${id}`)));
  if (typeof name === 'string') return name;
  return id === device.id ? device.identity.name : undefined;
}
