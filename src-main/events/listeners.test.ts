import { describe, expect, it } from 'vitest';
import { UNWATCHED } from '../jobs/watch';
import { inTransaction } from '../store/database';
import { ORIGIN } from '../testing/registry';
import { listener, ListeningRegistry } from './testing/listening';

const METHODS = ['recordCreated', 'recordChanged', 'recordDeleted', 'recordRestored', 'fileAdded', 'commentAdded'];
const everything = (entity) =>
  listener(
    METHODS.map(
      (name) =>
        `${name}({ records, ...event }) { records.create('Note', { text: JSON.stringify({ heard: '${name}', ...event }) }) },`,
    ).join('\n'),
    entity,
  );
const NOTING = "recordCreated({ record, records }) { records.create('Note', { text: record.values.name }) }";
const heard = async (registry) => (await registry.notes()).map((text) => JSON.parse(text));

describe('a listener', () => {
  it('hears a record through its life, each time as the change left it, and never a secret', async () => {
    const registry = await ListeningRegistry.with({ 'all.ts': everything() });
    const file = await registry.attachment('deed.txt', 'deed');
    const { id } = await registry.submit({ name: 'A', pin: 'hush-1', papers: [file] });
    await registry.submit({ name: 'B', pin: 'hush-2', talk: 'Seen.' }, { id });
    await registry.submit({ name: 'B' }, { id });
    await registry.delete([id]);
    await registry.restore([id]);
    const events = await heard(registry);
    expect(events).toMatchObject([
      {
        heard: 'recordCreated',
        record: { id, values: { name: 'A' } },
        user: { name: 'Tester' },
        source: 'form',
        onThisDevice: true,
      },
      { heard: 'fileAdded', field: 'papers', file },
      {
        heard: 'recordChanged',
        record: { values: { name: 'B' } },
        previous: { id, values: { name: 'A' } },
        changed: ['name', 'pin', 'talk'],
      },
      { heard: 'commentAdded', field: 'talk', comment: { text: 'Seen.', by: 'Tester' } },
      { heard: 'recordDeleted', record: { values: { name: 'B' } } },
      { heard: 'recordRestored' },
    ]);
    expect(JSON.stringify(events)).not.toContain('hush');
    expect(registry.history(registry.records('Note')[0].id, 'Note')).toMatchObject([
      { author: 'all.ts', source: 'extension' },
    ]);
  });

  it('hears of a row, and then of its parent with the rows before and after', async () => {
    const registry = await ListeningRegistry.with({ 'a-rows.ts': everything('Row'), 'b-things.ts': everything() });
    const { id, values } = await registry.submit({ name: 'A', rows: [{ values: { item: 'x', code: 'hush' } }] });
    await registry.notes();
    const [row] = values.rows;
    await registry.submit({ rows: [{ id: row, values: { item: 'y' } }] }, { id });
    const events = await heard(registry);
    expect(events.slice(2)).toMatchObject([
      { heard: 'recordChanged', parent: id, record: { id: row }, changed: ['item'] },
      {
        parent: null,
        changed: ['rows'],
        previous: { values: { rows: [{ id: row, values: { item: 'x' } }] } },
        record: { values: { rows: [{ id: row, values: { item: 'y' } }] } },
      },
    ]);
    expect(JSON.stringify(events)).not.toContain('hush');
  });

  it('hears a form, an import and its undoing, but no dry run and nothing that was rolled back', async () => {
    const registry = await ListeningRegistry.with({ 'all.ts': everything() });
    const { database, runner } = registry.workspace;
    const form = await registry.open();
    await form.answer({ name: 'Typed' });
    await form.save();
    await registry.import('name,count\nTried,1\n', { dryRun: true });
    const undone = () => {
      runner.submitNow(registry.model(), { name: 'Undone' }, ORIGIN);
      throw new Error('Rolled back');
    };
    expect(() => inTransaction(database, undone)).toThrow('Rolled back');
    await registry.undo(await registry.import('name,count\nRead,1\n'));
    expect((await heard(registry)).map((event) => [event.heard, event.record.values.name, event.source])).toEqual([
      ['recordCreated', 'Typed', 'form'],
      ['recordCreated', 'Read', 'import'],
      ['recordDeleted', 'Read', 'import'],
    ]);
  });

  it('starts from when it arrives, waits while its module is broken, and misses what happens while it is off', async () => {
    const registry = await ListeningRegistry.with();
    const { extensions } = registry.workspace;
    await registry.submit({ name: 'Before' });
    await registry.rewrite('note.ts', listener(NOTING));
    await registry.submit({ name: 'After' });
    await registry.rewrite('note.ts', listener('}{'));
    await registry.submit({ name: 'Broken' });
    expect(await registry.notes()).toEqual([]);
    await registry.rewrite('note.ts', listener(NOTING));
    expect(await registry.notes()).toEqual(['After', 'Broken']);
    await extensions.switch('note.ts', false);
    await registry.submit({ name: 'Off' });
    await extensions.switch('note.ts', true);
    await registry.submit({ name: 'On' });
    expect(await registry.notes()).toEqual(['After', 'Broken', 'On']);
  });

  it('hears each of a long import once and in order, after a restart and with two programs at work', async () => {
    const registry = await ListeningRegistry.with({ 'note.ts': listener(NOTING) });
    const names = Array.from({ length: 700 }, (_, index) => `n${index}`);
    await registry.import(`name,count\n${names.map((name) => `${name},1`).join('\n')}\n`);
    await registry.restart();
    const pumps = [registry.workspace.events, registry.beside().events];
    for (const pump of pumps) await pump.attend();
    await Promise.all(pumps.map((pump) => pump.catchUp()));
    expect(await registry.notes()).toEqual(names);
  });

  it('waits, without holding up the thread, while another program writes', async () => {
    const registry = await ListeningRegistry.with({ 'note.ts': listener(NOTING) });
    await registry.submit({ name: 'A' });
    const other = registry.beside().database.$client.exec('BEGIN IMMEDIATE');
    expect(await registry.notes()).toEqual([]);
    other.exec('ROLLBACK');
    expect(await registry.notes()).toEqual(['A']);
  });

  it('hears of a command’s writes before the command ends, and the user hears of its failures', async () => {
    const failing = listener("recordCreated() { throw new Error('No luck') }");
    const registry = await ListeningRegistry.with({ 'fail.ts': failing, 'note.ts': listener(NOTING) });
    const warnings = [];
    const terminal = { watch: () => UNWATCHED, warn: (message) => warnings.push(message) };
    await registry.workspace.events.around(async () => void (await registry.submit({ name: 'A' })), terminal);
    expect(registry.values('Note')).toEqual([{ text: 'A' }]);
    expect(warnings).toEqual(['Its listener recordCreated failed in fail.ts, line 3: Error: No luck']);
    await registry.restart();
    expect((await registry.workspace.inspector.summaries())[0].error).toContain('No luck');
  });

  it('costs no write where there is none', async () => {
    const registry = await ListeningRegistry.with();
    await registry.submit({ name: 'A' });
    const writes = registry.workspace.database.$client.prepare('SELECT total_changes()').pluck();
    const before = writes.get();
    await registry.workspace.events.catchUp();
    expect(writes.get()).toBe(before);
  });
});

describe('listeners that write', () => {
  const bump = (entity = 'Thing') =>
    listener(
      "recordChanged({ record: { id }, records }) { records.update('Thing', id, { count: records.get('Thing', id).values.count + 1 }) }",
      entity,
    );

  it('never hear what they caused themselves, directly or through others', async () => {
    const registry = await ListeningRegistry.with({ 'a.ts': bump(), 'b.ts': bump() });
    const { id } = await registry.submit({ count: 0 });
    await registry.submit({ name: 'Go' }, { id });
    await registry.notes();
    // Each hears the user, and then the other.
    expect(registry.whole(id).count).toBe(4);
  });

  it('follow each other at most five deep', async () => {
    const step = (count) =>
      listener(
        `recordCreated({ record, records }) { if (record.values.count === ${count}) records.create('Thing', { count: ${count + 1} }) }`,
      );
    const steps = [0, 1, 2, 3, 4, 5].map((count) => step(count).replace(/^import.*/, count === 0 ? '$&' : ''));
    const registry = await ListeningRegistry.with({ 'steps.ts': steps.join('\n') });
    await registry.submit({ count: 0 });
    await registry.notes();
    expect(registry.values().map(({ count }) => count)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(registry.logged('warn')[0].message).toContain('5 others had set each other off');
  });

  it('lose the writes of a call that fails, and go on with the next event', async () => {
    const body = `async recordCreated({ record, records }) {
      records.create('Note', { text: record.values.name });
      if (record.values.name === 'Bad') records.update('Thing', record.id, { count: 101 });
    }`;
    const registry = await ListeningRegistry.with({ 'note.ts': listener(body) });
    for (const name of ['A', 'Bad', 'C']) await registry.submit({ name });
    expect(await registry.notes()).toEqual(['A', 'C']);
    expect(registry.logged()).toMatchObject([{ file: 'note.ts', line: 5, message: expect.stringContaining('count:') }]);
  });

  it('lose only their own event when they hang inside a built-in', async () => {
    const body = `recordCreated({ record, records }) {
      records.create('Note', { text: record.values.name });
      if (record.values.name === 'Bad') Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1);
    }`;
    const registry = await ListeningRegistry.with({ 'note.ts': listener(body) });
    for (const name of ['A', 'Bad', 'C']) await registry.submit({ name });
    expect(await registry.notes()).toEqual(['A', 'C']);
    expect(registry.logged()).toMatchObject([{ message: expect.stringContaining('more than 1 second') }]);
  });

  it('are stopped after three limits, while the module’s other listeners miss nothing', async () => {
    const hanging = listener("recordCreated({ records }) { records.create('Note', { text: 'lost' }); for (;;); }");
    const registry = await ListeningRegistry.with({
      'two.ts': `${hanging}\n${listener(NOTING).replace(/^import.*/, '')}`,
    });
    for (const name of ['A', 'B', 'C', 'D']) await registry.submit({ name });
    expect(await registry.notes()).toEqual(['A', 'B']);
    expect(registry.workspace.extensions.modules[0].state).toBe('stopped');
    await registry.rewrite('two.ts', `${listener('recordCreated() {}')}\n${listener(NOTING).replace(/^import.*/, '')}`);
    expect(await registry.notes()).toEqual(['A', 'B', 'C', 'D']);
  });
});
