import { ORIGIN, TestRegistry } from '../../../testing/registry';
import { readFormSheets } from '../read-xlsform';
import { gridsOf } from './workbook';

export function readForm(sheets, files = {}) {
  return readFormSheets(gridsOf(sheets), 'form.xlsx', (name) =>
    Object.hasOwn(files, name) ? Buffer.from(files[name]) : undefined,
  );
}

export const notesOf = ({ notes }) => notes.map(({ place, message }) => `${place}: ${message}`);

export function faultsIn(sheets, files = {}) {
  try {
    readForm(sheets, files);
    return [];
  } catch (error) {
    if (!error.details) throw error;
    return error.details.map(({ field, message }) => `${field}: ${message}`);
  }
}

/** A workspace in which a form that was read stands in for the test entity. */
export class FormRegistry extends TestRegistry {
  constructor(readonly read) {
    super({});
    this.workspace.importProfiles([read], {});
  }

  override model() {
    const { key, entities } = this.read.profile;
    return this.workspace.profiles.model(key, entities[0].key);
  }
}

const SHAPES = {
  point: 'POINT (17 -22)',
  line: 'LINESTRING (17 -22, 17.1 -22)',
  polygon: 'POLYGON ((17 -22, 17.1 -22, 17 -22.1, 17 -22))',
};
const NUMBERS = [2, 3, 1, 12, 30, 0, 60, 99, 100, 1990];

function candidatesFor(slot, file) {
  const { field, node } = slot;
  const codes = () => slot.options ?? node.model.context.options(field.lookup).options.map(({ code }) => code);
  const answers = {
    integer: () => NUMBERS,
    decimal: () => [12.5, ...NUMBERS],
    date: () => ['2020-03-01', '1980-03-01', '2024-03-01', 'today'],
    time: () => ['10:30'],
    date_time: () => ['2020-03-01 10:30'],
    choice: codes,
    multi_choice: () => (field.appearance === 'ranking' ? [codes()] : codes().map((code) => [code])),
    combobox: () => slot.options ?? [],
    geometry: () => [SHAPES[field.shape]],
    photo: () => [[file]],
    file: () => [[file]],
    signature: () => [{ drawing: 'M0 0L9 9' }],
  };
  return answers[field.type]?.() ?? ['Sample', '0771234567'];
}

/**
 * Answers each question that shows, from the top, as an officer would: it tries answers until the form takes one.
 * `turn` says which answer to try first, where none is `given`. Gives the saved record, or the problems that were left.
 */
export async function fillIn(registry, turn = (_count) => 0, given = {}) {
  const { workspace } = registry;
  await workspace.extensions.ready();
  const file = { hash: await workspace.files.add(Buffer.from('scan')), name: 'scan.jpg', size: 4 };
  const session = workspace.runner.open(registry.model(), crypto.randomUUID(), null, ORIGIN);
  const fill = (node) => {
    for (const slot of node.slots.values()) {
      const { field } = slot;
      if (!slot.visible || !slot.enabled || field.mode === 'hidden' || field.type === 'keys') continue;
      if (field.type === 'children') {
        if (!field.rowCount && slot.rows.length === 0) session.set(slot, [{}, {}]);
        slot.rows.forEach(fill);
        continue;
      }
      if (Object.hasOwn(given, field.key)) session.set(slot, given[field.key]);
      const all = slot.value !== null && slot.problem === null ? [] : candidatesFor(slot, file);
      // A whole number may count the rows of a repeat, so the small ones come first.
      const first = turn(field.type === 'integer' ? Math.min(3, all.length) : all.length);
      const isTaken = [...all.slice(first), ...all.slice(0, first)].some((answer) => {
        session.set(slot, answer);
        return slot.problem === null;
      });
      if (!isTaken && all.length > 0) session.set(slot, null);
    }
  };
  fill(session.root);
  fill(session.root);
  const outcome = workspace.runner.write(session, ORIGIN);
  session.close();
  if (Array.isArray(outcome)) return { problems: outcome };
  const { id } = outcome.finish();
  return { problems: [], id, values: registry.whole(id) };
}
