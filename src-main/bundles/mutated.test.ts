import * as fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { FieldstoneError } from '../../src-shared/errors';
import { verifyWorkspace } from '../backups/verify';
import { UNWATCHED } from '../jobs/watch';
import { expectClear, mutatedJson, mutatedText, runs, withinLimits } from '../testing/mutations';
import { entityOf, field, lookup, TestRegistry } from '../testing/registry';
import { readBundle } from './bundle';
import { altered, bundleOf, emptyWorkspace, stateOf, take } from './testing/sharing';

async function sample() {
  const source = new TestRegistry({
    fields: [
      field('name', 'text', { required: true, unique: true }),
      field('kind', 'choice', { lookup: 'kinds', default: 'A' }),
      field('number', 'code', { parts: [{ kind: 'serial' }] }),
      field('shout', 'text', { compute: "concat(${name}, '!')" }),
      field('next', 'link', { entity: 'Thing' }),
      field('scan', 'file'),
      field('place', 'geometry', { shape: 'point', srid: 4326 }),
      field('parts', 'children', { entity: 'Part' }),
    ],
    entities: [entityOf('Part', [field('size', 'integer', { min: 1 })])],
    lookups: [lookup('kinds', 'A', 'B')],
  });
  const { workspace } = source;
  const scan = [{ hash: await workspace.files.add(Buffer.from('deed')), name: 'deed.txt', size: 4 }];
  const place = { type: 'Point', coordinates: [36.8, -1.3] };
  const { id } = await source.submit({ name: 'One', scan, place, parts: [{ size: 1 }, { size: 2 }] });
  await source.submit({ name: 'Two', next: id });
  workspace.views.save(source.model(), 'Bs', { filters: [{ field: 'kind', operator: 'any_of', value: ['B'] }] });
  workspace.settings.update({ columns: { 'Test/Thing': ['kind', 'name'] } });
  return bundleOf(workspace, { records: [{ entity: 'Thing' }] });
}

it('reads a mutated archive, or says what is wrong with it', async () => {
  const archives = mutatedText([(await sample()).toString('latin1')], /[^]{1,4}/g, ['PK\x01\x02', '\xff\xff\xff\xff']);
  await fc.assert(
    fc.asyncProperty(archives, (text) =>
      withinLimits(() =>
        readBundle(Buffer.from(text, 'latin1'), 'mutated').then(
          ({ bundle }) => void expect(bundle.profile.key).toBe('Test'),
          (error) => expectClear(error, FieldstoneError),
        ),
      ),
    ),
    runs(200),
  );
});

it('imports a bundle with a mutated part whole, or refuses it and changes nothing', async () => {
  const bytes = await sample();
  const parts = Object.entries(unzipSync(bytes))
    .filter(([path]) => path.endsWith('.json'))
    .map(([path, content]) =>
      mutatedJson(JSON.parse(Buffer.from(content))).map((data) => ({ [path]: JSON.stringify(data) })),
    );
  const outcomes = new Set();
  let target = emptyWorkspace();
  await fc.assert(
    fc.asyncProperty(fc.oneof(...parts), async (change) => {
      const before = stateOf(target);
      const error = await withinLimits(() =>
        take(target, altered(bytes, change)).then(
          () => null,
          (refusal) => refusal,
        ),
      );
      outcomes.add(error ? 'error' : 'result');
      if (error) {
        expectClear(error, FieldstoneError);
        return void expect(stateOf(target)).toEqual(before);
      }
      expect(await verifyWorkspace(target, UNWATCHED)).toMatchObject({ problems: [], warnings: [] });
      await target.close();
      target = emptyWorkspace();
    }),
    runs(60),
  );
  expect([...outcomes].toSorted()).toEqual(['error', 'result']);
});
