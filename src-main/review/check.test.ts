import { describe, expect, onTestFinished, test } from 'vitest';
import { REVIEW_KINDS } from '../../src-shared/operations/review';
import { UNWATCHED, watchOf } from '../jobs/watch';
import { entityOf, extension, field, ORIGIN, TestRegistry } from '../testing/registry';
import { addSamples } from '../workspace/samples';
import { Workspace } from '../workspace/workspace';
import { checkProfile } from './check';
import { check, summary, waiting } from './testing/reviewing';
import { updateOutdated } from './update';
import { itemsWaiting, reviewedModels } from './waiting';

const people = (age = {}, card = {}) => ({
  fields: [field('name'), field('age', 'integer', age), field('card', 'text', card)],
  entity: { title: '${name}' },
});

/** Ann and Cy break a rule that came after them. */
async function tightened() {
  const registry = new TestRegistry(people());
  const records = [];
  for (const [name, age] of [
    ['Ann', 130],
    ['Ben', 30],
    ['Cy', 150],
  ])
    records.push(await registry.submit({ name, age }));
  registry.publish(people({ max: 120 }));
  return { registry, records };
}

describe('a check', () => {
  test('lists the records that fail today, at their fields, and changes none', async () => {
    const { registry, records } = await tightened();
    expect(await summary(registry)).toMatchObject({ waiting: 0, lastCheck: null });
    const latest = registry.workspace.changes.latest();
    expect(await check(registry)).toEqual({
      checked: 3,
      failing: 2,
      clash: 0,
      unchecked: 0,
      duplicate: 0,
      outdated: 0,
      cleared: 0,
      gap: null,
    });
    expect(registry.workspace.changes.latest()).toBe(latest);
    await check(registry);
    await registry.restart();
    const problems = [{ field: 'age', message: 'age: Enter 120 or less.' }];
    expect(await waiting(registry, 'failing')).toEqual([
      { entity: 'Thing', id: records[0].id, title: 'Ann', problems },
      { entity: 'Thing', id: records[2].id, title: 'Cy', problems },
    ]);
    expect(await summary(registry)).toMatchObject({ waiting: 2, lastCheck: { records: 3, isOld: false } });
  });

  test('names the row of a child record, and pages across entities', async () => {
    const definition = (required) => ({
      fields: [field('rows', 'children', { entity: 'Row' })],
      entities: [
        entityOf('Row', [field('a'), field('b', 'text', { required })]),
        entityOf('Other', [field('a'), field('b', 'text', { required })]),
      ],
    });
    const registry = new TestRegistry(definition(false));
    const { values } = await registry.submit({ rows: [{ b: 'x' }, { a: 'y' }] });
    for (const a of ['1', '2']) await registry.submit({ a }, { entity: 'Other' });
    registry.publish(definition(true));
    expect(await check(registry)).toMatchObject({ checked: 3, failing: 3 });
    const all = await waiting(registry, 'failing');
    expect(all[0].problems).toEqual([{ field: `${values.rows[1]}/b`, message: 'rows, row 2, b: This is required.' }]);
    const { workspace } = registry;
    const page = (offset) =>
      itemsWaiting(workspace, reviewedModels(workspace.profiles.get('Test')), 'failing', { offset, limit: 2 });
    expect([page(0), page(1), page(2)]).toEqual([all.slice(0, 2), all.slice(1), all.slice(2)]);
  });

  test('runs the extensions, and not their postSave', async () => {
    const registry = new TestRegistry(people());
    await registry.submit({ name: 'Ann' });
    registry.writeFile(
      'rules.ts',
      extension(
        `validate() { this.insertWarningNotification('No Anns.'); return false; } postSave() { throw new Error('saved'); }`,
      ),
    );
    await registry.workspace.extensions.reload();
    await check(registry);
    expect((await waiting(registry, 'failing'))[0].problems).toEqual([{ field: null, message: 'No Anns.' }]);
    expect(registry.logged()).toEqual([]);
  });

  test('that is cancelled leaves the earlier findings', async () => {
    const { registry } = await tightened();
    await check(registry);
    const before = await summary(registry);
    let calls = 0;
    await expect(
      check(
        registry,
        watchOf(
          () => {},
          () => ++calls > 2,
        ),
      ),
    ).rejects.toMatchObject({ code: 'cancelled' });
    expect(await summary(registry)).toEqual(before);
    expect((await check(registry)).failing).toBe(2);
  });

  test('does not list what was mended while it ran', async () => {
    const { registry, records } = await tightened();
    const other = Workspace.open(registry.folder);
    onTestFinished(() => other.close());
    await other.extensions.ready();
    const mend = () =>
      other.runner.submitNow(other.profiles.model('Test', 'Thing'), { age: 13 }, ORIGIN, records[0].id);
    await check(registry, (_step, done) => done === 2 && mend());
    expect((await waiting(registry, 'failing')).map(({ title }) => title)).toEqual(['Cy']);
  });
});

describe('findings', () => {
  test('go when their record is mended or deleted, or the rule is lifted', async () => {
    const { registry, records } = await tightened();
    await check(registry);
    await registry.submit({ age: 13 }, { id: records[0].id });
    expect((await summary(registry)).waiting).toBe(1);
    registry.publish(people({ max: 140 }));
    expect((await waiting(registry, 'failing'))[0].problems[0].message).toBe('age: Enter 140 or less.');
    expect((await summary(registry)).lastCheck.isOld).toBe(true);
    await registry.delete([records[2].id]);
    expect((await summary(registry)).waiting).toBe(0);
  });

  test('of a repeated value go from both records when one is mended', async () => {
    const registry = new TestRegistry(people());
    const first = await registry.submit({ name: 'Ann', card: 'K1' });
    await registry.submit({ name: 'Ben', card: 'k1' });
    registry.publish(people({}, { unique: true }));
    expect((await check(registry)).failing).toBe(2);
    await registry.submit({ card: 'K2' }, { id: first.id });
    expect(await waiting(registry, 'failing')).toEqual([]);
  });

  test('of a store rule go from both records when one is mended', async () => {
    const plots = (overlap) => ({ fields: [field('shape', 'geometry', { shape: 'polygon', srid: 4326, overlap })] });
    const square = (x) => ({ shape: `POLYGON ((${x} 0, ${x + 2} 0, ${x + 2} 2, ${x} 2, ${x} 0))` });
    const registry = new TestRegistry(plots('allow'));
    const first = await registry.submit(square(0));
    await registry.submit(square(1));
    registry.publish(plots('forbid'));
    expect((await check(registry)).failing).toBe(2);
    await registry.submit(square(10), { id: first.id });
    expect(await waiting(registry, 'failing')).toEqual([]);
  });

  test('are read at once, as they stand, while another connection is writing', async () => {
    const { registry, records } = await tightened();
    await check(registry);
    await registry.submit({ age: 13 }, { id: records[0].id });
    const other = Workspace.open(registry.folder);
    other.database.$client.exec('BEGIN IMMEDIATE');
    expect((await summary(registry)).waiting).toBe(2);
    await other.close();
    expect((await summary(registry)).waiting).toBe(1);
  });
});

describe('unchecked records', () => {
  test('are counted with no check, and lose their mark only when every rule runs and passes', async () => {
    const registry = new TestRegistry({
      ...people(),
      extensions: { 'rules.ts': extension(`validate() { throw new Error('no'); }`) },
    });
    for (const values of [{ name: 'Ann', card: 'ok' }, { name: 'Ben' }, { name: 'Cy', age: 200, card: 'ok' }])
      await registry.submit(values);
    expect((await summary(registry)).waiting).toBe(3);
    expect(await check(registry)).toMatchObject({
      unchecked: 3,
      cleared: 0,
      gap: 'The rules in rules.ts did not run on 3 records.',
    });

    registry.writeFile(
      'rules.ts',
      extension(`postInit() { this.widget('card').setValue('ok'); }
      validate() { this.widget('age').setError(this.widget('age').value > 120 ? 'Too old.' : null); return true; }`),
    );
    await registry.workspace.extensions.reload();
    expect(await check(registry)).toMatchObject({ cleared: 1, unchecked: 2, failing: 1, outdated: 1, gap: null });
    const marked = await waiting(registry, 'unchecked');
    expect(marked.map(({ title, problems }) => `${title} at ${problems[0].field}`)).toEqual([
      'Ben at card',
      'Cy at age',
    ]);
    expect((await summary(registry)).waiting).toBe(2);
  });
});

describe('outdated records', () => {
  const priced = (compute, visibleIf = undefined) => ({
    fields: [field('a', 'integer'), field('b', 'integer', { compute }), field('c', 'text', { visibleIf })],
  });

  test('say what a save would change, and can all be saved again', async () => {
    const registry = new TestRegistry(priced('${a} * 2'));
    const { id } = await registry.submit({ a: 5, c: 'x' });
    await registry.submit({ a: 0 });
    registry.publish(priced('${a} * 3', '${a} < 5'));
    await check(registry);
    expect((await waiting(registry, 'outdated')).map(({ problems }) => problems.map(({ message }) => message))).toEqual(
      [['b: 10 → 15.', 'c is cleared.']],
    );
    expect(await updateOutdated(registry.workspace, [registry.model()], ORIGIN, UNWATCHED)).toEqual({
      updated: 1,
      refused: 0,
    });
    expect(registry.whole(id)).toEqual({ a: 5, b: 15 });
    expect((await summary(registry)).waiting).toBe(0);
  });

  test('are not those whose values follow the clock', async () => {
    const registry = new TestRegistry(priced('1'));
    await registry.submit({ a: 5 });
    registry.publish(priced('int(decimal-date-time(now()))'));
    expect((await check(registry)).outdated).toBe(0);
  });
});

test('nothing in the samples waits for review', async () => {
  const registry = new TestRegistry({});
  await addSamples(registry.workspace);
  for (const stored of registry.workspace.profiles.all()) {
    await checkProfile(registry.workspace, stored);
    expect(REVIEW_KINDS.flatMap((kind) => itemsWaiting(registry.workspace, reviewedModels(stored), kind))).toEqual([]);
  }
}, 30_000);
