import { expect, it } from 'vitest';
import { readNumber } from '../fields/exact-number';
import { marksOf } from '../language/figures';
import { readTypedDate, showDate } from './typed-date';
import { readTypedNumber } from './typed-number';

it.each([
  ['3/4/2020', 'DD/MM/YYYY', '2020-04-03'],
  ['3/4/2020', 'MM/DD/YYYY', '2020-03-04'],
  ['27031984', 'DD.MM.YYYY', '1984-03-27'],
  ['19840327', 'YYYY-MM-DD', '1984-03-27'],
  ['1984-03-27', 'DD/MM/YYYY', '1984-03-27'],
  ['27-03-1984 14:30', 'DD/MM/YYYY', '1984-03-27 14:30'],
  ['3/4/20', 'DD/MM/YYYY', '3/4/20'],
  ['3/4/2020', 'YYYY-MM-DD', '3/4/2020'],
])('reads the date %s under %s as %s', (typed, format, read) => {
  expect(readTypedDate(typed, format)).toBe(read);
});

it('shows a time without idle seconds', () => {
  expect(['2024-03-27T14:30:00', '2024-03-27T14:30:05', 'soon'].map((iso) => showDate(iso, 'DD/MM/YYYY'))).toEqual([
    '27/03/2024 14:30',
    '27/03/2024 14:30:05',
    'soon',
  ]);
});

it.each([
  ['1,200.50', '.', '1200.50'],
  ['12,34,567', '.', '1234567'],
  ['1,2', '.', '1,2'],
  ['0,125', '.', '0,125'],
  ['1 200,5', ',', '1200.5'],
  ['1.200,5', ',', '1200.5'],
  ['1.5', ',', '1.5'],
])('reads the number %s with the mark %s as %s', (typed, mark, read) => {
  expect(readTypedNumber(typed, mark)).toBe(read);
});

it.each([
  ['fr', '1 234,5', 1234.5],
  ['fr', '1\u202f234,5', 1234.5],
  ['fr', '1,234', 1.234],
  ['fr', '12.5', 12.5],
  ['fr', '1.234', null],
  ['fr', '1,234.5', null],
  ['es', '1.234', 1234],
  ['es', '1.234,5', 1234.5],
  ['es-MX', '1,234.5', 1234.5],
  ['es-MX', '1,5', null],
  ['de-CH', '1’234.5', 1234.5],
  ['de-CH', '1,234', null],
])('in %s reads %s as %s, and refuses what the locale does not settle', (tag, typed, number) => {
  const { decimal, group } = marksOf(tag);
  expect(readNumber(readTypedNumber(typed, decimal, group))).toBe(number);
});
