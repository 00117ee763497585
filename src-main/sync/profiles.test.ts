import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { designerOf, fieldTarget, retire } from '../design/testing/designer';
import { TemplateStore } from '../documents/template-store';
import { entityOf, field, lookup, ORIGIN } from '../testing/registry';
import { resolveConflict } from './conflicts/conflict-list';
import { syncStatus } from './status';
import { fleet, meet } from './testing/fleet';

const BASE = { fields: [field('name'), field('age', 'integer'), field('note')], lookups: [lookup('kinds', 'A')] };

function edit(laptop, change) {
  const source = structuredClone(laptop.workspace.profiles.get('Test').source);
  change(source.entities[0].fields, source);
  laptop.workspace.publisher.publish(source, ORIGIN);
}
const keysOn = (laptop) => laptop.model().entity.fields.map(({ key }) => key);

it('joins edits to different parts of a profile, each in its place', async () => {
  const [a, b] = await fleet(BASE);
  edit(
    a,
    (fields, { lookups }) => (fields.splice(1, 0, field('sex')), lookups[0].options.push({ code: 'B', label: 'B' })),
  );
  edit(b, (fields, { lookups }) => (fields.push(field('phone')), lookups[0].options.push({ code: 'C', label: 'C' })));
  const { id } = await b.submit({ name: 'Amina', phone: '0712' });
  await meet(a, b);
  expect(keysOn(a)).toEqual(['name', 'sex', 'age', 'note', 'phone']);
  expect(a.model().profile.lookups[0].options).toHaveLength(3);
  expect([a.whole(id).phone, a.conflicts()]).toEqual(['0712', []]);
});

it('keeps both values of one setting, also past a later version, until an administrator decides', async () => {
  const [a, b] = await fleet(BASE);
  edit(a, (fields) => (fields[1].max = 100));
  edit(b, (fields) => (fields[1].max = 120));
  await meet(a, b);
  edit(a, (fields) => (fields[2].label = 'Remarks'));
  await meet(a, b);
  const [conflict] = b.conflicts();
  expect(conflict).toMatchObject({ kind: 'profile', title: 'The profile Test', label: 'Thing › age › Max' });
  await b.resolve(conflict, conflict.values[1].value);
  await meet(a, b);
  expect([a.model().fields.get('age').max, a.conflicts()]).toEqual([conflict.values[1].value, []]);
  expect(a.model().fields.get('note').label).toBe('Remarks');
});

it('keeps a sound profile where two sound versions do not fit together', async () => {
  const [a, b] = await fleet(BASE);
  const computes = (laptop) => laptop.model().entity.fields.map(({ compute }) => compute);
  edit(a, (fields) => (fields[0].compute = '${note}'));
  edit(b, (fields) => (fields[2].compute = '${name}'));
  await meet(a, b);
  const [conflict] = a.conflicts();
  expect(conflict.label).toBe('Two versions that do not fit together');
  const { version, device } = conflict.values[1];
  await resolveConflict(a.workspace, conflict.id, version, ORIGIN);
  await meet(a, b);
  const chosen = device === 'First' ? ['${note}', undefined, undefined] : [undefined, undefined, '${name}'];
  expect([computes(b), b.conflicts()]).toEqual([chosen, []]);
});

it('holds a change back until the profile version that it was made under has arrived', async () => {
  const [a, b, c] = await fleet(BASE, ['Second', 'Third']);
  edit(a, (fields) => fields.push(field('phone')));
  const withProfile = await a.file();
  await b.take(withProfile);
  const { id } = await b.submit({ name: 'Amina', phone: '0712' });
  const forFirst = await b.file(a.workspace.device.id);
  expect(await c.take(forFirst)).toMatchObject({ created: 0, waiting: 2 });
  await c.restart();
  expect([c.list(), syncStatus(c.workspace).waiting]).toEqual([[], 2]);
  expect(await c.take(withProfile)).toMatchObject({ created: 1, waiting: 0 });
  expect(c.whole(id)).toEqual({ name: 'Amina', phone: '0712' });
});

it('flags a value that was entered under a type that has changed meanwhile', async () => {
  const [a, b] = await fleet(BASE);
  edit(a, (fields) => (fields[2].type = 'integer'));
  const { id } = await b.submit({ name: 'Amina', note: 'about ten' });
  await meet(a, b);
  expect([a.whole(id).note, a.toReview().length]).toEqual(['about ten', 1]);
});

it('purges on every laptop, also what was entered without knowing of it, and not a later field of that key', async () => {
  const fields = [field('name'), field('gone'), field('rows', 'children', { entity: 'Row' })];
  const [a, b, c] = await fleet({ fields, entities: [entityOf('Row', [field('note')])] }, ['Second', 'Third']);
  const { id } = await a.submit({ name: 'Amina', gone: 'zebra1', rows: [{ note: 'zebra2' }] });
  await meet(a, b, c);
  await b.edit(id, { name: 'Amina Y', gone: 'zebra3', rows: [{ note: 'zebra4' }] });
  const late = await b.file();
  const designer = designerOf(a);
  for (const key of ['gone', 'rows']) {
    await designer.publish(retire(fieldTarget(key)));
    await designer.run('purge', { target: fieldTarget(key) });
  }
  edit(a, (all) => all.push(field('gone')));
  await c.take(await a.file());
  const again = await c.submit({ name: 'Baraka', gone: 'new' });
  await a.take(late);
  await meet(a, b, c);
  for (const laptop of [a, b, c]) {
    const names = readdirSync(laptop.folder).filter((name) => name.startsWith('fieldstone.db'));
    expect(names.some((name) => readFileSync(join(laptop.folder, name), 'latin1').includes('zebra'))).toBe(false);
    expect([laptop.whole(id), laptop.whole(again.id).gone]).toEqual([{ name: 'Amina Y' }, 'new']);
  }
});

it('sends a purged file again that was put in another field without knowing of the purge', async () => {
  const [a, b] = await fleet({ fields: [field('scan', 'file'), field('deed', 'file')] });
  const scan = [{ hash: await a.workspace.files.add(Buffer.from('Deed')), name: 'deed', size: 4 }];
  const { id } = await a.submit({ scan });
  await meet(a, b);
  await designerOf(a).publish(retire(fieldTarget('scan')));
  await designerOf(a).run('purge', { target: fieldTarget('scan') });
  expect(a.workspace.files.readNow(scan[0].hash)).toBeUndefined();
  await b.edit(id, { deed: scan });
  await a.take(await b.file(a.workspace.device.id));
  expect(String(a.workspace.files.readNow(scan[0].hash))).toBe('Deed');
});

it('keeps both of two competing templates', async () => {
  const [a, b] = await fleet(BASE);
  const save = ({ workspace }, label) =>
    new TemplateStore(workspace).save(
      'Test',
      { format: 'fieldstone-template', formatVersion: 1, key: 'deed', entity: 'Thing', label, body: [] } as never,
      ORIGIN,
    );
  const labels = ({ workspace }) => new TemplateStore(workspace).of('Test').map(({ label }) => label);
  save(a, 'Deed');
  await meet(a, b);
  expect(labels(b)).toEqual(['Deed']);
  save(a, 'Title deed');
  save(b, 'Certificate');
  await meet(a, b);
  const [conflict] = a.conflicts();
  const hidden = conflict.values[1].value;
  await a.resolve(conflict, hidden);
  await meet(a, b);
  expect([labels(b), b.conflicts()]).toEqual([[hidden.label], []]);
});
