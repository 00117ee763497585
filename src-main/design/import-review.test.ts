import { expect, it } from 'vitest';
import { bundleOf, stateOf, take } from '../bundles/testing/sharing';
import { profileText } from '../profiles/profile-file';
import { field, TestRegistry } from '../testing/registry';

it.each([
  ['bundle', (workspace) => bundleOf(workspace)],
  ['plain profile', (workspace) => profileText(workspace.profiles.get('Test').source)],
])("previews an update's effect on stored records from a %s, and writes nothing", async (_kind, fileOf) => {
  const entity = { title: '${name}' };
  const office = new TestRegistry({ entity, fields: [field('name'), field('age', 'integer', { required: true })] });
  const laptop = new TestRegistry({ entity, fields: [field('name'), field('age')] });
  for (const values of [{ name: 'A', age: '30' }, { name: 'B', age: '007' }, { name: 'C' }])
    await laptop.submit(values);
  const before = stateOf(laptop.workspace);
  const { changes, warnings } = await take(laptop.workspace, await fileOf(office.workspace), { dryRun: true });
  expect(changes).toEqual([expect.stringContaining('2 records hold a value here.')]);
  expect(warnings).toEqual([
    {
      summary: expect.stringContaining('2 records would now fail.'),
      records: ['C: age: This is required.', expect.stringMatching(/^B: age: /)],
    },
    { summary: expect.stringContaining('1 value does not convert exactly'), records: ['B: 007'] },
  ]);
  expect(stateOf(laptop.workspace)).toEqual(before);
});
