import { expect, it } from 'vitest';
import { field, TestRegistry } from '../testing/registry';

it('lists a record whose link to its own entity still holds the text from before the field was one', async () => {
  const registry = new TestRegistry({ fields: [field('name'), field('next')] });
  await registry.submit({ name: 'Plot', next: 'unknown' });
  registry.publish({ fields: [field('name'), field('next', 'link', { entity: 'Thing' })] });
  expect(registry.list()).toMatchObject([{ title: 'Plot unknown', values: { next: 'unknown' } }]);
});
