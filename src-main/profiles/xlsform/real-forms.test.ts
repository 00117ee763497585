import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readXlsForm } from './read-xlsform';
import { fillIn, FormRegistry } from './testing/forms';

const FOLDER = '../shared/data/xlsform';
const files = existsSync(FOLDER) ? readdirSync(FOLDER) : [];

const read = (name) => readXlsForm(readFileSync(`${FOLDER}/${name}`), name);

/** Values that a form's own logic must give, on the way through it that these answers take. */
const PATHS = {
  'who-va-2016.xlsx': {
    answers: { Id10021: '1980-03-01', Id10023_a: '2020-09-15' },
    values: { ageInDays: 14_808, ageInYears: 40, ageInMonths: 6, isAdult: '1', isChild: '0' },
  },
  'liberia-coverage.xlsx': {
    answers: { cid: '2', did: '4', counter: 3, ch: 1, sdate: '2020-03-01', dob: '2019-03-01', muac1: 11 },
    values: {
      county: 'Grand Bassa',
      did: '4_2',
      cage: '12',
      cname: 'Sample',
      child_repeat: [{ values: { sam: '1' } }],
    },
  },
  'pyxform-spec.xlsx': {
    answers: { skip_to_end: 'no' },
    values: { calculate_test: 4, acknowledge_test: 'OK', FALSE: 'Sample', repeat_test: [{}, {}] },
  },
  'socio-economic.xlsx': { answers: {}, values: { SEClass: expect.stringMatching(/\w/), familyMembers: [{}, {}] } },
};

describe.skipIf(files.length === 0)('a real XLSForm', () => {
  it.each(files)('in %s keeps all its rules, and is filled in and saved', async (name) => {
    const form = read(name);
    expect(form.notes.filter(({ losesRule }) => losesRule)).toEqual([]);
    const registry = new FormRegistry(form);
    const { answers = {}, values = {} } = PATHS[name] ?? {};
    const { problems, id } = await fillIn(registry, undefined, answers);
    expect(problems).toEqual([]);
    expect(registry.whole(id)).toMatchObject(values);
    const again = await registry.open({ record: id });
    expect(again.notices).toEqual([]);
    const before = registry.whole(id);
    await again.save();
    expect(registry.whole(id)).toEqual(before);
  });
});
