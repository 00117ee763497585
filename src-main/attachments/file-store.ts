import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, open, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';
import { ATTACHMENT_LIMIT, hashSchema } from '../../src-shared/fields/attachments';

/** Attachments, named by the hash of their content. They have no extension and no right to run, and are never changed. */
export class FileStore {
  constructor(private readonly folder: string) {}

  has(hash: string): boolean {
    return existsSync(this.pathOf(hash));
  }

  /** The file is on the disk when this returns, so a record that names it survives a power cut with it. */
  async add(bytes: Uint8Array): Promise<string> {
    return (await this.keep(bytes)).hash;
  }

  /** `add`, and it says whether the file had to be written. */
  async keep(bytes: Uint8Array): Promise<{ hash: string; isNew: boolean }> {
    if (bytes.length > ATTACHMENT_LIMIT)
      throw new FieldstoneError('bad_file', `An attachment can be at most ${ATTACHMENT_LIMIT / 2 ** 20} MB.`);
    const hash = createHash('sha256').update(bytes).digest('hex');
    const path = this.pathOf(hash);
    // One that has been damaged is mended by attaching it again.
    if ((await readFile(path).catch(() => null))?.equals(bytes)) return { hash, isNew: false };
    const temporary = `${path}.${randomUUID()}.part`;
    await mkdir(dirname(path), { recursive: true });
    try {
      await synced(temporary, 'wx', (file) => file.writeFile(bytes));
      await rename(temporary, path);
      // Windows cannot open a folder, and needs no such step.
      if (process.platform !== 'win32')
        for (const folder of [dirname(path), this.folder]) await synced(folder, 'r', async () => {});
    } finally {
      await rm(temporary, { force: true });
    }
    return { hash, isNew: true };
  }

  async read(hash: string): Promise<Buffer<ArrayBuffer> | undefined> {
    if (!hashSchema.safeParse(hash).success) return undefined;
    try {
      return await readFile(this.pathOf(hash));
    } catch (error) {
      if (systemCodeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  /** For work that is on a thread of its own. */
  readNow(hash: string): Buffer | undefined {
    return hashSchema.safeParse(hash).success && this.has(hash) ? readFileSync(this.pathOf(hash)) : undefined;
  }

  /** Only a purge does this. */
  async remove(hash: string): Promise<void> {
    await rm(this.pathOf(hash), { force: true });
  }

  private pathOf(hash: string): string {
    return join(this.folder, hash.slice(0, 2), hash);
  }
}

async function synced(
  path: string,
  flags: string,
  work: (file: Awaited<ReturnType<typeof open>>) => Promise<void>,
): Promise<void> {
  const file = await open(path, flags, 0o644);
  try {
    await work(file);
    await file.sync();
  } finally {
    await file.close();
  }
}
