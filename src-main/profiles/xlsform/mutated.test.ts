import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { FieldstoneError } from '../../../src-shared/errors';
import { ORIGIN, TestRegistry } from '../../testing/registry';
import { readXlsForm } from './read-xlsform';
import { readForm } from './testing/forms';
import { cellsOf, workbookOf } from './testing/workbook';

const SOUND = {
  survey:
    cellsOf(`type | name | label::English (en) | label::fr | relevant | constraint | calculation | default | trigger | choice_filter | repeat_count | required | appearance | parameters
    start | start
    select_one zone or_other | zone | **Zone** | Zone | | | | n | | | | yes | minimal
    select_multiple_from_file w.csv | wards | Wards | | | count-selected(.) < 3 | | | | zone = \${zone}
    range | n | N | | | | | 1 | | | | | | start=0 end=3
    begin group | g | In \${zone} | | \${n} > 0 | | | | | | | | field-list
    begin repeat | r | Row | | | | | | | | \${n}
    text | name | Name | | | regex(., '[A-Z].*') | concat('A', \${n}) | | \${n}
    calculate | at | | | | | position(..) + pulldata('w', 'size', 'name', \${wards})
    end repeat
    select_one \${name} | head | Head | | | | | | | \${at} > 1
    end group
    geopoint | place | Place | | | | | 1 2
    date | day | Day | | | . <= today() | | today() | | | | | year
    note | end | Total \${n} | | sum(\${at}) > 1`),
  choices: cellsOf('list_name | name | label | x\nzone | n | North | 1\nzone | s | South\nzone | s | Sud | 2'),
  settings: cellsOf(
    "form_title | form_id | default_language | instance_name\nVisit | visit | fr | concat(${zone}, '-', ${n})",
  ),
};
const FILES = { 'w.csv': 'name,label,zone,size\na,A,n,1\nb,B,s,2\n' };
const ODD = [
  '',
  ' ',
  0,
  -1,
  1e21,
  true,
  '__proto__',
  'constructor',
  '_keys',
  '${',
  '${}',
  '${g}',
  '${r}',
  '..',
  '.',
  "'",
  '((',
  '*',
  '<b>',
  '#',
  'é\u0000',
  '😀',
  'x'.repeat(300),
  'begin loop over zone',
  'end loop',
  'label::',
  '::',
  "search('w')",
  'step=0',
  'once(.)',
  "instance('zone')/root/item",
];

const cells = Object.values(SOUND).flat(2).filter(Boolean);
const mutation = fc.record({
  sheet: fc.constantFrom('survey', 'survey', 'survey', 'survey', 'choices', 'settings'),
  kind: fc.constantFrom('set', 'set', 'set', 'borrow', 'borrow', 'cut', 'drop', 'copy', 'swap'),
  at: fc.tuple(fc.nat(999), fc.nat(999), fc.nat(999)),
  text: fc.oneof(fc.constantFrom(...ODD), fc.constantFrom(...cells), fc.string({ unit: 'binary', maxLength: 6 })),
});

function mutated(mutations) {
  const sheets = structuredClone(SOUND);
  for (const { sheet, kind, at, text } of mutations) {
    const rows = sheets[sheet];
    if (rows.length === 0) continue;
    const [row, other, column] = [at[0] % rows.length, at[1] % rows.length, at[2] % SOUND[sheet][0].length];
    if (kind === 'set') rows[row][column] = text;
    if (kind === 'borrow') rows[row][column] = rows[other][column] ?? '';
    if (kind === 'cut') rows[row][column] = String(rows[row][column] ?? '').slice(0, at[1] % 9);
    if (kind === 'drop') rows.splice(row, 1);
    if (kind === 'copy') rows.splice(other, 0, [...rows[row]]);
    if (kind === 'swap') [rows[row], rows[other]] = [rows[other], rows[row]];
  }
  return Object.fromEntries(
    Object.entries(sheets).map(([name, rows]) => [name, rows.map((row) => Array.from(row, (cell) => cell ?? ''))]),
  );
}

/** Undefined for a refusal, which must name the file, and a sheet and a row for each cause. */
function readOrRefused(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FieldstoneError)) throw error;
    expect(error).toMatchObject({ code: 'bad_file', message: expect.stringContaining('form.xlsx') });
    for (const { field, message } of error.details) {
      expect(field).toMatch(/^(survey|choices|settings|w\.csv), row \d+$/);
      expect(message).not.toMatch(/undefined|\[object/);
    }
    return undefined;
  }
}

it('a mutated form gives a profile that opens, or is refused with its sheet and row', async () => {
  const { workspace } = new TestRegistry({});
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 4 }), (mutations) => {
    const read = readOrRefused(() => readForm(mutated(mutations), FILES));
    outcomes[read ? 'read' : 'refused'] += 1;
    if (!read || outcomes.read % 4 > 0) return;
    const key = `P${outcomes.read}`;
    workspace.importProfiles([{ ...read, profile: { ...read.profile, key } }], {});
    const session = workspace.runner.open(workspace.profiles.get(key).models[0], crypto.randomUUID(), null, ORIGIN);
    for (const slot of session.root.slots.values())
      if (slot.enabled && slot.field.type !== 'children') session.set(slot, 2);
    for (const slot of session.takeTouched()) expect(session.stateOf(slot).label).not.toContain('undefined');
    session.validate();
  });
  await fc.assert(property, { seed: 9, numRuns: 300 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(60);
});

it('a workbook with damaged bytes gives a profile, or is refused by name', async () => {
  const books = ['xlsx', 'biff8'].map((type) => workbookOf(SOUND, type));
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 5 });
  const property = fc.property(fc.constantFrom(...books), damage, (book, changes) => {
    const bytes = Buffer.from(book);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    readOrRefused(() => readXlsForm(bytes, 'form.xlsx'));
  });
  await fc.assert(property, { seed: 9, numRuns: 40 });
});
