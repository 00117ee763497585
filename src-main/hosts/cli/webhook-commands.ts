import { type Command, Option } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import { EVENT_TYPES, type EventType } from '../../../src-shared/extensions/events';
import type { Webhook } from '../../../src-shared/operations/webhooks';
import { counted } from '../../../src-shared/text/wording';
import type { Webhooks } from '../../webhooks/webhooks';
import { ownerOf, type Terminal } from './terminal';

const linesOf = (webhooks: Webhook[]): string[] =>
  webhooks.length === 0
    ? ['There are no webhooks.']
    : webhooks.flatMap(({ id, url, scope, events, state, waiting, problem }) => [
        `${id}  ${url}`,
        `  ${scope}: ${events.join(', ')}`,
        `  ${counted(waiting, 'delivery', 'deliveries')} waiting${state === 'paused' ? ', paused' : ''}. ${problem ?? ''}`.trimEnd(),
      ]);

const secretLines = (secret: string): string[] => ['Give the receiver this secret. It is not shown again.', secret];

export function addWebhookCommands(program: Command, terminal: Terminal): void {
  const webhook = program.command('webhook').description('tell outside systems when records change');
  const withWebhooks = (work: (webhooks: Webhooks) => void | Promise<void>): Promise<void> =>
    terminal.withWorkspace(({ events }) => work(events.webhooks));
  const onOne = (
    name: string,
    description: string,
    work: (webhooks: Webhooks, id: string) => void | Promise<void>,
  ): void =>
    void webhook
      .command(name)
      .description(description)
      .argument('<id>')
      .action((id: string) => withWebhooks((webhooks) => work(webhooks, id)));
  const show = (webhooks: Webhooks, id: string): void => {
    const shown = webhooks.list().filter((each) => each.id === id);
    terminal.result(shown[0], linesOf(shown));
  };

  webhook
    .command('add')
    .description('register a receiver, and print its secret')
    .argument('<url>')
    .argument('<profile>')
    .argument('[entities...]', 'default: all')
    .addOption(new Option('--events <types...>', 'default: all').choices(EVENT_TYPES))
    .action(
      (url: string, profile: string, entities: string[], { events = [...EVENT_TYPES] }: { events?: EventType[] }) =>
        terminal.withWorkspace((workspace) => {
          const added = workspace.events.webhooks.add({ url, profile, entities, events }, ownerOf(workspace));
          terminal.result(added, [`Added the webhook ${added.id}.`, ...secretLines(added.secret)]);
        }),
    );

  webhook
    .command('list')
    .description('list the webhooks, and what waits for each')
    .action(() => withWebhooks((webhooks) => terminal.result(webhooks.list(), linesOf(webhooks.list()))));

  webhook
    .command('send')
    .description('send all that waits, and fail if any is left')
    .action(() =>
      terminal.withWorkspace(async ({ events }) => {
        await events.catchUp(terminal.watch());
        await events.webhooks.sender.sendDue();
        const all = events.webhooks.list();
        terminal.result(all, linesOf(all));
        if (all.some(({ waiting, state }) => waiting > 0 && state !== 'paused')) process.exitCode = 1;
      }),
    );

  onOne('deliveries', 'list its waiting and recent deliveries', (webhooks, id) => {
    const deliveries = webhooks.deliveries(id);
    const lines = deliveries.map(({ id: delivery, state, type, subject, result }) =>
      [delivery, state, type, subject, result].filter(Boolean).join('  '),
    );
    terminal.result(deliveries, lines.length > 0 ? lines : ['It has no deliveries yet.']);
  });
  onOne('test', 'send it a test delivery', async ({ book, sender }, id) => {
    const attempt = await sender.test(book.get(id));
    if (!attempt.delivered) throw new FieldstoneError('unreachable', attempt.result);
    terminal.result(attempt, [attempt.result]);
  });
  for (const paused of [true, false]) {
    onOne(
      paused ? 'pause' : 'resume',
      paused ? 'let its deliveries wait' : 'send its deliveries again',
      (webhooks, id) => {
        webhooks.book.set(id, { paused });
        show(webhooks, id);
      },
    );
  }
  onOne('skip', 'give up its first waiting delivery', (webhooks, id) => {
    webhooks.skip(id);
    show(webhooks, id);
  });
  onOne('renew-secret', 'replace its secret, and print the new one', ({ book }, id) => {
    const secret = book.renewSecret(id);
    terminal.result({ id, secret }, secretLines(secret));
  });
  onOne('remove', 'remove it, with all that waits for it', ({ book }, id) => {
    book.remove(id);
    terminal.result({ id }, [`Removed the webhook ${id}.`]);
  });
}
