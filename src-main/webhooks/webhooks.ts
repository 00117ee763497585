import { FieldstoneError } from '../../src-shared/errors';
import type { Delivery, Webhook, WebhookDefinition } from '../../src-shared/operations/webhooks';
import { labelIn } from '../../src-shared/profile/label';
import type { AuditLog } from '../accounts/audit-log';
import { changeNumbered } from '../events/change-feed';
import type { RecordStore } from '../records/record-store';
import type { ChangeLog } from '../store/change-log';
import { inTransaction, isWritable } from '../store/database';
import { Outbox } from './outbox';
import { Sender, type SenderParts } from './sender';
import { type StoredWebhook, WebhookBook } from './webhook-book';

/** A long line moves many times a second, and a window need not hear of each step. */
const NEWS_MS = 300;

export type WebhookParts = SenderParts & { changes: ChangeLog; records: RecordStore; accounts: { audit: AuditLog } };

/** A workspace's webhooks: who is registered, what waits for them, and how that stands. */
export class Webhooks {
  readonly book: WebhookBook;
  readonly outbox: Outbox;
  readonly sender: Sender;
  private news: NodeJS.Timeout | undefined;

  constructor(
    private readonly parts: WebhookParts,
    private readonly onChange: () => void,
  ) {
    this.book = new WebhookBook(parts);
    this.outbox = new Outbox(parts);
    this.sender = new Sender(parts, this.book, this.outbox, () => this.changed());
  }

  add(definition: WebhookDefinition, actor: string): { id: string; secret: string } {
    return inTransaction(this.parts.database, () => {
      const added = this.book.add(definition);
      this.audit(added.id, actor);
      return added;
    });
  }

  /** What waits already goes to the new address. */
  change(id: string, definition: WebhookDefinition, actor: string): void {
    inTransaction(this.parts.database, () => {
      this.book.change(id, definition);
      this.audit(id, actor);
    });
    this.sender.forgetWait(id);
  }

  /** Moves one slice of the change log into a webhook's outbox. */
  fill(id: string): void {
    const { database } = this.parts;
    if (!isWritable(database)) return;
    inTransaction(database, () => {
      const webhook = this.book.find(id);
      if (webhook) this.book.set(id, { position: this.outbox.fill(webhook) });
    });
    this.changed();
  }

  /** No secret is in it. */
  list(): Webhook[] {
    return this.book.all().map((webhook) => {
      const { id, url, profile, entities, events, paused } = webhook;
      const [first] = this.outbox.waiting(id, 1);
      const problem = first?.result ?? null;
      const wait = paused || problem === null ? null : this.sender.waitOf(id);
      const moving = problem === null ? 'sending' : 'retrying';
      return {
        id,
        url,
        profile,
        entities,
        events,
        scope: this.scopeOf(webhook),
        state: paused ? 'paused' : first ? moving : 'idle',
        waiting: this.outbox.countWaiting(id),
        first: first?.id ?? null,
        problem,
        retryIn: wait === null ? null : Math.ceil(wait / 1000),
      };
    });
  }

  /** The first that wait, in their order, and then the last that finished, newest first. */
  deliveries(webhook: string): Delivery[] {
    const { id: known } = this.book.get(webhook);
    return [...this.outbox.waiting(known), ...this.outbox.finished(known)].map(
      ({ id, type, change, state, attempts, result, triedAt }) => ({
        id,
        type,
        subject: this.subjectOf(change),
        state,
        attempts,
        result,
        triedAt,
      }),
    );
  }

  /** Gives up the first delivery in line, so that the others can go. */
  skip(webhook: string, delivery?: string): void {
    const [first] = this.outbox.waiting(this.book.get(webhook).id, 1);
    if (!first || (delivery ?? first.id) !== first.id)
      throw new FieldstoneError(
        'not_found',
        delivery ? 'That delivery is no longer the first in line.' : 'No delivery is waiting.',
      );
    this.outbox.skip(first, first.result ?? 'It was never tried.');
  }

  private audit(id: string, actor: string): void {
    const webhook = this.book.get(id);
    const detail = `${this.scopeOf(webhook)}, from now on, by webhook to ${new URL(webhook.url).host}`;
    this.parts.accounts.audit.write(actor, 'exported', detail);
  }

  private changed(): void {
    if (this.news) return;
    this.news = setTimeout(() => {
      this.news = undefined;
      this.onChange();
    }, NEWS_MS).unref();
  }

  private scopeOf({ profile, entities }: StoredWebhook): string {
    const stored = this.parts.profiles.all().find(({ key }) => key === profile);
    const language = stored?.context.language ?? '';
    const names = entities.map((name) =>
      labelIn(stored?.profile.entities.find(({ key }) => key === name)?.label ?? name, language),
    );
    return `${labelIn(stored?.label ?? profile, language)} › ${names.join(', ') || 'All entities'}`;
  }

  private subjectOf(num: number): string {
    const { database, profiles, records } = this.parts;
    const change = changeNumbered(database, num);
    const model = change && profiles.findModel(change.profile, change.entity);
    return (model && records.find(model, change.record)?.title) ?? '';
  }
}
