import { expect, it } from 'vitest';
import { escapeMarkup, plainText, readMarkup } from './markup';

it('reads emphasis, headings and colours', () => {
  expect(readMarkup('## Top\n**a _b_** <span style="color:Red">c</span> m<sup>2</sup>')).toEqual([
    { text: 'Top', heading: true },
    { text: '\n' },
    { text: 'a ', strong: true },
    { text: 'b', strong: true, emphasis: true },
    { text: ' ' },
    { text: 'c', colour: 'red' },
    { text: ' m' },
    { text: '2', shift: 'super' },
  ]);
});

it.each([
  ['*a **b** c*', 'a b c'],
  ['**Note: **x', 'Note: x'],
  ['#Part two', 'Part two'],
  ['###Part one', 'Part one'],
  ['One<br/>two<span style="display:none">row</span>', 'One\ntwo'],
  ['[Guide](https://example.org/a_b_c)', 'Guide (https://example.org/a_b_c)'],
  ['\\*kept\\*', '*kept*'],
])('reads %j as %j', (source, expected) => expect(plainText(source)).toBe(expected));

it.each([
  '2 * 3 * 4',
  'first_name and last_name',
  'Name: ______ Date: ______',
  '${_a} and ${b_}',
  '# of children',
  '#1 priority',
  'Age <5 and >2',
  '<script>alert(1)</script>',
  '[x](javascript:alert)',
])('leaves %j as it is', (text) => expect(plainText(text)).toBe(text));

it('keeps a quoted answer as it was typed', () => {
  const answer = '**<b>_a_</b>** \\ &amp; [x](http://y_z) ${n}';
  expect(readMarkup(`**${escapeMarkup(answer)}**`).every(({ strong, emphasis }) => strong && !emphasis)).toBe(true);
  expect(plainText(`**${escapeMarkup(answer)}**`)).toBe(answer);
});
