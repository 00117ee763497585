import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { FieldstoneError } from '../../../src-shared/errors';
import { parseProfile } from '../../../src-shared/profile/parse';
import { expectClear, mutatedText, runs, withinLimits } from '../../testing/mutations';
import { profileText, readProfileFile } from '../profile-file';
import { column, configuration, entity, relation, tag, valueList } from './testing/configuration';

const REAL = '../shared/data/stc';

const SAMPLE = configuration(
  entity(
    'Person',
    { name: 'vi_person', supportsDocuments: 'True' },
    column('name', 'VARCHAR', { minimum: 0, maximum: 30, mandatory: 'True', unique: 'True' }),
    column('born', 'DATE', { minimum: '1900-01-01' }, tag('currentDate', { maximum: 'True' })),
    column('more', 'MULTIPLE_SELECT', {}, tag('associationEntity', { name: 'vi_more' })),
  ),
  entity(
    'Plot',
    { name: 'vi_plot' },
    column('use', 'LOOKUP', {}, tag('Relation', { name: 'fk_use' })),
    column('owner', 'FOREIGN_KEY', {}, tag('Relation', { name: 'fk_owner' })),
    column('ward', 'ADMIN_SPATIAL_UNIT'),
    column(
      'code',
      'AUTO_GENERATED',
      {},
      tag('Code', { prefix_source: 'check_use', leading_zero: '00', separator: '/' }),
    ),
    column('area', 'DOUBLE', {}, tag('Numeric', { precision: 15, scale: 4 })),
    column('shape', 'GEOMETRY', {}, tag('Geometry', { type: 2, srid: 21037 })),
  ),
  valueList('check_use', ['F', 'Farm'], ['', 'Home']),
  valueList('check_tenure_type', ['O', 'Owner']),
  tag('Associations', {}, tag('Association', { name: 'vi_more', firstParent: 'check_use' })),
  relation({ name: 'fk_use', child: 'Plot', childColumn: 'use', parent: 'check_use' }),
  relation({ name: 'fk_owner', child: 'Plot', childColumn: 'owner', parent: 'Person', displayColumns: 'name' }),
  tag(
    'SocialTenure',
    { party: 'Person', spatialUnit: 'Plot', tenureTypeList: 'check_tenure_type' },
    tag('Validity', {}, tag('Start', { minimum: '1960-01-01', maximum: '2040-01-01' })),
  ),
);

const WORDS = ['<!DOCTYPE a [<!ENTITY b "c">]>', '&b;', '&#0;', '<![CDATA[', '<Profile name="x">', '</Profile>'];

/** The first cuts a file so that most mutations are still XML, and the second so that few are. */
const MUTATIONS = {
  values: (samples) => {
    const edit = fc.tuple(
      fc.noBias(fc.nat()),
      fc.noBias(fc.nat()),
      fc.option(mutatedText(['a,b'], /[^]/g), { freq: 2 }),
    );
    return fc
      .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 8 }))
      .map(([sample, edits]) => {
        const parts = sample.split('"');
        const valueAt = (place) => 2 * (place % (parts.length >> 1)) + 1;
        for (const [to, from, text] of edits) parts[valueAt(to)] = text?.replace(/["<&]/g, '') ?? parts[valueAt(from)];
        return parts.join('"');
      });
  },
  elements: (samples) => mutatedText(samples, /<(\w+)[^<]*?(?:\/>|>\s*<\/\1>)|<[^<]*|[^<]+/g, WORDS),
};

async function outcomesOf(texts, count) {
  const outcomes = new Set();
  const check = (text) => {
    let read;
    try {
      read = readProfileFile(Buffer.from(text), 'mutated.stc');
    } catch (error) {
      expectClear(error, FieldstoneError);
      expect(error.message).toContain('mutated.stc');
      return outcomes.add('error');
    }
    for (const { profile } of read) expect(parseProfile(JSON.parse(profileText(profile)), 'again')).toEqual(profile);
    return outcomes.add('result');
  };
  await fc.assert(
    fc.asyncProperty(texts, async (text) => void (await withinLimits(() => check(text)))),
    runs(count),
  );
  return [...outcomes].toSorted();
}

it.each(Object.keys(MUTATIONS))('gives a sound profile or a clear error for mutated %s', async (kind) => {
  expect(await outcomesOf(MUTATIONS[kind]([SAMPLE]), 200)).toEqual(['error', 'result']);
});

it('refuses a column that is repeated without end', () => {
  const text = configuration(entity('Person', {}, column('a', 'VARCHAR').repeat(100_000)));
  expect(() => readProfileFile(Buffer.from(text), 'a.stc')).toThrow('over 2,000 entities, columns and lists by line');
});

it.skipIf(!existsSync(REAL))('does so for real configurations too', async () => {
  const samples = readdirSync(REAL).map((name) => readFileSync(join(REAL, name), 'utf8'));
  expect(await outcomesOf(fc.oneof(MUTATIONS.values(samples), MUTATIONS.elements(samples)), 20)).toContain('result');
});
