import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../../src-shared/errors';
import { counted } from '../../src-shared/text/wording';
import { UNWATCHED, type Watch } from '../jobs/watch';
import { isWritable, prepared } from '../store/database';
import { type WebhookParts, Webhooks } from '../webhooks/webhooks';
import { type ListenerParts, Listeners } from './listeners';

const POLL_MS = 250;
/** Between slices, for the window, and for others who wait for the write lock. */
const BREATH_MS = 5;
/** How long a command waits for the write lock, and for receivers. What is left stays for the next program. */
const COMMAND_WAIT_MS = 10_000;
const FAILURES_TOLD = 5;

/** Carries what the change log has gained to listeners and webhooks. It does nothing until a host asks. */
export class EventPump {
  readonly webhooks: Webhooks;
  private readonly listeners: Listeners;
  private timer: NodeJS.Timeout | undefined;
  private round: Promise<void> | undefined;
  private isStopped = false;
  /** Where the log ended when a round began, or when a listener last wrote. */
  private goal = 0;
  private lastTrouble = '';

  constructor(
    private readonly parts: ListenerParts & WebhookParts,
    onChange: (topic: 'records' | 'webhooks') => void,
  ) {
    this.listeners = new Listeners(parts, () => {
      this.goal = parts.changes.latest();
      onChange('records');
    });
    this.webhooks = new Webhooks(parts, () => onChange('webhooks'));
  }

  /** For an app: keeps up until `stop`. */
  start(): void {
    this.inBackground(() => this.attend());
    this.timer = setInterval(() => {
      this.inBackground(() => this.catchUp());
      // Sending goes on beside a long backlog, and a slow receiver holds up no listener.
      this.webhooks.sender.sendDue().catch((error: unknown) => this.report(error));
    }, POLL_MS).unref();
  }

  /** For a command: runs it, and delivers what it wrote. Trouble with that does not fail the command. */
  async around(
    work: () => void | Promise<void>,
    terminal: { watch(): Watch; warn(message: string): void },
  ): Promise<void> {
    const { changes, database } = this.parts;
    const ownWrites = (): unknown => prepared(database, 'SELECT total_changes()').pluck().get();
    await this.attend();
    const before = { latest: changes.latest(), ownWrites: ownWrites() };
    let failures = 0;
    this.listeners.onFailure = (message) => void ((failures += 1) <= FAILURES_TOLD && terminal.warn(message));
    try {
      await work();
    } finally {
      try {
        if (changes.latest() > before.latest && ownWrites() !== before.ownWrites) {
          await this.catchUp(terminal.watch(), COMMAND_WAIT_MS);
          if (failures > FAILURES_TOLD)
            terminal.warn(`Listeners failed ${counted(failures, 'time')} in all. See the log.`);
          await this.webhooks.sender.sendDue(AbortSignal.timeout(COMMAND_WAIT_MS));
          for (const { url, waiting, problem } of this.webhooks.list())
            if (problem)
              terminal.warn(
                `${counted(waiting, 'delivery waits', 'deliveries wait')} for ${new URL(url).host}. ${problem}`,
              );
        }
      } catch (error) {
        terminal.warn(`Listeners and webhooks will hear of this later. ${messageOf(error)}`);
      }
    }
  }

  /** From now on, a listener's past begins when its module loads. */
  async attend(): Promise<void> {
    const { extensions } = this.parts;
    extensions.onReload = (): void => this.listeners.enrol({ reloaded: true });
    await extensions.ready();
    this.listeners.enrol();
  }

  /**
   * Runs the listeners and fills the outbox, or gives up if others keep the write lock. What others write meanwhile
   * waits for the next round, so that a stream of saves does not cost a commit each.
   */
  async catchUp(watch = UNWATCHED, patience = 0): Promise<void> {
    const { listeners } = this;
    const { database, changes } = this.parts;
    const { outbox } = this.webhooks;
    const isDue = ({ position }: { position: number }): boolean => position < this.goal;
    let start: number | undefined;
    this.goal = changes.latest();
    for (let lastFree = performance.now(); !this.isStopped; await pause(BREATH_MS)) {
      listeners.enrol();
      const [modules, webhooks] = [listeners.behind().filter(isDue), outbox.behind().filter(isDue)];
      if (modules.length + webhooks.length === 0) return;
      if (!isWritable(database)) {
        if (performance.now() - lastFree >= patience) return;
        continue;
      }
      const position = Math.min(...[...modules, ...webhooks].map((each) => each.position));
      start ??= position;
      watch('Telling listeners and webhooks', position - start, this.goal - start);
      const steps = [
        ...modules.map(
          ({ module }) =>
            () =>
              listeners.advance(module),
        ),
        ...webhooks.map(
          ({ id }) =>
            () =>
              this.webhooks.fill(id),
        ),
      ];
      for (const [index, step] of steps.entries()) {
        if (index > 0) await pause(0);
        await step();
      }
      lastFree = performance.now();
    }
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    clearInterval(this.timer);
    await Promise.all([this.round, this.webhooks.sender.stop()]);
  }

  private inBackground(work: () => Promise<void>): void {
    this.round ??= work()
      .catch((error: unknown) => this.report(error))
      .finally(() => (this.round = undefined));
  }

  /** A full disk would say the same four times a second. */
  private report(error: unknown): void {
    const message = `Events could not be delivered, and will be tried again: ${messageOf(error)}`;
    if (message !== this.lastTrouble) this.parts.log.write('error', message);
    this.lastTrouble = message;
  }
}
