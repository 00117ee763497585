import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { expect, it } from 'vitest';
import { listener } from '../src-main/events/testing/listening';
import { ImportingRegistry } from '../src-main/imports/testing/importing';
import { temporaryFolder } from '../src-main/testing/registry';
import { Receiver } from '../src-main/webhooks/testing/receiver';
import { PEOPLE, writePeople } from './people';

const ROWS = 100_000;

const CASES = {
  'No listener or webhook': {},
  'A listener for other events': { source: listener('recordDeleted() {}') },
  'A listener for each row': { source: listener('recordCreated({ record }) { Object.keys(record.values) }') },
  'Queued for a webhook': { isHooked: true },
};

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

it('delivers the events of an import, without holding up the thread', async () => {
  const file = join(temporaryFolder(), 'people.csv');
  writePeople(file, ROWS);
  const receiver = await new Receiver().start();
  console.log(`\nThe events of ${ROWS.toLocaleString('en')} imported rows, beside the import itself`);
  for (const [name, { source, isHooked }] of Object.entries<{ source?: string; isHooked?: boolean }>(CASES)) {
    const registry = new ImportingRegistry({
      fields: PEOPLE.entities[0].fields,
      lookups: PEOPLE.lookups,
      extensions: source ? { 'listener.ts': source } : {},
    });
    const { events } = registry.workspace;
    await events.attend();
    if (isHooked)
      events.webhooks.book.add({ url: receiver.url, profile: 'Test', entities: [], events: ['record.created'] });
    const importing = await seconds(() => registry.importPath(file));
    const delay = monitorEventLoopDelay({ resolution: 1 });
    delay.enable();
    const delivering = await seconds(() => events.catchUp());
    delay.disable();
    expect(registry.logged()).toEqual([]);
    expect(events.webhooks.list().map(({ waiting }) => waiting)).toEqual(isHooked ? [ROWS] : []);
    const ratio = (delivering / importing).toFixed(2);
    console.log(
      `  ${name.padEnd(30)} ${delivering.toFixed(2).padStart(7)} s   ratio ${ratio}, longest hold ${(delay.max / 1e6).toFixed(0)} ms`,
    );
  }
  await receiver.stop();
});
