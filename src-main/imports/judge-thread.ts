import { type MessagePort, MessageChannel, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { startThread } from '../jobs/start-thread';
import type { Origin } from '../store/change-log';
import { Workspace } from '../workspace/workspace';
import { Judge, type Verdict } from './judge';
import { type PackedRows, packRows, unpackRows } from './packed-rows';
import type { ReadingPlan } from './row-reader';

export interface JudgeData {
  judge: true;
  folder: string;
  extensionsFolder: string;
  port: MessagePort;
}

export interface Brief {
  profile: string;
  entity: string;
  /** The thread must see the same rules as the import does. */
  rules: string;
  plan: ReadingPlan;
  origin: Origin;
}

/** A batch's verdicts, or word that the thread is ready, or that it has given up. */
type Answer = PackedRows | 'ready' | 'retired';

export const rulesOf = ({ profiles, extensions }: Workspace, profile: string): string =>
  JSON.stringify([
    profiles.get(profile).version,
    extensions.modules.map(({ compiled, state }) => [compiled?.hash, state]),
  ]);

/** The thread's own side. It never writes to the database, where the import holds the lock. */
export async function serveJudge({ folder, extensionsFolder, port }: JudgeData): Promise<void> {
  const answer = (message: Answer): void => port.postMessage(message);
  const workspace = Workspace.open(folder, { extensionsFolder, readOnly: true });
  await workspace.extensions.ready();
  let judge: Judge | undefined;
  port.on('close', () => void workspace.close());
  port.on('message', (message: Brief | PackedRows) => {
    if ('plan' in message) {
      judge = new Judge(
        workspace,
        workspace.profiles.model(message.profile, message.entity),
        message.plan,
        message.origin,
      );
      return answer(rulesOf(workspace, message.profile) === message.rules ? 'ready' : 'retired');
    }
    const { modules, parts } = workspace.extensions;
    const work = (): Verdict[] | undefined => judge?.verdicts(unpackRows(message));
    const verdicts = modules.length > 0 ? parts.sandboxes.watchdog.stretch(work) : work();
    answer(verdicts ? packRows(verdicts) : 'retired');
    if (judge?.isUseless || workspace.extensions.needsLoad) answer('retired');
  });
}

/** A second core for an import. If the thread fails in any way, the import just does the work itself. */
export class JudgeThread {
  private state: 'starting' | 'ready' | 'retired' = 'starting';
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly waiting: ((verdicts: PackedRows | null) => void)[] = [];
  private wake = (): void => {};

  constructor(script: string, { folder, extensions }: Workspace) {
    const { port1, port2 } = new MessageChannel();
    const workerData: JudgeData = { judge: true, folder, extensionsFolder: extensions.path, port: port2 };
    this.port = port1.on('message', (answer: Answer) => this.receive(answer));
    this.worker = startThread(script, {
      workerData,
      transferList: [port2],
      // A low ceiling makes V8 collect sooner. If the thread ever reaches it, the import carries on without.
      resourceLimits: { maxOldGenerationSizeMb: 256 },
    });
    this.worker.on('error', () => this.receive('retired')).on('exit', () => this.receive('retired'));
  }

  brief(brief: Brief): void {
    this.port.postMessage(brief);
  }

  /** How many batches it has in hand, or Infinity if it takes none. */
  get load(): number {
    this.collect();
    return this.state === 'ready' ? this.waiting.length : Infinity;
  }

  get isRetired(): boolean {
    return this.state === 'retired';
  }

  /** `done` gets null if the thread gives up first. */
  take(rows: PackedRows, done: (verdicts: PackedRows | null) => void): void {
    this.waiting.push(done);
    this.port.postMessage(rows);
  }

  /** Resolves when the thread has next answered. */
  next(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  collect(): void {
    for (let got = receiveMessageOnPort(this.port); got; got = receiveMessageOnPort(this.port))
      this.receive(got.message as Answer);
  }

  async close(): Promise<void> {
    this.port.close();
    await this.worker.terminate();
  }

  private receive(answer: Answer): void {
    if (answer === 'retired') for (const done of this.waiting.splice(0)) done(null);
    if (typeof answer !== 'string') this.waiting.shift()?.(answer);
    else if (this.state !== 'retired') this.state = answer;
    this.wake();
  }
}
