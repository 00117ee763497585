import type { webhookOperations } from '../../src-shared/operations/webhooks';
import type { Webhooks } from '../webhooks/webhooks';
import type { CallContext, Handlers } from './handlers';

function changing<T>({ app, workspace }: CallContext, work: (webhooks: Webhooks) => T): T {
  const result = work(workspace.events.webhooks);
  app.changed('webhooks');
  return result;
}

export const webhookHandlers: Handlers<typeof webhookOperations> = {
  'webhooks.list': (_input, { workspace }) => workspace.events.webhooks.list(),

  'webhooks.deliveries': ({ id }, { workspace }) => workspace.events.webhooks.deliveries(id),

  'webhooks.add': (definition, context) =>
    changing(context, (webhooks) => webhooks.add(definition, context.origin.author)),

  'webhooks.change': ({ id, ...definition }, context) =>
    changing(context, (webhooks) => webhooks.change(id, definition, context.origin.author)),

  'webhooks.pause': ({ id, paused }, context) =>
    changing(context, ({ book, sender }) => {
      book.set(id, { paused });
      sender.forgetWait(id);
    }),

  'webhooks.renewSecret': ({ id }, context) => changing(context, ({ book }) => ({ secret: book.renewSecret(id) })),

  'webhooks.remove': ({ id }, context) => changing(context, ({ book }) => book.remove(id)),

  'webhooks.retry': ({ id }, context) => changing(context, ({ book, sender }) => sender.forgetWait(book.get(id).id)),

  'webhooks.skip': ({ id, delivery }, context) => changing(context, (webhooks) => webhooks.skip(id, delivery)),

  'webhooks.test'({ id }, { workspace }) {
    const { book, sender } = workspace.events.webhooks;
    return sender.test(book.get(id));
  },
};
