import { realpathSync } from 'node:fs';
import { z } from 'zod';
import {
  DEFAULT_SERVER,
  type ServerSettings,
  serverSettingsSchema,
  type ServingState,
} from '../../src-shared/operations/serving';
import { readProperty, writeProperty } from '../store/properties';
import { explainError } from '../store/storage-error';
import type { Workspace } from './workspace';

export interface RunningServer {
  address: string;
  close(): Promise<void>;
}

const storedSchema = z.object({
  formatVersion: z.literal(1),
  /** The folder in which it was switched on. A copy of the workspace serves nothing until someone asks. */
  onIn: z.string().nullable(),
  settings: serverSettingsSchema,
});

/** The switch that serves one open workspace to others, and the server that it has started. */
export class Serving {
  private server: RunningServer | undefined;
  private problem: string | null = null;
  private turn: Promise<void> = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly listen: ((settings: ServerSettings) => Promise<RunningServer>) | undefined,
  ) {}

  async state(): Promise<ServingState> {
    await this.turn;
    return { ...this.stored(), address: this.server?.address ?? null, problem: this.problem };
  }

  set(on: boolean, settings: ServerSettings): Promise<ServingState> {
    const { database, folder } = this.workspace;
    writeProperty(database, 'serving', { formatVersion: 1, onIn: on ? realpathSync(folder) : null, settings });
    this.follow();
    return this.state();
  }

  /** Brings the server into line with the switch. A failure to start is kept, to be shown beside it. */
  follow(): void {
    this.turn = this.turn.then(async () => {
      const { server, workspace } = this;
      [this.server, this.problem] = [undefined, null];
      try {
        await server?.close();
        if (this.isClosed) return;
        const { on, settings } = this.stored();
        if (on) this.server = await this.listen?.(settings);
      } catch (error) {
        this.problem = explainError(error).message;
        workspace.log.write('warn', `The workspace could not be served. ${this.problem}`);
      }
    });
  }

  close(): Promise<void> {
    this.isClosed = true;
    this.follow();
    return this.turn;
  }

  private stored(): Pick<ServingState, 'on' | 'settings'> {
    const { database, folder } = this.workspace;
    const { data } = storedSchema.safeParse(readProperty(database, 'serving'));
    return { on: data?.onIn === realpathSync(folder), settings: data?.settings ?? DEFAULT_SERVER };
  }
}
