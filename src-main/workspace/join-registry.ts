import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Joined } from '../../src-shared/operations/sync';
import { canJoin, type Invitation, join as enrol } from '../sync/enrolment';
import type { PacketSource } from '../sync/packet/read-packet';
import { Workspace } from './workspace';

function freeFolderIn(parent: string): string {
  for (let number = 1; ; number += 1) {
    const folder = join(parent, number === 1 ? 'Registry' : `Registry ${number}`);
    if (!existsSync(folder)) return folder;
  }
}

/** Joins in the open workspace if that is empty, and otherwise in a new one, of which a failure leaves nothing. */
export async function joinRegistry(
  open: Workspace,
  parent: () => string,
  source: PacketSource,
  given: Pick<Invitation, 'passphrase' | 'watch'>,
): Promise<Joined> {
  if (canJoin(open)) return { ...(await enrol(() => open, source, given)), newFolder: null };
  const newFolder = freeFolderIn(parent());
  let made: Workspace | undefined;
  const report = await enrol(() => (made = Workspace.create(newFolder)), source, given)
    .finally(() => made?.close())
    .catch((error: unknown) => {
      if (made) rmSync(newFolder, { recursive: true, force: true });
      throw error;
    });
  return { ...report, newFolder };
}
