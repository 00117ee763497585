import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, expect, it, vi } from 'vitest';
import { realFile } from '../imports/testing/importing';
import { readXlsForm } from '../profiles/xlsform/read-xlsform';
import { FormRegistry } from '../profiles/xlsform/testing/forms';
import { entityOf, field, lookup, TestRegistry } from '../testing/registry';
import { startEnketo } from './testing/enketo';
import { exported } from './testing/exporting';
import { readFormLogic } from './testing/form-logic';
import { LogicCases, NOW, unruled } from './testing/logic-cases';
import { randomFrom } from './testing/random-answers';

const FOLDER = realFile('xlsform');
const files = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
const FILLINGS = Number(process.env.FIELDSTONE_FILLINGS ?? 3);

/** The manual says why each of these differs. */
const KNOWN = { 'hot-buildings.xls': 'heritage, choice_filter', 'liberia-coverage.xlsx': 'c1, calculation' };

/** Both engines drop what is no number when they store it, and the last digits of a sum are noise. */
function agree(ours, theirs) {
  const [a, b] = [ours, theirs].map((each) => (/^(?:NaN|-?Infinity)$/.test(each) ? '' : each));
  const isNumber = (each) => typeof each === 'string' && /^-?\d+\.\d+(?:e-\d+)?$/.test(each);
  return a === b || ((isNumber(a) || isNumber(b)) && Math.abs(a - b) <= 1e-12 * Math.max(1, Math.abs(a)));
}

let enketo;
beforeAll(async () => {
  enketo = await startEnketo(NOW);
}, 60_000);
beforeEach(() => void vi.stubEnv('TZ', 'UTC'));
afterAll(() => enketo?.close());

/** Every result of a workbook's expressions over random fillings, and those on which the engines differ. */
async function compare(bytes, fillings) {
  const registry = new FormRegistry(readXlsForm(bytes, 'form.xlsx'));
  await registry.workspace.extensions.ready();
  const [form, model, random] = [readFormLogic(bytes), unruled(registry.model()), randomFrom(9)];
  const results = [];
  for (let turn = 0; turn < fillings; turn += 1) {
    const { xml, cases } = new LogicCases(form, model, registry.workspace.runner.world('Tester'), random);
    const theirs = await enketo.evaluate({ xml, cases });
    results.push(...cases.map((each, index) => ({ ...each, theirs: theirs[index] })));
  }
  expect(results.length).toBeGreaterThan(0);
  const expressions = form.all.flatMap(({ logic }) => logic).length;
  return { expressions, count: results.length, differing: results.filter(({ ours, theirs }) => !agree(ours, theirs)) };
}

it.for(files)('agrees with Enketo on %s', { timeout: 60_000 + FILLINGS * 2000 }, async (name) => {
  const { expressions, count, differing } = await compare(readFileSync(`${FOLDER}/${name}`), FILLINGS);
  if (process.env.FIELDSTONE_FILLINGS)
    process.stdout.write(`${name}: ${expressions} expressions, ${count} results, ${differing.length} differ\n`);
  expect(differing.filter((each) => each.name !== KNOWN[name]).slice(0, 5)).toEqual([]);
});

it('exports expressions from which Enketo gets our results', async () => {
  const computed = (key, compute, type = 'decimal') => field(key, type, { compute });
  const registry = new TestRegistry({
    fields: [
      field('n', 'decimal', { min: -2, max: 60, scale: 1, step: 0.5 }),
      field('day', 'date', { min: '2020-01-01', max: 'today' }),
      field('at', 'date_time', { min: '2020-01-01T08:30:00', max: 'now' }),
      field('clock', 'time', { min: '09:10', max: '17:20' }),
      field('mail', 'email'),
      field('phone', 'phone'),
      field('word', 'text', { pattern: '[A-Z]|\\d+', visibleIf: '${n} and not(${owns})' }),
      field('owns', 'yes_no'),
      field('crop', 'choice', { lookup: 'crops' }),
      field('kinds', 'multi_choice', { lookup: 'kinds', parentField: 'crop', maxCount: 2 }),
      field('members', 'children', { entity: 'Member', maxCount: 2 }),
      computed('income', 'sum(${pay})', 'currency'),
      computed('adults', 'count(${members}[${pay} >= 18 and works])'),
      computed('low', 'floor(-${n}) + ceiling(coalesce(${n}, ${income}, 0))'),
      computed('price', "pulldata('crops', 'price', 'name', ${crop})", 'text'),
    ],
    entities: [
      entityOf('Member', [field('pay', 'integer', { section: 'job' }), field('works', 'yes_no')], {
        sections: [{ key: 'job', label: 'Job' }],
      }),
    ],
    lookups: [
      lookup('crops', { code: 'green tea', label: 'Tea', attributes: { price: 4 } }, 'rice'),
      lookup('kinds', { code: 'A', label: 'A', parent: 'green tea' }, 'B', 'C'),
    ],
  });
  const { bytes, notes } = await exported(registry.workspace, registry.model());
  expect([notes, (await compare(bytes, 30)).differing.slice(0, 8)]).toEqual([[], []]);
});
