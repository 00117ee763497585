import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { type Cases, compute } from '../testing/form';
import { FUNCTIONS } from './catalogue';

const answers = {
  blank: null,
  none: [],
  yes: true,
  no: false,
  kin: ['Family Member', 'Tenant'],
  role: 'Family Member',
};

const groups: Record<string, Cases> = {
  'control flow': [
    ["if('', 1, 2)", 2],
    ["if(${no} = 'no', 'a', 'b')", 'a'],
    ['coalesce(${blank}, 0)', 0],
    ['coalesce(${blank} + 1, 5)', 5],
    ['coalesce(${no}, 5)', false],
    ['coalesce(${blank}, ${none})', null],
    ["boolean('false')", true],
    ['boolean(0)', false],
    ['boolean(${none})', false],
    ['boolean-from-string(1)', true],
    ["boolean-from-string('yes')", false],
    ["checklist(2, 2, 'yes', 'no', ${yes}, ${no}, ${blank})", true],
    ['checklist(-1, 1, 1, 2)', false],
    ['checklist(1, -1, 1, 0)', true],
    ["weighted-checklist(5, 5, 'yes', 2, 'no', 9, 1, 3)", true],
    ["weighted-checklist(-1, 1, 'yes', 2)", false],
  ],
  text: [
    ["concat('a', ${blank}, 1, ${kin})", 'a1Family Member Tenant'],
    ["join('-', 'a', 2)", 'a-2'],
    ["contains('abc', 'b') and starts-with('abc', '') and ends-with('abc', 'c')", true],
    ["substr('hello', 1, 4)", 'ell'],
    ["substr('hello', -2)", 'lo'],
    ["substr('hello', 3, 1)", null],
    ["substring-before('a/b/c', '/')", 'a'],
    ["substring-before('abc', '/')", null],
    ["substring-after('a/b/c', '/')", 'b/c'],
    ["substring-after('abc', '/')", null],
    ["translate('a-b-c', 'aa-', 'AX')", 'Abc'],
    ["string-length('a𞤀')", 2],
    ['string-length(${blank})', 0],
    ["normalize-space('  a \n b ')", 'a b'],
  ],
  'numbers as text': [
    ['string(0.1 + 0.2)', '0.3'],
    ['string(0.1 + 0.2 - 0.3)', '0'],
    ['string(1 div 3)', '0.3333333333333333'],
    ['string(1230000000000000000000)', '1230000000000000000000'],
    ['string(1000000000000001)', '1000000000000001'],
    ['string(0.0000001)', '0.0000001'],
    ['string(-0)', '0'],
    ['string(${blank} + 1)', 'NaN'],
    ['string(-1 div 0)', '-Infinity'],
  ],
  numbers: [
    ["number(' -12.5 ')", -12.5],
    ["number('1e3')", null],
    ["number('1,000')", null],
    ['number(true())', 1],
    ['int(-2.7)', -2],
    ['int(-0.5)', 0],
    ['int(${blank})', null],
    ['round(14.5)', 15],
    ['round(-14.5)', -14],
    ['round(1.005, 2)', 1.01],
    ['round(12350.1, -2)', 12400],
    ['round(${blank}, 2)', null],
    ['floor(-1.5) + ceiling(1.2) + abs(-3)', 3],
    ['pow(2, 10) + sqrt(9) + exp10(2) + log10(1000) + log(exp(1))', 1131],
    ['sin(pi() div 2) + cos(0) + tan(0) + asin(0) + acos(1) + atan(0)', 2],
    ['atan2(1, 0) = pi() div 2', true],
    ['max(-3, -2, ${blank})', -2],
    ['min(${blank})', null],
  ],
  choices: [
    ["selected(${kin}, 'Family Member')", true],
    ["selected(${kin}, 'Family')", false],
    ["selected(${role}, 'Family Member')", true],
    ["selected('a bb c', ' bb ')", true],
    ["selected('a bb c', 'b')", false],
    ["selected('1 2', 2)", true],
    ["selected(${blank}, 'a')", false],
    ["selected(${yes}, 'yes') and selected(${no}, 'no')", true],
    ["selected(${no}, 'yes')", false],
    ['count-selected(${kin})', 2],
    ["count-selected(' a  b ')", 2],
    ['count-selected(${blank})', 0],
    ['selected-at(${kin}, 0)', 'Family Member'],
    ['selected-at(${kin}, 2)', null],
    ['selected-at(${kin}, -1)', null],
    ["jr:choice-name(${role}, '${role}')", 'role:Family Member'],
    ["jr:choice-name(${kin}, ' /data/kin ')", 'kin:Family Member, kin:Tenant'],
    ['jr:choice-name(${no}, ${no})', 'no:no'],
    ["jr:choice-name(${blank}, '${role}')", null],
  ],
  'look-ups': [
    ["pulldata('wards', 'area', 'code', 7)", 'wards|area|code|7'],
    ["instance('wards')/root/item[code = ${role}]/area", 'wards|area|code|Family Member'],
    ["instance('wards')/root/item[current()/../role = code]/area", 'wards|area|code|Family Member'],
    ["jr:itext(instance('wards')/root/item[name = 'a']/itextId)", 'wards|label|name|a'],
  ],
  encodings: [
    ["digest('abc', 'MD5', 'hex')", '900150983cd24fb0d6963f7d28e17f72'],
    ["digest('abc', 'SHA-1')", 'qZk+NkcGgWq6PiVxeFDCbJzQ2J0='],
    ["substr(digest('abc', 'sha-256', 'hex'), 0, 8)", 'ba7816bf'],
    ["substr(digest('abc', 'SHA-384', 'hex'), 0, 8)", 'cb00753f'],
    ["substr(digest('abc', 'SHA-512', 'hex'), 0, 8)", 'ddaf35a1'],
    ["digest('abc', ${role})", null],
    ["base64-decode('w6k=')", 'é'],
    ["base64-decode('%%')", null],
  ],
  'chance, drawn from the scope': [
    ['random()', 0.25],
    ['uuid()', '40404040-4040-4040-8040-404040404040'],
    ['uuid(4)', '9999'],
    ['uuid(-1)', null],
    ['uuid(1000000000)', null],
  ],
};

describe.each(Object.entries(groups))('%s', (_, cases) => {
  it.each(cases)('%s gives %j', (source, expected) => expect(compute(source, answers)).toEqual(expected));
});

it('once() keeps a value that the field already has', () => {
  expect(compute('once(random())')).toBe(0.25);
  expect(compute('once(random())', {}, { self: () => 0 })).toBe(0);
});

it('a text function with no argument reads the field’s own value', () => {
  expect(compute('concat(string-length(), normalize-space())', {}, { self: () => ' ab ' })).toBe('4ab');
});

it('the reference lists every function', () => {
  const reference = readFileSync(new URL('../../../docs/expressions.md', import.meta.url), 'utf8');
  expect([...FUNCTIONS.keys()].filter((name) => !reference.includes(`\`${name}(`))).toEqual([]);
});
