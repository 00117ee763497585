import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { FieldstoneError } from '../../src-shared/errors';
import { ATTACHMENT_LIMIT } from '../../src-shared/fields/attachments';
import type { Watch } from '../jobs/watch';
import type { Workspace } from '../workspace/workspace';
import { kindOf, readBackup } from './backup-file';
import { hashOf, namedFiles, readSound } from './stored-files';

/** Takes from a backup the attachments that are missing or damaged here, and nothing else. Returns how many. */
export async function recoverFiles(
  { folder, database, files }: Workspace,
  { path, passphrase }: { path: string; passphrase?: string },
  watch: Watch,
): Promise<number> {
  const hasNone = new FieldstoneError('refused', `${basename(path)} holds no attachments. Choose a whole backup.`);
  if ((await kindOf(path)) === 'database') throw hasNone;
  // One that no record names may have been purged, and must not come back.
  const named = new Set<string>();
  for (const { hash } of namedFiles(database.$client, 'history')) named.add(hash);
  let recovered = 0;
  const { hasAttachments } = await readBackup(path, {
    passphrase,
    onProgress: (read, total) => watch('Reading the backup', read, total),
    async onEntry({ name, size, content }) {
      const hash = basename(name);
      if (!named.has(hash) || size > ATTACHMENT_LIMIT || readSound(folder, hash)) return;
      // Its name vouches for it, whatever the rest of the backup turns out to be.
      const bytes = await buffer(content);
      if (hashOf(bytes) !== hash) return;
      await files.add(bytes);
      recovered += 1;
    },
  });
  if (!hasAttachments) throw hasNone;
  return recovered;
}
