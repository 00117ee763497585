import { z } from 'zod';
import { EVENT_TYPES, type EventType, type TEST_EVENT } from '../extensions/events';
import { needs } from './operation';

const definitionSchema = z.strictObject({
  url: z.string(),
  profile: z.string(),
  /** None stands for all, also those that come later. */
  entities: z.array(z.string()),
  events: z.array(z.enum(EVENT_TYPES)),
});
export type WebhookDefinition = z.infer<typeof definitionSchema>;

export interface Webhook extends WebhookDefinition {
  id: string;
  /** Its profile and entities, as the user reads them. */
  scope: string;
  state: 'idle' | 'sending' | 'retrying' | 'paused';
  waiting: number;
  /** The id of the first delivery in line. */
  first: string | null;
  /** Why the first waiting delivery last failed. */
  problem: string | null;
  /** Seconds until this program tries again. */
  retryIn: number | null;
}

export interface Delivery {
  id: string;
  type: EventType | typeof TEST_EVENT;
  /** The record's name. */
  subject: string;
  /** Only a test can have `failed`. Any other delivery waits until it arrives or is skipped. */
  state: 'waiting' | 'delivered' | 'skipped' | 'failed';
  attempts: number;
  result: string | null;
  triedAt: string | null;
}

export interface Attempt {
  delivered: boolean;
  result: string;
}

const id = z.string();
const { takes } = needs('administer');

export const webhookOperations = {
  'webhooks.list': takes({}).reads<Webhook[]>(),
  'webhooks.deliveries': takes({ id }).reads<Delivery[]>(),
  'webhooks.add': takes(definitionSchema.shape).gives<{ id: string; secret: string }>(),
  'webhooks.change': takes({ id, ...definitionSchema.shape }).gives(),
  'webhooks.pause': takes({ id, paused: z.boolean() }).gives(),
  'webhooks.renewSecret': takes({ id }).gives<{ secret: string }>(),
  'webhooks.remove': takes({ id }).gives(),
  'webhooks.retry': takes({ id }).gives(),
  'webhooks.skip': takes({ id, delivery: z.string() }).gives(),
  'webhooks.test': takes({ id }).gives<Attempt>(),
};
