import { resolve } from 'node:path';
import type { Command } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import { notedDamage } from '../../backups/damage';
import { type Watch, watchOf } from '../../jobs/watch';
import { ensureWorkspace } from '../../workspace/init';
import { UserFolder } from '../../workspace/user-folder';
import { isWorkspace, Workspace } from '../../workspace/workspace';

interface GlobalOptions {
  workspace?: string;
  extensions?: string;
  json?: boolean;
}

/** A file's text can hold escape sequences, which a terminal would obey. */
export const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');

/** What the audit log calls whoever runs a command. */
export const ownerOf = ({ settings }: Workspace): string => `${settings.current.author} (command line)`;

/** What every command shares: the options that name a workspace, and the two ways to print. */
export class Terminal {
  readonly user = new UserFolder();

  constructor(private readonly program: Command) {}

  private get options(): GlobalOptions {
    return this.program.opts<GlobalOptions>();
  }

  get json(): boolean {
    return this.options.json === true;
  }

  get folder(): string {
    return this.user.workspaceFolder(this.options.workspace);
  }

  get extensionsFolder(): string | undefined {
    const { extensions } = this.options;
    return extensions === undefined ? undefined : resolve(extensions);
  }

  /** The workspace's folder. Only the default one is created where it is missing. */
  async existingFolder(): Promise<string> {
    const { folder } = this;
    if (!isWorkspace(folder) && folder !== this.user.defaultWorkspace) {
      throw new FieldstoneError(
        'no_workspace',
        `There is no workspace in ${folder}. Create one with "fieldstone init".`,
      );
    }
    await ensureWorkspace(folder, this.user);
    return folder;
  }

  async withWorkspace(work: (workspace: Workspace) => void | Promise<void>): Promise<void> {
    const workspace = Workspace.open(await this.existingFolder(), { extensionsFolder: this.extensionsFolder });
    if (notedDamage(workspace.folder) !== null)
      this.warn('Damage has been found in the database of this workspace. Run "fieldstone verify".');
    try {
      // Modules may declare fields, which every command must see.
      await workspace.extensions.ready();
      await workspace.events.around(() => work(workspace), this);
    } finally {
      await workspace.close();
    }
  }

  /** A command's result: one JSON value with `--json`, and otherwise lines for a person. */
  result(value: unknown, lines: string[]): void {
    this.showStatus('');
    console.log(this.json ? JSON.stringify(value, null, 2) : printable(lines.join('\n')));
  }

  /** Progress is one line that overwrites itself, and shows only on a terminal. */
  watch(): Watch {
    return watchOf(({ label, done, total }) =>
      this.showStatus(`${label}… ${total ? `${Math.floor((done / total) * 100)}%` : ''}`),
    );
  }

  private showStatus(text: string): void {
    if (process.stderr.isTTY) process.stderr.write(`\r\u001b[K${printable(text)}`);
  }

  warn(message: string): void {
    this.showStatus('');
    console.error(printable(message));
  }
}
