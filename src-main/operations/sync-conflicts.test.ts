import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { DEFAULT_RIGHTS } from '../../src-shared/accounts/rights';
import { entityOf, field } from '../testing/registry';
import { fleet, meet } from '../sync/testing/fleet';
import { countVisibleConflicts, listConflicts } from '../sync/conflicts/conflict-list';

const FIELDS = [
  field('name'),
  field('age', 'integer'),
  field('heir', 'link', { entity: 'Thing' }),
  field('plots', 'children', { entity: 'Plot' }),
];
const THINGS = { fields: FIELDS, entity: { title: '${name}' }, entities: [entityOf('Plot', [field('use')])] };

it('an edit against a deletion tells of the edits that the deleter had not seen', async () => {
  const [a, b] = await fleet(THINGS);
  const { id } = await a.submit({ name: 'Amina', age: 29 });
  await b.take(await a.file());
  await b.edit(id, { age: 30 });
  await meet(a, b);
  await a.delete([id]);
  await b.edit(id, { age: 31 });
  await b.edit(id, { name: 'Amina Yusuf' });
  await meet(a, b);
  const [kept, deleted] = a.conflicts()[0].values;
  expect(kept.edits.map(({ device, fields }) => [device, fields])).toEqual([
    ['Second', [{ label: 'age', before: '30', after: '31' }]],
    ['Second', [{ label: 'name', before: 'Amina', after: 'Amina Yusuf' }]],
  ]);
  expect(deleted.edits).toBeUndefined();
});

it('so does an edit of a row that was removed, and it names the row’s entity', async () => {
  const [a, b] = await fleet(THINGS);
  const plots = (use) => [{ id: row, values: { use } }];
  const row = randomUUID();
  const { id } = await a.submit({ name: 'Amina', plots: plots('Maize') });
  await meet(a, b);
  await a.edit(id, { plots: null });
  await b.edit(id, { plots: plots('Beans') });
  await meet(a, b);
  const [{ rowEntity, values }] = a.conflicts();
  expect([rowEntity, values[0].edits[0].fields]).toEqual(['Plot', [{ label: 'use', before: 'Maize', after: 'Beans' }]]);
});

it('conflicts come in pages, with the names of linked records, and count only for those who may see them', async () => {
  const [a, b] = await fleet(THINGS);
  const [amina, baraka, chege] = await Promise.all(['Amina', 'Baraka', 'Chege'].map((name) => a.submit({ name })));
  await meet(a, b);
  await a.edit(amina.id, { age: 1, heir: baraka.id });
  await b.edit(amina.id, { age: 2, heir: chege.id });
  await meet(a, b);
  const page = listConflicts(a.workspace, {}, { offset: 1, limit: 5 });
  expect(page.map(({ values }) => Object.assign({}, ...values.map(({ names }) => names)))).toEqual([
    { [baraka.id]: 'Baraka', [chege.id]: 'Chege' },
  ]);
  const viewer = { role: 'viewer' } as const;
  expect(countVisibleConflicts(a.workspace, viewer)).toBe(2);
  a.workspace.roles.set('viewer', { ...DEFAULT_RIGHTS.viewer, records: [] });
  expect([countVisibleConflicts(a.workspace, viewer), listConflicts(a.workspace, viewer)]).toEqual([0, []]);
});
