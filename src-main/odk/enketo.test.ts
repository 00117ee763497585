import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { realFile } from '../imports/testing/importing';
import { readXlsForm } from '../profiles/xlsform/read-xlsform';
import { FormRegistry } from '../profiles/xlsform/testing/forms';
import { startEnketo } from './testing/enketo';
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

describe.skipIf(files.length === 0)('our expressions and Enketo’s', () => {
  let enketo;
  beforeAll(async () => {
    enketo = await startEnketo(NOW);
  }, 60_000);
  beforeEach(() => void vi.stubEnv('TZ', 'UTC'));
  afterAll(() => enketo?.close());

  it.each(files)('agree on %s', { timeout: 60_000 + FILLINGS * 2000 }, async (name) => {
    const bytes = readFileSync(`${FOLDER}/${name}`);
    const registry = new FormRegistry(readXlsForm(bytes, name));
    await registry.workspace.extensions.ready();
    const [form, model, random] = [readFormLogic(bytes), unruled(registry.model()), randomFrom(9)];
    const differences = new Map();
    let count = 0;
    for (let turn = 0; turn < FILLINGS; turn += 1) {
      const { xml, cases } = new LogicCases(form, model, registry.workspace.runner.world('Tester'), random);
      const theirs = await enketo.evaluate({ xml, cases });
      count += cases.length;
      for (const [index, each] of cases.entries())
        if (!agree(each.ours, theirs[index]))
          differences.set(each.name, [...(differences.get(each.name) ?? []), { ...each, theirs: theirs[index] }]);
    }
    const differing = [...differences.values()].flat().length;
    if (process.env.FIELDSTONE_FILLINGS)
      process.stdout.write(
        `${name}: ${form.all.flatMap(({ logic }) => logic).length} expressions, ${count} results, ${differing} differ\n`,
      );
    expect(count).toBeGreaterThan(0);
    expect([...differences].flatMap(([place, [first]]) => (place === KNOWN[name] ? [] : first))).toEqual([]);
  });
});
