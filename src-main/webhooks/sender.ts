import { setMaxListeners } from 'node:events';
import { setImmediate as breathe, setTimeout as pause } from 'node:timers/promises';
import { FieldstoneError } from '../../src-shared/errors';
import type { Attempt } from '../../src-shared/operations/webhooks';
import type { Log } from '../logs/log';
import type { ProfileStore } from '../profiles/profile-store';
import { type Database, isWritable } from '../store/database';
import { newDeliveryId, type Outbox, type QueuedDelivery } from './outbox';
import { payloadOf, testPayload } from './payload';
import { post } from './post';
import { SendingLock } from './sending-lock';
import type { StoredWebhook, WebhookBook } from './webhook-book';

const FIRST_WAIT_MS = 5000;
/** A laptop may be online for only a short while. */
const LONGEST_WAIT_MS = 15 * 60_000;
const LOCK_POLL_MS = 50;
const GONE = 410;

export const backOff = (attempts: number): number =>
  Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** (attempts - 1)) * (1 - Math.random() / 10);

export interface SenderParts {
  folder: string;
  database: Database;
  profiles: ProfileStore;
  log: Log;
}

/** Sends each webhook's deliveries one after another. The next goes only once the one before it has arrived. */
export class Sender {
  private readonly lock: SendingLock;
  private readonly stopping = new AbortController();
  private readonly running = new Map<string, Promise<void>>();
  /** In this process's own elapsed time, which no setting of the clock can move. A new process tries at once. */
  private readonly waits = new Map<string, { delivery: string; until: number }>();

  constructor(
    private readonly parts: SenderParts,
    private readonly book: WebhookBook,
    private readonly outbox: Outbox,
    private readonly onChange: () => void,
  ) {
    this.lock = new SendingLock(parts.folder);
    setMaxListeners(0, this.stopping.signal);
  }

  /** Until each webhook's line is empty, or its first delivery has failed. */
  async sendDue(deadline?: AbortSignal): Promise<void> {
    if (deadline) setMaxListeners(0, deadline);
    const due = this.outbox.busy().filter((id) => !this.running.has(id) && this.waitOf(id) === null);
    await Promise.all(due.map((id) => this.send(id, deadline)));
  }

  /** Whatever its back-off says. */
  send(id: string, deadline?: AbortSignal): Promise<void> {
    const signals = deadline ? [this.stopping.signal, deadline] : [this.stopping.signal];
    const run =
      this.running.get(id) ?? this.lock.ifFree(() => this.empty(id, signals)).finally(() => this.running.delete(id));
    this.running.set(id, run);
    return run;
  }

  /** Milliseconds until the next try, or null if nothing holds it back. */
  waitOf(id: string): number | null {
    const wait = this.waits.get(id);
    if (!wait || wait.until <= performance.now() || this.outbox.waiting(id, 1)[0]?.id !== wait.delivery) return null;
    return wait.until - performance.now();
  }

  forgetWait(id: string): void {
    this.waits.delete(id);
  }

  /** It goes past the line, and is tried once. */
  async test(webhook: StoredWebhook): Promise<Attempt> {
    const id = newDeliveryId();
    const attempt = await post(webhook, id, testPayload(webhook.profile), [this.stopping.signal]);
    if (!attempt) throw new FieldstoneError('cancelled', 'The workspace was closed.');
    if (isWritable(this.parts.database) && this.book.find(webhook.id)) this.outbox.noteTest(webhook.id, id, attempt);
    if (attempt.delivered) this.forgetWait(webhook.id);
    this.onChange();
    return { delivered: attempt.delivered, result: attempt.result };
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.allSettled(this.running.values());
  }

  private async empty(id: string, signals: AbortSignal[]): Promise<void> {
    const isOver = (): boolean => signals.some(({ aborted }) => aborted);
    for (; !isOver(); await breathe()) {
      const webhook = this.book.find(id);
      const [delivery] = this.outbox.waiting(id, 1);
      if (!webhook || webhook.paused || !delivery) return;
      // Set first, so that an outcome that cannot be stored does not have it sent again at once.
      const wait = backOff(delivery.attempts + 1);
      this.waits.set(id, { delivery: delivery.id, until: performance.now() + wait });
      const body = payloadOf(this.parts, delivery);
      const attempt = body === null ? undefined : await post(webhook, delivery.id, body, signals);
      if (attempt === null) return;
      while (!isWritable(this.parts.database)) {
        if (isOver()) return;
        await pause(LOCK_POLL_MS);
      }
      if (attempt) this.outbox.noteAttempt(delivery, attempt);
      else this.outbox.skip(delivery, 'Its data has been purged, or its entity retired.');
      if (attempt?.delivered === false) {
        this.waits.set(id, { delivery: delivery.id, until: performance.now() + wait });
        this.failed(webhook, delivery, attempt);
        return this.onChange();
      }
      this.onChange();
    }
  }

  private failed(
    { id, url }: StoredWebhook,
    delivery: QueuedDelivery,
    { result, status }: Attempt & { status?: number },
  ): void {
    if (status === GONE && this.book.find(id)) this.book.set(id, { paused: true });
    // The path may hold a token.
    if (result !== delivery.result)
      this.parts.log.write('warn', `A delivery to ${new URL(url).host} failed. ${result}`);
  }
}
