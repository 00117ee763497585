import { describe, expect, it } from 'vitest';
import { field, lookup, TestRegistry } from '../testing/registry';
import { designerOf, shown, withFields } from './testing/designer';

describe('a type change', () => {
  const lookups = [
    lookup('l', { code: 'F', label: 'Female' }, 'M'),
    lookup('other', { code: '1', label: 'female' }, { code: 'M', label: 'Mango' }),
  ];
  const of = (type, settings = {}) =>
    field('x', type, { ...(type.includes('choice') && { lookup: 'l' }), ...settings });

  it.each([
    [of('text'), of('integer'), '42', 42],
    [of('text'), of('integer'), '007', undefined],
    [of('text'), of('integer'), 'many', undefined],
    [of('text'), of('decimal'), '12.50', 12.5],
    [of('text'), of('date'), '2024-03-27', '2024-03-27'],
    [of('text'), of('date'), 'today', undefined],
    [of('text'), of('choice'), 'female', 'F'],
    [of('text'), of('yes_no'), 'no', false],
    [of('decimal'), of('integer'), 1.5, undefined],
    [of('currency'), of('text'), 1234.5, '1234.5'],
    [of('choice'), of('text'), 'F', 'Female'],
    [of('choice'), of('multi_choice'), 'F', ['F']],
    [of('multi_choice'), of('choice'), ['F'], 'F'],
    [of('multi_choice'), of('choice'), ['F', 'M'], undefined],
    [of('choice'), of('choice', { lookup: 'other' }), 'F', '1'],
    [of('choice'), of('choice', { lookup: 'other' }), 'M', undefined],
    [of('date_time'), of('date'), '2024-03-27T14:30:00', undefined],
    [of('percent'), of('duration'), 60, undefined],
    [of('duration'), of('currency'), 45, undefined],
    [of('currency', { currency: 'USD' }), of('currency', { currency: 'EUR' }), 45, undefined],
    [of('currency'), of('currency', { currency: 'EUR' }), 45, 45],
    [of('rich_text'), of('text'), '<p>a <b>b</b></p>', undefined],
  ])('from %j to %j takes %j to %j', async (was, now, value, converted) => {
    const registry = new TestRegistry({ fields: [was], lookups });
    const { id } = await registry.submit({ x: value });
    const { conversion } = (await designerOf(registry).publish(withFields(() => [now]))).changes[0];
    const [record] = registry.list();
    expect(record.values.x).toEqual(converted ?? value);
    expect([conversion.flagged.count, record.unchecked !== null, registry.history(id).length]).toEqual(
      converted === undefined ? [1, true, 1] : [0, false, JSON.stringify(converted) === JSON.stringify(value) ? 1 : 2],
    );
  });

  it.each([
    [of('integer'), of('date'), () => 1998],
    [of('multi_choice'), of('choice'), () => ['F', 'M']],
    [of('link', { entity: 'Thing' }), of('text'), (other) => other],
    [of('link', { entity: 'Thing', multiple: true }), of('text'), (other) => [other]],
  ])('from %j to %j and back leaves the value as it was, and unflagged', async (was, now, valueWith) => {
    const registry = new TestRegistry({ fields: [field('name'), was], lookups });
    const x = valueWith((await registry.submit({ name: 'Other' })).id);
    const { id } = await registry.submit({ x });
    const stateAs = async (next) => {
      await designerOf(registry).publish(withFields(([name]) => [name, next]));
      const { values, unchecked } = registry.workspace.records.stored(id);
      return [values.x, unchecked];
    };
    expect(await stateAs(now)).toEqual([x, 'The type of x changed, and the value here did not convert exactly.']);
    expect(await stateAs(was)).toEqual([x, null]);
  });

  it('shows a value that stayed as it is, and asks for it again', async () => {
    const registry = new TestRegistry({ fields: [of('text')], lookups });
    const { id } = await registry.submit({ x: '007' });
    await designerOf(registry).publish(withFields(() => [of('integer')]));
    const form = await registry.open({ record: id });
    expect([shown(registry, id, 'x'), form.values.x, form.fields.x.error]).toEqual([
      '007',
      '007',
      expect.stringContaining('did not convert exactly'),
    ]);
    await form.answer({ x: '7' });
    expect(await form.save()).toMatchObject({ values: { x: 7 }, unchecked: null });
  });
});
