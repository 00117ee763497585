import type { Workspace } from '../../workspace/workspace';

/** A packet's attachments wait among the transfers, so that a merge that is refused or cancelled leaves none. */
export class ArrivingFiles {
  private readonly staged = new Map<string, string>();
  private place: ReturnType<Workspace['transfers']['create']> | undefined;
  private written = 0;

  constructor(private readonly workspace: Workspace) {}

  async add(bytes: Uint8Array): Promise<void> {
    this.place ??= this.workspace.transfers.create('attachment');
    const path = `${this.place.path}-${(this.written += 1)}`;
    const { hash, isNew } = await this.workspace.files.stage(bytes, path);
    if (isNew) this.staged.set(hash, path);
  }

  /** Call it just before the commit. It returns how many were new. */
  async keep(): Promise<number> {
    await this.workspace.files.moveIn(this.staged);
    return this.staged.size;
  }

  close(): void {
    if (this.place) this.workspace.transfers.discard(this.place.file.id);
  }
}
