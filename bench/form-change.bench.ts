import { Model } from 'survey-core';
import { expect, test } from 'vitest';
import { extension, field, ORIGIN, TestRegistry } from '../src-main/testing/registry';

const FIELDS = 500;
const ROUNDS = 5;
const TARGET = 0.1;
const indexes = Array.from({ length: FIELDS }, (_, index) => index);

/** Sets field `index`, and returns whether the field after it is visible. */
type Change = (index: number, answer: string) => boolean;

function surveyJs(): Change {
  const elements = indexes.map((index) => ({
    type: 'text',
    name: `q${index}`,
    visibleIf: index % 2 ? `{q${index - 1}} = 'yes'` : undefined,
  }));
  const survey = new Model({ elements });
  return (index, answer) => {
    survey.setValue(`q${index}`, answer);
    return survey.getQuestionByName(`q${index + 1}`).isVisible;
  };
}

/** The change includes working out the new state of every field that it touched. */
async function fieldstone(definition): Promise<Change> {
  const registry = new TestRegistry(definition);
  await registry.workspace.extensions.ready();
  const session = registry.workspace.runner.open(registry.model(), 'id', null, ORIGIN);
  return (index, answer) => {
    session.set(session.slotAt(`q${index}`), answer);
    for (const slot of session.takeTouched()) session.stateOf(slot);
    return session.slotAt(`q${index + 1}`).visible;
  };
}

/** Milliseconds for one change, as the mean over switching every dependent field on and off. */
function round(change: Change): number {
  let correct = 0;
  const start = performance.now();
  for (const answer of ['yes', 'no']) {
    for (let index = 0; index < FIELDS; index += 2) if (change(index, answer) === (answer === 'yes')) correct += 1;
  }
  const elapsed = performance.now() - start;
  expect(correct).toBe(FIELDS);
  return elapsed / FIELDS;
}

test('one change on a 500-field form', async () => {
  const handlers = extension(`postInit() {
    for (let i = 0; i < ${FIELDS}; i += 2) {
      this.widget('q' + i).onChange((value) => this.widget('q' + (i + 1)).setVisible(value === 'yes'));
    }
  }`);
  const engines = {
    'SurveyJS (baseline)': surveyJs(),
    'Fieldstone, by expressions': await fieldstone({
      fields: indexes.map((index) =>
        field(`q${index}`, 'text', index % 2 ? { visibleIf: `\${q${index - 1}} = 'yes'` } : {}),
      ),
    }),
    'Fieldstone, by an extension': await fieldstone({
      fields: indexes.map((index) => field(`q${index}`)),
      extensions: { 'pairs.ts': handlers },
    }),
  };
  // The engines take turns, after one round to warm up, so that a busy moment falls on all alike.
  const rounds = Array.from({ length: ROUNDS + 1 }, () => Object.values(engines).map(round)).slice(1);
  const medians = Object.keys(engines).map(
    (_name, engine) => rounds.map((times) => times[engine]).sort((a, b) => a - b)[ROUNDS >> 1],
  );
  console.log(`\nOne change on a ${FIELDS}-field form (target: at most ${TARGET} of the baseline)`);
  Object.keys(engines).forEach((name, engine) =>
    console.log(
      `  ${name.padEnd(30)} ${medians[engine].toFixed(3).padStart(8)} ms   ratio ${(medians[engine] / medians[0]).toFixed(4)}`,
    ),
  );
});
