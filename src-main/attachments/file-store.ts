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
    const hash = hashOf(bytes);
    if (await this.holds(hash, bytes)) return hash;
    const temporary = `${this.pathOf(hash)}.${randomUUID()}.part`;
    await mkdir(dirname(temporary), { recursive: true });
    try {
      await synced(temporary, 'wx', (file) => file.writeFile(bytes));
      await this.moveIn(new Map([[hash, temporary]]));
    } finally {
      await rm(temporary, { force: true });
    }
    return hash;
  }

  /** The first half of `add`, for work that may yet be undone. It writes to `path`, unless the file is here already. */
  async stage(bytes: Uint8Array, path: string): Promise<{ hash: string; isNew: boolean }> {
    const hash = hashOf(bytes);
    const isNew = !(await this.holds(hash, bytes));
    if (isNew) await synced(path, 'wx', (file) => file.writeFile(bytes));
    return { hash, isNew };
  }

  /** The second half, for staged paths by their hashes. */
  async moveIn(staged: Map<string, string>): Promise<void> {
    const folders = new Set([...staged.keys()].map((hash) => dirname(this.pathOf(hash))));
    for (const folder of folders) await mkdir(folder, { recursive: true });
    for (const [hash, path] of staged) await rename(path, this.pathOf(hash));
    // Windows cannot open a folder, and needs no such step.
    if (process.platform !== 'win32' && staged.size > 0)
      for (const folder of [...folders, this.folder]) await synced(folder, 'r', async () => {});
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

  /** One that has been damaged is mended by attaching it again. */
  private async holds(hash: string, bytes: Uint8Array): Promise<boolean> {
    return (await readFile(this.pathOf(hash)).catch(() => null))?.equals(bytes) === true;
  }

  private pathOf(hash: string): string {
    return join(this.folder, hash.slice(0, 2), hash);
  }
}

function hashOf(bytes: Uint8Array): string {
  if (bytes.length > ATTACHMENT_LIMIT)
    throw new FieldstoneError('bad_file', `An attachment can be at most ${ATTACHMENT_LIMIT / 2 ** 20} MB.`);
  return createHash('sha256').update(bytes).digest('hex');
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
