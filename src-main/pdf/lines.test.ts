import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { missingLetters, setLines } from './lines';
import { Typefaces } from './typefaces';

const faces = await Typefaces.load();
const set = (text, width = 1000, rightToLeft = undefined) =>
  setLines(faces, typeof text === 'string' ? [{ text }] : text, { size: 10, width, rightToLeft });
const clustersOf = (line) => line.runs.flatMap(({ clusters }) => clusters);
const glyphsOf = (text) => clustersOf(set(text)[0]).flatMap(({ glyphs }) => glyphs.map(({ id }) => id));

/** A line's words from left to right, each spelt as it is typed. */
const wordsOf = (line) =>
  line.runs
    .map(({ clusters, rightToLeft }) =>
      (rightToLeft ? clusters.toReversed() : clusters).map(({ text }) => text).join(''),
    )
    .join('')
    .split(' ');

it('joins Devanagari consonants, and puts the vowel i before them', () => {
  expect(glyphsOf('क्ष')).toHaveLength(1);
  expect(glyphsOf('कि')).toHaveLength(2);
  expect(glyphsOf('कि')[1]).toBe(glyphsOf('क')[0]);
});

it('gives an Arabic letter a form for each place in its word', () => {
  expect(new Set([...glyphsOf('ععع'), ...glyphsOf('ع')]).size).toBe(4);
});

it('orders Arabic from the right, with its numbers and Latin from the left', () => {
  expect(wordsOf(set('قطعة 125 في Nairobi West اليوم')[0])).toEqual(['اليوم', 'Nairobi', 'West', 'في', '125', 'قطعة']);
  expect(wordsOf(set('Sold to عبد الله today')[0])).toEqual(['Sold', 'to', 'الله', 'عبد', 'today']);
});

it('wraps Arabic so that its first words are on the first line', () => {
  expect(set('واحد اثنان ثلاثة أربعة', 50).map(wordsOf)).toEqual([
    ['اثنان', 'واحد'],
    ['أربعة', 'ثلاثة'],
  ]);
});

it('keeps a value from disturbing the text around it', () => {
  const around = (text) => wordsOf(set([{ text: 'To ' }, { text, isolated: true }, { text: ' 25 acres' }])[0]);
  expect(around('فاطمة')).toEqual(['To', 'فاطمة', '25', 'acres']);
  expect(around('Ann\u2069\u202e')).toEqual(['To', 'Ann', '25', 'acres']);
});

it('names the letters that no font has, and no others', () => {
  expect(set('Nguyễn Ελένη Ђорђе ɛɔŋ राम علی\u200cرضا አበበ মোহাম্মদ\t€ m² ’').flatMap(missingLetters)).toEqual([]);
  expect(set('Li 王 😀').flatMap(missingLetters)).toEqual(['王', '😀']);
});

it('loses no letter and overruns no line, whatever it wraps', async () => {
  const words = ['श्रेष्ठ', 'कीर्ति', 'الإدريسي', 'لا', 'Đặng', '12/B', '(x)', 'w'.repeat(40), ' ', ' ', '\n'];
  const letters = (text) => Array.from(text.replace(/\s/g, '')).toSorted().join('');
  await fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...words), { maxLength: 30 }),
      fc.integer({ min: 40, max: 300 }),
      (parts, width) => {
        const lines = set(parts.join(''), width);
        expect(
          letters(
            lines
              .flatMap(clustersOf)
              .map(({ text }) => text)
              .join(''),
          ),
        ).toBe(letters(parts.join('')));
        for (const line of lines) expect(line.width).toBeLessThanOrEqual(width + 0.01);
      },
    ),
    { seed: 6, numRuns: 500 },
  );
});
