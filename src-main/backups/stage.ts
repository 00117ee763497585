import { chmodSync, constants, copyFileSync, existsSync, linkSync, mkdirSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { flush } from './disk';
import { placeOf, readSound } from './stored-files';

const OWNER_WRITES = 0o200;

/** The workspace as it will be, in a hidden folder on the same disk. */
export class Stage {
  private readonly folders = new Set<string>();

  constructor(readonly path: string) {
    for (const part of ['files', 'extensions']) this.prepare(`${part}/any`);
  }

  has(name: string): boolean {
    return existsSync(join(this.path, name));
  }

  async write(name: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    await writeFile(this.prepare(name), content, { flag: 'wx' });
    flush(join(this.path, name), 'file');
  }

  copy(from: string, name: string): void {
    copyFileSync(join(from, name), this.prepare(name), constants.COPYFILE_FICLONE);
    const { mode } = statSync(join(this.path, name));
    if ((mode & OWNER_WRITES) === 0) chmodSync(join(this.path, name), mode | OWNER_WRITES);
    flush(join(this.path, name), 'file');
  }

  /** A file that never changes is given a second name where the disk allows it, which takes no room. */
  share(from: string, name: string): void {
    try {
      linkSync(join(from, name), this.prepare(name));
    } catch {
      this.copy(from, name);
    }
  }

  /** Takes an attachment from the first of these workspaces that has it unharmed. */
  borrow(hash: string, folders: string[]): boolean {
    if (this.has(placeOf(hash))) return true;
    const from = folders.find((folder) => readSound(folder, hash));
    if (from) this.share(from, placeOf(hash));
    return from !== undefined;
  }

  flush(): void {
    for (const folder of this.folders) flush(folder, 'folder');
  }

  private prepare(name: string): string {
    const path = join(this.path, name);
    mkdirSync(dirname(path), { recursive: true });
    this.folders.add(dirname(path));
    return path;
  }
}
