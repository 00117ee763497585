import { and, asc, desc, eq, inArray } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { TEST_EVENT } from '../../src-shared/extensions/events';
import type { Attempt } from '../../src-shared/operations/webhooks';
import { changesAfter, concerns, SLICE_MS } from '../events/change-feed';
import { eventsOf } from '../events/record-events';
import type { ProfileStore } from '../profiles/profile-store';
import type { ChangeLog } from '../store/change-log';
import { type Database, inTransaction, prepared } from '../store/database';
import { outbox } from '../store/extension-tables';
import type { StoredWebhook } from './webhook-book';

/** How many finished deliveries of a webhook are remembered. */
const KEPT = 100;
const WAITING_LISTED = 20;

export type QueuedDelivery = typeof outbox.$inferSelect;

export const newDeliveryId = (): string => `msg_${uuidv7().replaceAll('-', '')}`;

const INSERT = `INSERT INTO outbox (webhook, id, type, change, nth, state, attempts) VALUES (?, ?, ?, ?, ?, 'waiting', 0)`;
const PRUNE = `DELETE FROM outbox WHERE num IN (SELECT num FROM outbox
  WHERE webhook = ? AND state IN ('delivered', 'skipped', 'failed') ORDER BY num DESC LIMIT -1 OFFSET ${KEPT})`;

/** Each webhook's deliveries, in the order of the change log. */
export class Outbox {
  constructor(private readonly parts: { database: Database; profiles: ProfileStore; changes: ChangeLog }) {}

  /** The webhooks for which the log has changes that have not been looked at. */
  behind(): { id: string; position: number }[] {
    const source = 'SELECT id, position FROM webhooks WHERE position < (SELECT max(num) FROM changes)';
    return prepared<{ id: string; position: number }>(this.parts.database, source).all();
  }

  /** Queues one slice of the log, and returns how far that got. Call it in the transaction that stores this. */
  fill({ id, profile, entities, events, position }: StoredWebhook): number {
    const { database, profiles, changes: log } = this.parts;
    const models = (profiles.all().find(({ key }) => key === profile)?.models ?? []).filter(
      ({ key }) => entities.length === 0 || entities.includes(key),
    );
    const until = performance.now() + SLICE_MS;
    const { changes, end } = changesAfter(
      database,
      position,
      log.latest(),
      models.map((model) => ({ model, events })),
    );
    for (const change of changes) {
      const model = models.find((each) => concerns(change, each));
      const types = (model ? eventsOf(database, model, change) : []).map(({ type }) => type);
      types.forEach((type, index) => {
        const nth = types.slice(0, index).filter((earlier) => earlier === type).length;
        if (events.includes(type)) prepared(database, INSERT).run(id, newDeliveryId(), type, change.num, nth);
      });
      if (performance.now() > until) return change.num;
    }
    return end;
  }

  /** The ids of the webhooks that are not paused, and have deliveries waiting. */
  busy(): string[] {
    const source = `SELECT id FROM webhooks WHERE NOT paused
      AND EXISTS (SELECT 1 FROM outbox WHERE webhook = webhooks.id AND state = 'waiting')`;
    return prepared<string>(this.parts.database, source).pluck().all();
  }

  /** The first ones in line. */
  waiting(webhook: string, limit = WAITING_LISTED): QueuedDelivery[] {
    const where = and(eq(outbox.webhook, webhook), eq(outbox.state, 'waiting'));
    return this.parts.database.select().from(outbox).where(where).orderBy(asc(outbox.num)).limit(limit).all();
  }

  countWaiting(webhook: string): number {
    const source = `SELECT count(*) FROM outbox WHERE webhook = ? AND state = 'waiting'`;
    return prepared<number>(this.parts.database, source).pluck().get(webhook) ?? 0;
  }

  /** Newest first. */
  finished(webhook: string): QueuedDelivery[] {
    const where = and(eq(outbox.webhook, webhook), inArray(outbox.state, ['delivered', 'skipped', 'failed']));
    return this.parts.database.select().from(outbox).where(where).orderBy(desc(outbox.num)).all();
  }

  noteAttempt(delivery: QueuedDelivery, { delivered, result }: Attempt): void {
    const state = delivered ? 'delivered' : 'waiting';
    this.update(delivery, { state, result, attempts: delivery.attempts + 1, triedAt: new Date().toISOString() });
  }

  skip(delivery: QueuedDelivery, result: string): void {
    this.update(delivery, { state: 'skipped', result });
  }

  noteTest(webhook: string, id: string, { delivered, result }: Attempt): void {
    const { database } = this.parts;
    const tried = {
      state: delivered ? 'delivered' : 'failed',
      result,
      attempts: 1,
      triedAt: new Date().toISOString(),
    } as const;
    database
      .insert(outbox)
      .values({ webhook, id, type: TEST_EVENT, change: 0, nth: 0, ...tried })
      .run();
    prepared(database, PRUNE).run(webhook);
  }

  /** It may have been skipped or removed while it was under way. */
  private update({ num, id, webhook }: QueuedDelivery, values: Partial<QueuedDelivery>): void {
    const { database } = this.parts;
    inTransaction(database, () => {
      database
        .update(outbox)
        .set(values)
        .where(and(eq(outbox.num, num), eq(outbox.id, id), eq(outbox.state, 'waiting')))
        .run();
      prepared(database, PRUNE).run(webhook);
    });
  }
}
