import type { z } from 'zod';
import type { ErrorBody } from '../errors';
import { accountOperations } from './accounts';
import { additionOperations } from './additions';
import { backupOperations } from './backups';
import { dataOperations } from './data';
import { definitionOperations } from './definitions';
import { designOperations } from './design';
import { desktopOperations } from './desktop';
import { documentOperations } from './documents';
import { exportOperations } from './exports';
import { extensionOperations } from './extensions';
import { formOperations } from './forms';
import { importOperations } from './imports';
import { jobOperations, type Progress } from './jobs';
import { mapOperations } from './map';
import { profileOperations } from './profiles';
import { recordOperations } from './records';
import { reviewOperations } from './review';
import { servingOperations } from './serving';
import { syncOperations } from './sync';
import { tenureOperations } from './tenure';
import { unitOperations } from './units';
import { webhookOperations } from './webhooks';
import { workspaceOperations } from './workspace';

/** All that a window or a program can ask of the core, whichever host carries the call. */
export const OPERATIONS = {
  ...workspaceOperations,
  ...desktopOperations,
  ...accountOperations,
  ...jobOperations,
  ...profileOperations,
  ...designOperations,
  ...unitOperations,
  ...recordOperations,
  ...formOperations,
  ...extensionOperations,
  ...importOperations,
  ...exportOperations,
  ...reviewOperations,
  ...mapOperations,
  ...tenureOperations,
  ...documentOperations,
  ...additionOperations,
  ...webhookOperations,
  ...dataOperations,
  ...definitionOperations,
  ...servingOperations,
  ...syncOperations,
  ...backupOperations,
};

export type OperationName = keyof typeof OPERATIONS;
export type InputOf<N extends OperationName> = z.infer<(typeof OPERATIONS)[N]['input']>;
export type OutputOf<N extends OperationName> = Exclude<(typeof OPERATIONS)[N]['output'], undefined>;

export type JobName = { [N in OperationName]: (typeof OPERATIONS)[N]['kind'] extends 'job' ? N : never }[OperationName];

export type Reply<T = unknown> = { data: T } | { error: ErrorBody };

/** What changed, so that a window can fetch it again. */
export type Topic =
  | 'workspace'
  | 'settings'
  | 'accounts'
  | 'profiles'
  | 'records'
  | 'views'
  | 'drafts'
  | 'extensions'
  | 'webhooks'
  | 'log';

export type MenuCommand =
  | 'newWorkspace'
  | 'openWorkspace'
  | 'newProfile'
  | 'importProfile'
  | 'exportProfile'
  | 'commands'
  | 'extensions'
  | 'settings';

export type AppEvent =
  { changed: Topic } | { command: MenuCommand } | { opened: 'bundle' } | { job: string; progress: Progress };

/** The window's one connection to the core. */
export interface Bridge {
  call(name: OperationName, input: unknown): Promise<Reply>;
  listen(listener: (event: AppEvent) => void): void;
}
