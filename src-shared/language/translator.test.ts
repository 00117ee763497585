import { expect, it } from 'vitest';
import { withValuesIsolated } from './direction';
import { localDates, localFigures, marksOf } from './figures';
import { dateFormatOf, localeFor } from './languages';
import { Translator } from './translator';

const FRENCH = {
  Date: 'La date',
  'Supporting documents': 'Justificatifs',
  'This is required.': 'C’est obligatoire.',
  'Enter {showDuration} or more.': 'Au moins {showDuration}.',
  'Enter {number} or more.': 'Saisissez {number} ou plus.',
  '“{title}” already has this value.': '« {title} » a déjà cette valeur.',
  '{label} has no entity “{name}”': '{label} n’a pas d’entité « {name} »',
  '{message}. Choose from: {names}.': '{message}. Au choix : {names}.',
  '{title}, row {index}, {label}': '{title}, ligne {index}, {label}',
  'This overlaps {others}.': 'Ceci chevauche {others}.',
  '“{title}” by {areaText}': '« {title} » sur {areaText}',
  '{count, plural, one {# other record} other {# other records}}': '{count, plural, one {# autre} other {# autres}}',
  'is cut short. Copy it again': 'est tronqué. Recopiez-le',
  '{path} in {fileName}': '{path} dans {fileName}',
  'Day first{reading}': 'Jour d’abord{reading}',
  'Give only {either}.': 'Donnez seulement {either}.',
  'Different: {labels}.': 'Différent : {labels}.',
  'The lookup {label}': 'La liste {label}',
  'changes: {settings}': 'change : {settings}',
  'Under {show}': 'Moins de {show}',
  'The disk has {sizeText} free.': 'Il reste {sizeText}.',
  MB: 'Mo',
};
const translator = new Translator(
  Object.entries(FRENCH).map((pair) => [...pair, true]),
  { language: 'fr', tag: 'fr' },
);
const plainly = (text: string) => text.replace(/[\u00a0\u202f]/g, ' ');

it.each([
  ['Enter 1234.5 or more.', 'Saisissez 1234,5 ou plus.'],
  ['Date has no entity “Date”. Choose from: Date, Land.', 'Date n’a pas d’entité « Date ». Au choix : Date, Land.'],
  ['“This is required.” already has this value.', '« This is required. » a déjà cette valeur.'],
  ['Members, row 2, Date: This is required.', 'Members, ligne 2, Date : C’est obligatoire.'],
  ['Supporting documents: This is required.', 'Supporting documents : C’est obligatoire.'],
  ['Land in dispute: This is required. Enter 3 or more.', 'Land in dispute : C’est obligatoire. Saisissez 3 ou plus.'],
  ['Under 18: This is required.', 'Under 18 : C’est obligatoire.'],
  [
    'This overlaps “A, and B” by 1,204.5 m², “1.5” by 2 m², and 1,200 other records.',
    'Ceci chevauche « A, and B » sur 1 204,5 m², « 1.5 » sur 2 m² et 1 200 autres.',
  ],
  ['My map.pmtiles is cut short. Copy it again.', 'My map.pmtiles est tronqué. Recopiez-le.'],
  ['Day first: 3 April 1980', 'Jour d’abord: 3 avril 1980'],
  ['Give only “Farm or yard” or “Date”.', 'Donnez seulement « Farm or yard » ou « Date ».'],
  ['Different: Date. This is required.', 'Différent : Date. C’est obligatoire.'],
  ['The lookup Date changes: date.', 'La liste Date change : la date.'],
  ['The disk has 3.4 MB free.', 'Il reste 3,4 Mo.'],
  ['ENOSPC: no room in /data', 'ENOSPC: no room in /data'],
  ['“قطعة 12” already has this value.', '« \u2068قطعة 12\u2069 » a déjà cette valeur.'],
])('makes %s again from its translations', (english, french) => {
  expect(plainly(translator.fromCore(english))).toBe(plainly(french));
});

it.each(['Date', 'Supporting documents', 'Parcels in Kisumu'])('leaves %s alone where it may be a label', (label) => {
  expect(translator.fromCore(label, { mayBeLabel: true })).toBe(label);
});

it('comes to an end on text that repeats the words of its messages', () => {
  const value = 'x by 1 m², a in b, row 1, '.repeat(50);
  expect(translator.fromCore(`“${value}” already has this value.`)).toBe(
    FRENCH['“{title}” already has this value.'].replace('{title}', value),
  );
});

it.each([
  ['system', ['fr-CA', 'en'], { language: 'fr', tag: 'fr-CA' }],
  ['system', ['de-DE', 'es'], { language: 'es', tag: 'de-DE' }],
  ['system', ['C', 'sw-KE'], { language: 'en', tag: 'sw-KE' }],
  ['es', ['en-US', 'es-MX'], { language: 'es', tag: 'es-MX' }],
  ['fr', ['en-US'], { language: 'fr', tag: 'fr' }],
])('settles the choice %s on a system with %j', (choice, tags, locale) => {
  expect(localeFor(choice, tags)).toEqual(locale);
});

it('orders dates as the locale does, but never with the month first', () => {
  expect(['fr', 'es-MX', 'en-GB', 'de', 'fr-CA', 'en-US'].map(dateFormatOf).join(' ')).toBe(
    'DD/MM/YYYY DD/MM/YYYY DD/MM/YYYY DD.MM.YYYY YYYY-MM-DD YYYY-MM-DD',
  );
});

it('rewrites numbers digit for digit, and neither dates nor codes', () => {
  const text = 'KES 1,234,567.50, 33.34%, 12345678901234567890.123456789, 27.03.1984, v1.2';
  expect(plainly(localFigures(text, marksOf('es')))).toBe(
    'KES 1.234.567,50, 33,34 %, 12345678901234567890,123456789, 27.03.1984, v1.2',
  );
});

it('rewrites dates, but not those that are quoted', () => {
  expect(localDates('“2020-01-02” is before 2021-03-04.', 'DD/MM/YYYY')).toBe('“2020-01-02” is before 04/03/2021.');
});

it('sets right-to-left values apart in an English sentence', () => {
  expect(withValuesIsolated('اسم المالك: “דנה 7b” is taken')).toBe(
    '\u2068اسم المالك\u2069: “\u2068דנה 7b\u2069” is taken',
  );
});
