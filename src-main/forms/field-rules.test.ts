import { describe, expect, it } from 'vitest';
import { localDate } from '../../src-shared/fields/calendar';
import { field, lookup, TestRegistry } from '../testing/registry';

const lookups = [
  lookup(
    'sex',
    { code: 'F', label: { en: 'Female', fr: 'Femme' } },
    { label: 'Not stated' },
    { code: 'X', label: 'Old', active: false },
  ),
];
const withField = (type, settings) => new TestRegistry({ fields: [field('x', type, settings)], lookups });

describe('a field', () => {
  it.each([
    ['text', {}, '  Co\u0302te \r\n', 'Côte'],
    ['text', {}, '00123', '00123'],
    ['text', { maxLength: 2 }, '𠀀𠀁', '𠀀𠀁'],
    ['long_text', {}, 'one\r\ntwo', 'one\ntwo'],
    ['integer', {}, '-007', -7],
    ['integer', {}, '१२३', 123],
    ['integer', { min: 0 }, 0, 0],
    ['integer', {}, '9223372036854775807', '9223372036854775807'],
    ['decimal', { scale: 2 }, '12.50', 12.5],
    ['decimal', {}, '1e-7', 1e-7],
    ['decimal', { precision: 18, scale: 6 }, '123456789012.123456', '123456789012.123456'],
    ['yes_no', { required: true }, false, false],
    ['date', {}, '2024/2/29', '2024-02-29'],
    ['date_time', {}, '2024-03-27 2:30 pm', '2024-03-27T14:30:00'],
    ['date_time', {}, '2024-03-27T14:30:00.500+03:00', '2024-03-27T14:30:00.5+03:00'],
    ['choice', { lookup: 'sex' }, 'femme', 'F'],
    ['choice', { lookup: 'sex' }, 'Not stated', 'Not stated'],
    ['multi_choice', { lookup: 'sex' }, ['Not stated', 'F', 'Female'], ['Not stated', 'F']],
  ])('of type %s with %j stores %j as %j', async (type, settings, input, stored) => {
    expect((await withField(type, settings).submit({ x: input })).values).toEqual({ x: stored });
  });

  it.each([
    ['text', { required: true }, '   ', 'This is required.'],
    ['text', { minLength: 3 }, 'ab', 'Use at least 3 characters.'],
    ['text', { maxLength: 3 }, 'abcd', 'Use at most 3 characters; this has 4.'],
    ['text', { pattern: '[0-9]+', patternMessage: 'Digits only.' }, '12a', 'Digits only.'],
    ['text', { pattern: '(a+)+b' }, 'a'.repeat(5000), 'This is not in the expected form.'],
    ['integer', {}, '1.5', 'Enter a whole number.'],
    ['integer', {}, '0x10', 'Enter a whole number.'],
    ['integer', { min: 1 }, 0, 'Enter 1 or more.'],
    ['decimal', { max: 9.5 }, '9.51', 'Enter 9.5 or less.'],
    ['decimal', {}, '1,5', 'Enter a number, such as 12.5.'],
    ['decimal', {}, '1e999', 'Enter a number, such as 12.5.'],
    ['decimal', { scale: 2 }, '1.005', 'Use at most 2 decimal places.'],
    ['decimal', { precision: 4, scale: 2 }, '-100', 'Use at most 2 digits before the decimal point.'],
    ['yes_no', {}, 'perhaps', 'Answer yes or no.'],
    ['date', {}, '2023-02-29', 'Enter a real date, such as 1984-03-27.'],
    ['date', { max: 'today' }, '2999-01-01', 'The date cannot be after today.'],
    ['date', { min: '1900-01-01' }, '1899-12-31', 'The date cannot be before 1900-01-01.'],
    ['date_time', { max: 'now' }, '2999-01-01 00:00', 'The time cannot be after now.'],
    ['date_time', {}, '2024-01-01 24:00', 'Enter a real date and time, such as 2024-03-27 14:30.'],
    ['choice', { lookup: 'sex' }, 'Q', '“Q” is not one of the options.'],
    ['choice', { lookup: 'sex' }, 'X', '“Old” is no longer in use.'],
    ['multi_choice', { lookup: 'sex', required: true }, [], 'This is required.'],
  ])(
    'of type %s with %j refuses its input in the editor and with no screen alike',
    async (type, settings, input, message) => {
      const registry = withField(type, settings);
      expect(await registry.refusal({ x: input })).toEqual([`x: ${message}`]);
      const form = await registry.open();
      await form.answer({ x: input });
      expect((await form.trySave()).problems).toEqual([{ field: 'x', message }]);
      expect(registry.list()).toEqual([]);
    },
  );

  it('starts with its default, in a new record only', async () => {
    const registry = new TestRegistry({
      fields: [field('n', 'integer', { default: 3 }), field('on', 'date', { default: 'today' })],
    });
    const before = localDate(new Date());
    const form = await registry.open();
    expect(form.values.n).toBe(3);
    expect([before, localDate(new Date())]).toContain(form.values.on);
    await form.answer({ n: null });
    const { id } = await form.save();
    expect((await registry.open({ record: id })).values.n).toBeNull();
  });

  it('may have any name, also that of a built-in property', async () => {
    const registry = new TestRegistry({
      fields: [field('constructor'), field('toString'), field('a.b-c', 'text', { unique: true })],
    });
    expect((await registry.submit({ 'a.b-c': 'x' })).values).toEqual({ 'a.b-c': 'x' });
    expect(await registry.refusal({ 'a.b-c': 'x' })).toHaveLength(1);
  });

  it('that does not exist is named in the refusal', async () => {
    expect(await withField('text', {}).refusal({ y: 1 })).toEqual(['Thing has no field “y” in use.']);
  });
});

describe('a unique field', () => {
  it('names the record that holds the value, in any case, and lets that record keep it', async () => {
    const registry = new TestRegistry({
      fields: [field('name'), field('card', 'text', { unique: true })],
      entity: { title: '${name}' },
    });
    const first = await registry.submit({ name: 'Amina', card: 'ab12' });
    const form = await registry.open();
    await form.answer({ card: ' AB12 ' });
    expect(form.fields.card).toMatchObject({ error: '“Amina” already has this value.', duplicate: { id: first.id } });
    await expect(registry.submit({ card: 'AB12' })).rejects.toMatchObject({ code: 'duplicate' });
    expect((await registry.submit({ name: 'Amina W' }, { id: first.id })).values).toEqual({
      name: 'Amina W',
      card: 'ab12',
    });
  });

  it('is checked again at the save, against a record that came meanwhile', async () => {
    const registry = withField('integer', { unique: true });
    const form = await registry.open();
    await form.answer({ x: '7' });
    await registry.submit({ x: 7 });
    expect((await form.trySave()).status).toBe('refused');
    expect(form.fields.x.duplicate).not.toBeNull();
  });

  it('may be empty in many records', async () => {
    const registry = withField('text', { unique: true });
    await registry.submit({});
    await registry.submit({ x: '' });
    expect(registry.list()).toHaveLength(2);
  });
});
