import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { UNWATCHED } from '../../jobs/watch';
import { ORIGIN, TestRegistry } from '../../testing/registry';
import { addSamples } from '../../workspace/samples';
import { allAdditions, describeAddition } from './catalogue';
import { runAddition, showAddition } from './interactions';

it('runs each example, and those in the guide, on the samples', async () => {
  const guide = [...readFileSync('docs/extension-additions.md', 'utf8').matchAll(/```ts\n([^]*?)```/g)];
  const { workspace } = new TestRegistry({
    extensions: Object.fromEntries(guide.map(([, source], index) => [`guide-${index}.ts`, source])),
  });
  const { extensions, profiles, list, records, runner, events, inspector } = workspace;
  await addSamples(workspace);
  await events.attend();
  const find = (key) => allAdditions(extensions).find(({ declared }) => declared.key === key);
  const run = (key, ids, inputs) =>
    runAddition(extensions, { ...describeAddition(find(key)), ids, inputs }, ORIGIN, UNWATCHED);
  const show = (key, record = undefined) =>
    showAddition(extensions, { ...describeAddition(find(key)), record }, ORIGIN);
  const all = (profile, entity) => list.page(profiles.model(profile, entity), {}, 0, 100);

  const [parcel] = all('Local Government', 'Parcel');
  const lastComment = () => records.stored(parcel.id).values.comments.at(-1).text;
  await run('open_dispute', [parcel.id], { summary: 'The east fence.' });
  expect(lastComment()).toBe('Dispute opened: The east fence.');
  const checks = [{ values: { question: 'Is it fenced?', passed: false, remark: 'No.' } }];
  await runner.submit(
    profiles.model('Local Government', 'Inspection'),
    { parcel: parcel.id, date: '2024-05-06', checks },
    ORIGIN,
  );
  await events.catchUp();
  expect(lastComment()).toMatch(/^Inspection \S+ failed 1 of its checks.$/);

  const renting = all('Informal Settlement', 'Household').filter(({ values }) => values.rent);
  expect(await run('raise_rents', [], { percent: 100 })).toMatchObject({ changed: renting.length });
  expect(records.stored(renting[0].id).values.rent).toBe(2 * renting[0].values.rent);

  const [garden] = all('Rural Agriculture', 'Garden');
  const total = async () => (await show('harvests', garden.id))[0].figures[1].value;
  const before = await total();
  await run('add_harvest', [garden.id], { kilograms: 12 });
  expect(await total()).toBe(before + 12);

  const irrigated = all('Rural Agriculture', 'Garden').filter(({ values }) => values.irrigated).length;
  extensions.settings.save(find('settings irrigation').declared, { target: 40 }, '');
  expect((await show('irrigation'))[0].figures.map(({ value }) => value)).toEqual([irrigated, 40, 40 - irrigated]);

  expect(await run('irrigate', [garden.id], {})).toMatchObject({ message: 'Done.' });
  expect((await show('large_gardens')).map(({ type }) => type)).toEqual(['table']);
  await runner.submit(profiles.model('Local Government', 'Parcel'), { dispute: false }, ORIGIN, parcel.id);
  await events.catchUp();
  expect(lastComment()).toBe('Tester closed the dispute.');
  expect((await inspector.summaries()).filter(({ error, warnings }) => error || warnings.length > 0)).toEqual([]);
});
