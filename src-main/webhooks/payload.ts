import { TEST_EVENT } from '../../src-shared/extensions/events';
import { typeOf } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { readStored } from '../../src-shared/fields/values';
import '../../src-shared/geometry/load-geodesy';
import type { Values } from '../../src-shared/json';
import { changeNumbered } from '../events/change-feed';
import { eventsOf, mapValues } from '../events/record-events';
import type { EntityModel } from '../profiles/entity-model';
import type { ProfileStore } from '../profiles/profile-store';
import { versionOf } from '../store/change-log';
import type { Database } from '../store/database';
import type { QueuedDelivery } from './outbox';

const PAYLOAD_VERSION = 1;
const BODY_LIMIT = 1_000_000;

/** As in a JSON export, so a shape is GeoJSON in WGS 84. */
const asJson = (model: EntityModel, values: Values): Values =>
  mapValues(model, values, (stored, field, { context }) => {
    const value = readStored(stored, field, context);
    return value === null || value instanceof Unreadable ? stored : (typeOf(field).toJson?.(value, field) ?? value);
  });

const envelope = (type: string, timestamp: string, data: Values): string =>
  JSON.stringify({ type, version: PAYLOAD_VERSION, timestamp, data });

export function testPayload(profile: string): string {
  return envelope(TEST_EVENT, new Date().toISOString(), { profile });
}

/** Null if its event can no longer be told, after a purge or since its entity was retired. */
export function payloadOf(
  { database, profiles }: { database: Database; profiles: ProfileStore },
  delivery: QueuedDelivery,
): string | null {
  const change = changeNumbered(database, delivery.change);
  const model = change && profiles.findModel(change.profile, change.entity);
  const event = model && eventsOf(database, model, change).filter(({ type }) => type === delivery.type)[delivery.nth];
  if (!event) return null;
  const { profile, entity, record: id, author: user, source, device, at } = change;
  const { type, values, previous, parent, details } = event;
  const thin = { profile, entity, id, parent, recordVersion: versionOf(change), user, source, device, ...details };
  const body = envelope(type, at, {
    ...thin,
    values: asJson(model, values),
    ...(previous && { previous: asJson(model, previous) }),
  });
  return Buffer.byteLength(body) <= BODY_LIMIT ? body : envelope(type, at, { ...thin, truncated: true });
}
