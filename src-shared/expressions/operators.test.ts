import { describe, expect, it } from 'vitest';
import { type Cases, compute } from './testing/form';

const answers = { age: 18, blank: null, yes: true, no: false, code: '007', 'plot-no': 4, umri_ñ: 2, one: ['3'] };

const groups: Record<string, Cases> = {
  'follow XPath’s precedence, from left to right': [
    ['3 + 3 * 3', 12],
    ['1 - 2 - 3', -4],
    ['2 * 3 div 8 * 2', 1.5],
    ['-5 mod 3', -2],
    ['5 mod -3', 2],
    ['- -2', 2],
    ['true() or true() and false()', true],
    ['(true() or true()) and false()', false],
    ['3 < 4 < 5', true],
    ['1 < 2 = 2 < 3', true],
    ['${plot-no}-1+.5', 3.5],
    ['${ umri_ñ }*\n2', 4],
  ],
  'compare as numbers when a side is a number': [
    ['${code} = 7', true],
    ["${code} = '7'", false],
    ["${age} = '18.0'", true],
    ['${one} + 1', 4],
    ["'10' > '9'", true],
    ["'abc' < 'abd'", false],
    ['1 div 0 = 1 div 0', true],
  ],
  'overlook binary noise': [
    ['0.1 + 0.2 = 0.3', true],
    ['0.1 + 0.2 <= 0.3', true],
    ['0.1 + 0.2 > 0.3', false],
  ],
  'take an empty answer as NaN or as no text': [
    ['${blank} + 1', null],
    ['${blank} < 1', false],
    ['${blank} >= 0', false],
    ['${blank} = 0', false],
    ['${blank} != 0', true],
    ["${blank} = ''", true],
    ['${blank} = ${blank}', true],
    ['${blank} <= ${blank}', false],
    ["${age} != ''", true],
    ['not(${blank})', true],
    ['1 div 0', null],
  ],
  'compare a yes/no field with words, booleans and numbers': [
    ["${yes} = 'yes'", true],
    ["${yes} = 'no'", false],
    ["'no' = ${no}", true],
    ["${no} != 'yes'", true],
    ["${no} = 'false'", true],
    ['${yes} = true()', true],
    ['${no} = false()', true],
    ['${no} = 0', true],
    ["${no} = ''", false],
    ["${yes} = 'maybe'", false],
    ["${blank} = 'no'", false],
    ['${blank} = false()', false],
    ['${yes} + ${no}', 1],
  ],
  'accept curly quotes, even at one end': [
    ['${code} = ‘007’', true],
    ["${code} = ’007'", true],
    ['concat(“it’s”, ‘ "so"’)', 'it’s "so"'],
  ],
};

describe.each(Object.entries(groups))('operators %s', (_, cases) => {
  it.each(cases)('%s gives %j', (source, expected) => expect(compute(source, answers)).toEqual(expected));
});
