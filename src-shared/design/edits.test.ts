import { expect, it } from 'vitest';
import { entityOf, field, profileOf } from '../../src-main/testing/registry';
import { examineProfile } from '../profile/parse';
import { copyEntity, retyped, withText } from './edits';
import { withPastedOptions } from './pasted-options';
import { placeName } from './place-name';

const paste = (text, options = []) => withPastedOptions(options, text, 'en', ['en', 'fr']);

it('keeps the other languages of a label, and a plain text plain', () => {
  const set = (label, language, text) => withText(label, language, text, ['en', 'fr']);
  expect([
    set('Name', 'en', 'Title'),
    set('Name', 'fr', 'Nom'),
    set({ en: 'Name', fr: 'Nom' }, 'fr', ''),
    set('Name', 'en', ''),
  ]).toEqual(['Title', { en: 'Name', fr: 'Nom' }, 'Name', undefined]);
});

it('finds a pasted parent by its code, or else by its label', () => {
  const parents = [
    { code: 'S', label: 'South' },
    { code: 'N', label: 'S' },
  ];
  expect(withPastedOptions([], 'a\tA\tsouth\nb\tB\tS', 'en', [], parents).map(({ parent }) => parent)).toEqual([
    'S',
    'S',
  ]);
});

it.each([
  [field('a', 'text', { label: 'Adults', minLength: -1 }), 'Adults › Shortest length', 'This must be at least 0'],
  [field('a', 'currency', { label: 'Fee', scale: 200 }), 'Fee › Decimal places', 'This must be at most 8'],
  [field('a', 'date', { label: 'Born', min: '2020-1' }), 'Born › Minimum', 'Write a date as 2025-03-27'],
])('names a mistake in %j plainly', (wrong, place, message) => {
  const base = profileOf({ fields: [field('a')] });
  const draft = { ...base, entities: [{ ...base.entities[0], fields: [wrong] }] };
  expect(examineProfile(draft).mistakes.map((each) => [placeName(draft, each.place, 'en'), each.message])).toEqual([
    [`Entities › Thing › Fields › ${place}`, message],
  ]);
});

it('blames the attached group for a key that the entity has too', () => {
  const base = profileOf({ fields: [field('region')] });
  const { mistakes } = examineProfile({
    ...base,
    fieldGroups: [{ key: 'place', label: 'Place', fields: [field('region')] }],
    entities: [{ ...base.entities[0], groups: [{ group: 'place' }] }],
  });
  expect(mistakes).toEqual([
    { place: ['entities', 'Thing', 'groups', 'place'], message: expect.stringContaining('“region”') },
  ]);
});

it('keeps the settings that the new type has too', () => {
  const was = field('n', 'integer', { min: 1, required: true, default: 2 });
  expect([retyped(was, 'decimal'), retyped(was, 'date')]).toEqual([
    field('n', 'decimal', { min: 1, required: true }),
    field('n', 'date', { required: true }),
  ]);
});

it('copies an entity with the entities that it embeds', () => {
  const profile = profileOf({
    fields: [field('rows', 'children', { entity: 'Row' })],
    entities: [entityOf('Row', [field('a')])],
  });
  const copies = copyEntity(profile, profile.entities[0]);
  expect([
    copies.map(({ key }) => key),
    examineProfile({ ...profile, entities: [...profile.entities, ...copies] }).mistakes,
  ]).toEqual([['thing_copy', 'row_copy'], []]);
});

it.each([
  [
    ' Hand \r\n\r\nSolar, big\r\nHand\t\r\n',
    [
      { code: 'Hand', label: 'Hand' },
      { code: 'Solar, big', label: 'Solar, big' },
    ],
  ],
  [
    '007\t"Two\nlines"\tN\n8\t5" pipe',
    [
      { code: '007', label: 'Two\nlines', parent: 'N' },
      { code: '8', label: '5" pipe' },
    ],
  ],
  ['Label\tsize\tName\nHand\t3\tH', [{ code: 'H', label: 'Hand', attributes: { size: '3' } }]],
])('reads the pasted rows %j', (text, options) => {
  expect(paste(text)).toEqual(options);
});

it('updates the options that are there, and refuses rows that contradict each other', () => {
  const options = [{ code: 'H', label: { en: 'Hand', fr: 'Main' } }];
  expect([paste('H\tBy hand', options), paste('Hand', options)]).toEqual([
    [{ code: 'H', label: { en: 'By hand', fr: 'Main' } }],
    options,
  ]);
  expect(() => paste('A\tOne\nA\tTwo')).toThrow('Rows 1 and 2 both have the code “A”.');
  expect(() => paste('A\tOne\nB\t')).toThrow('Row 2 has no label.');
});
