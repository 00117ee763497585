import { copyFileSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { ExtensionFolder } from '../extensions/extension-folder';
import type { ExtensionModule } from '../extensions/extension-module';
import { Switches } from '../extensions/switches';
import { openDatabase } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import type { ExtensionPlan } from './extension-plan';

function withFolder(path: string): string {
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

/**
 * A bundle's extensions on their way in. They wait in a hidden folder, where no form of the workspace meets them,
 * and which is on the same disk, so that all that is left to do after the commit is to rename them.
 */
export class StagedExtensions {
  /** The workspace's extensions as they will be. */
  readonly folder: ExtensionFolder;
  /** The bundle's own. */
  modules: ExtensionModule[] = [];
  /** A strike against a module that is never installed must leave no trace. */
  private readonly scratch = openDatabase(':memory:');

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: ExtensionPlan,
  ) {
    const { parts, path } = workspace.extensions;
    const folder = mkdtempSync(withFolder(join(path, '.import-')));
    this.folder = new ExtensionFolder(
      { ...parts, folder, switches: new Switches(this.scratch), onChange() {} },
      workspace,
    );
  }

  /** This runs the modules' code. */
  async load(): Promise<void> {
    const { folder, plan } = this;
    for (const [path, content] of plan.files) writeFileSync(withFolder(join(folder.path, path)), content);
    await folder.ready();
    this.modules = folder.modules;
    const broken = this.modules.find(({ state }) => state !== 'on');
    if (broken)
      throw new FieldstoneError(
        'refused',
        `An extension of the bundle did not load, so nothing was imported. ${broken.error ?? ''}`,
      );
    const staying = this.workspace.extensions.modules.filter(
      ({ file }) => !plan.files.has(file) && !plan.removed.includes(file),
    );
    folder.modules = [...staying, ...this.modules].toSorted((a, b) => a.file.localeCompare(b.file, 'en'));
  }

  /** Call it once the import has committed. What it replaces or removes is kept among the backups. */
  install(): void {
    try {
      this.moveIn();
    } catch (error) {
      throw new FieldstoneError(
        'storage',
        `The profile was imported, but not all of its extensions could be written (${messageOf(error)}). Import the bundle again to finish.`,
      );
    }
  }

  private moveIn(): void {
    const { added, replaced, removed } = this.plan;
    const target = this.workspace.extensions.path;
    const backup = join(
      this.workspace.folder,
      'backups',
      `extensions-${new Date().toISOString().replaceAll(':', '-')}`,
    );
    for (const path of [...replaced, ...removed]) copyFileSync(join(target, path), withFolder(join(backup, path)));
    for (const path of removed) rmSync(join(target, path));
    // Imported files go first, so that the watcher never loads a module without them.
    const arriving = [...added, ...replaced].toSorted((a, b) => Number(b.includes('/')) - Number(a.includes('/')));
    for (const path of arriving) renameSync(join(this.folder.path, path), withFolder(join(target, path)));
  }

  discard(): void {
    this.scratch.$client.close();
    rmSync(this.folder.path, { recursive: true, force: true, maxRetries: 3 });
  }
}
