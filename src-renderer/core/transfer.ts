import { FieldstoneError } from '../../src-shared/errors';
import { type Transfer, TRANSFER_CHUNK, TRANSFER_LIMIT } from '../../src-shared/operations/jobs';
import { call } from './call';
import { base64Of } from './read-file';

interface Sending {
  /** Puts the file beside others that were sent under this id. */
  id?: string;
  /** With false, it needs no sign-in, but a window on the computer that has the workspace. */
  isSignedIn?: boolean;
  /** Returns false to stop. */
  onProgress?(sent: number): boolean | void;
}

/** Hands a chosen file to the core, a piece at a time, so that its size does not matter. */
export async function sendFile(
  chosen: File,
  { id = crypto.randomUUID(), isSignedIn = true, onProgress }: Sending = {},
): Promise<Transfer> {
  if (chosen.size > TRANSFER_LIMIT)
    throw new FieldstoneError('bad_file', `${chosen.name} is over ${TRANSFER_LIMIT / 2 ** 30} GB, which is the limit.`);
  const file = { id, name: chosen.name };
  for (let offset = 0; offset === 0 || offset < chosen.size; offset += TRANSFER_CHUNK) {
    if (onProgress?.(offset) === false) throw new FieldstoneError('cancelled', 'It was cancelled.');
    const piece = new File([chosen.slice(offset, offset + TRANSFER_CHUNK)], chosen.name);
    await call(isSignedIn ? 'transfers.append' : 'transfers.receive', {
      file,
      offset,
      base64: await base64Of(piece, TRANSFER_CHUNK),
    });
  }
  return file;
}

export const addressOf = ({ id, name }: Transfer): string => `/transfers/${id}/${encodeURIComponent(name)}`;

/** Saves a file that the core has made, as a download. Electron shows the native dialog for it. */
export function saveFile(file: Transfer): void {
  const link = document.createElement('a');
  link.href = addressOf(file);
  link.download = file.name;
  link.click();
}
