import { randomBytes } from 'node:crypto';
import { eq, sql } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { EVENT_TYPES } from '../../src-shared/extensions/events';
import type { WebhookDefinition } from '../../src-shared/operations/webhooks';
import { quoted } from '../../src-shared/text/wording';
import type { ProfileStore } from '../profiles/profile-store';
import type { ChangeLog } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import { outbox, webhooks } from '../store/extension-tables';
import { newSecret } from './signature';

const URL_LIMIT = 2000;

export type StoredWebhook = typeof webhooks.$inferSelect;

function refuse(field: string, message: string): never {
  throw new FieldstoneError('bad_input', 'The webhook was not saved.', [{ field, message }]);
}

function checkedUrl(text: string): string {
  const typed = text.trim();
  let url: URL | undefined;
  try {
    if (/^https?:\/\/[^\s/]\S*$/i.test(typed)) url = new URL(typed);
  } catch {
    // Refused below.
  }
  if (!url) return refuse('url', 'Give a whole address that starts with https:// or http://.');
  if (url.username || url.password)
    refuse('url', 'The address cannot hold a name or a password. Each delivery is signed instead.');
  if (url.href.length > URL_LIMIT)
    refuse('url', `The address can have at most ${URL_LIMIT.toLocaleString('en')} characters.`);
  url.hash = '';
  return url.href;
}

/** The registered webhooks of this device. */
export class WebhookBook {
  constructor(private readonly parts: { database: Database; profiles: ProfileStore; changes: ChangeLog }) {}

  /** In the order in which they were added. */
  all(): StoredWebhook[] {
    return this.parts.database
      .select()
      .from(webhooks)
      .orderBy(sql`rowid`)
      .all();
  }

  find(id: string): StoredWebhook | undefined {
    return this.parts.database.select().from(webhooks).where(eq(webhooks.id, id)).get();
  }

  get(id: string): StoredWebhook {
    const webhook = this.find(id);
    if (!webhook) throw new FieldstoneError('not_found', `There is no webhook ${quoted(id)}.`);
    return webhook;
  }

  /** It hears of what happens from now on. */
  add(definition: WebhookDefinition): { id: string; secret: string } {
    const { database, changes } = this.parts;
    const made = { id: `wh_${randomBytes(4).toString('hex')}`, secret: newSecret() };
    inTransaction(database, () =>
      database
        .insert(webhooks)
        .values({ ...this.checked(definition), ...made, paused: false, position: changes.latest() })
        .run(),
    );
    return made;
  }

  change(id: string, definition: WebhookDefinition): void {
    this.set(id, this.checked(definition));
  }

  renewSecret(id: string): string {
    const secret = newSecret();
    this.set(id, { secret });
    return secret;
  }

  set(id: string, values: Partial<StoredWebhook>): void {
    this.parts.database
      .update(webhooks)
      .set(values)
      .where(eq(webhooks.id, this.get(id).id))
      .run();
  }

  /** With all that waits for it. */
  remove(id: string): void {
    const { database } = this.parts;
    inTransaction(database, () => {
      database
        .delete(outbox)
        .where(eq(outbox.webhook, this.get(id).id))
        .run();
      database.delete(webhooks).where(eq(webhooks.id, id)).run();
    });
  }

  private checked({ url, profile, entities, events }: WebhookDefinition): WebhookDefinition {
    const { profiles } = this.parts;
    if (events.length === 0) refuse('events', 'Choose at least one event.');
    return {
      url: checkedUrl(url),
      profile: profiles.get(profile).key,
      entities: [...new Set(entities.map((name) => profiles.model(profile, name).entity.key))],
      events: EVENT_TYPES.filter((type) => events.includes(type)),
    };
  }
}
