import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { appendFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';
import { type Transfer, TRANSFER_LIMIT, transferSchema } from '../../src-shared/operations/jobs';

const NAME_BYTES = 200;

/** A name that every system takes for a plain file. It keeps its end, which tells its format. */
export function safeFileName(name: string): string {
  const letters = Array.from(name.replace(/[\p{Cc}\p{Cs}\\/:*?"<>|]/gu, '_').replace(/^[. ]+|[. ]+$/g, '_'));
  while (Buffer.byteLength(letters.join('')) > NAME_BYTES) letters.splice(Math.floor(letters.length / 2), 1);
  return letters.join('').replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))/i, '_') || '_';
}

/** Files that a window has sent, or is about to fetch. They last until the app closes. */
export class Transfers {
  constructor(private readonly folder: string) {}

  /** A place for a file that the window will fetch. */
  create(name: string): { file: Transfer; path: string } {
    const file = { id: randomUUID(), name: safeFileName(name) };
    return { file, path: this.prepared(file) };
  }

  async append(file: Transfer, offset: number, bytes: Uint8Array): Promise<void> {
    if (offset + bytes.length > TRANSFER_LIMIT)
      throw new FieldstoneError('bad_file', `${file.name} is over ${TRANSFER_LIMIT / 2 ** 30} GB, which is the limit.`);
    const path = this.prepared(file);
    if (offset !== (existsSync(path) ? (await stat(path)).size : 0))
      throw new FieldstoneError('conflict', `${file.name} did not arrive whole. Choose it again.`);
    await appendFile(path, bytes);
  }

  pathOf(file: Transfer): string {
    const path = transferSchema.safeParse(file).success ? this.placeOf(file) : '';
    if (!existsSync(path)) throw new FieldstoneError('not_found', `${file.name} is no longer here. Start again.`);
    return path;
  }

  /** With no id, all of them. */
  discard(id = ''): void {
    rmSync(join(this.folder, id), { recursive: true, force: true });
  }

  private placeOf({ id, name }: Transfer): string {
    return join(this.folder, id, safeFileName(name));
  }

  private prepared(file: Transfer): string {
    const path = this.placeOf(file);
    mkdirSync(dirname(path), { recursive: true });
    return path;
  }
}
