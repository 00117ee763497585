import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FieldstoneError } from '../../src-shared/errors';
import { entityOf, extension, field, lookup, temporaryFolder } from '../testing/registry';
import { ImportingRegistry, workbookOf } from './testing/importing';

const CODE = field('ref', 'code', { parts: [{ kind: 'text', text: 'P' }, { kind: 'serial' }] });
const FIELDS = [
  field('name', 'text', { required: true }),
  field('card', 'text', { unique: true }),
  field('age', 'integer', { min: 0 }),
];
const names = (registry) => registry.values().map(({ name }) => name);

// An entity with a generated code is saved row by row, and one without is written in bulk.
describe.each([
  ['in bulk', []],
  ['row by row', [CODE]],
])('an import that is written %s', (_way, extra) => {
  const open = (more = {}) => new ImportingRegistry({ ...more, fields: [...FIELDS, ...(more.fields ?? []), ...extra] });

  it('follows the profile and the extensions', async () => {
    const registry = open({
      fields: [
        field('adult', 'yes_no', { compute: '${age} >= 18' }),
        field('job', 'text', { visibleIf: '${adult}' }),
        field('shout'),
        field('status', 'text', { default: 'new' }),
      ],
      extensions: {
        'rules.ts':
          extension(`postInit() { this.widget('name').onChange((name) => this.widget('shout').setValue(name?.toUpperCase() ?? null)); }
          validate() { if (this.widget('age').value !== 99) return true; this.insertErrorNotification('Too old.'); return false; }`),
      },
    });
    expect(
      await registry.problems('name,age,adult,job,shout\nA,5,,cook,\nB,5,yes,,\nC,99,,,\n,-1,,,\nE,30,,cook,', {
        skipInvalid: true,
      }),
    ).toEqual([
      '2 job: This field does not apply, given the other answers, so it cannot hold “cook”.',
      '3 adult: The rules make this “No”, not “Yes”.',
      '4 Too old.',
      '5 name: This is required.',
      '5 age: Enter 0 or more.',
    ]);
    expect(registry.values()).toMatchObject([{ name: 'E', adult: true, job: 'cook', shout: 'E', status: 'new' }]);
  });

  it('stores what a form would: history, search and links', async () => {
    const registry = open({
      fields: [field('home', 'link', { entity: 'Place' })],
      entities: [entityOf('Place', [field('title'), field('plot', 'text', { unique: true })])],
    });
    const place = await registry.submit({ title: 'Mto', plot: '7/1' }, { entity: 'Place' });
    await registry.read(
      `name,home\n${Array.from({ length: 203 }, (_, index) => `N${index} Ng'ang'a,${index % 2 ? '7/1' : 'mto'}`).join('\n')}`,
    );
    const last = registry.records().at(-1);
    expect(registry.history(last.id)).toMatchObject([
      { action: 'create', source: 'import', author: 'Tester', version: last.version },
    ]);
    expect(registry.list({ search: 'n202 nganga mto' }).map(({ id }) => id)).toEqual([last.id]);
    expect(registry.workspace.records.indexes.backlinks(place.id)).toHaveLength(203);
    const log = registry.workspace.database.$client
      .prepare('SELECT count(*) AS count, max(seq) AS seq, max(num) AS num FROM changes')
      .get();
    expect(log).toEqual({ count: 205, seq: 205, num: 205 });
    expect((await registry.submit({ age: 3 }, { id: last.id })).values.age).toBe(3);
  });

  it('writes nothing if any row fails, nor in a dry run, nor when cancelled', async () => {
    const registry = open();
    const before = registry.workspace.changes.latest();
    expect(await registry.import('name,age\nA,1\nB,x')).toMatchObject({
      created: 0,
      passed: 1,
      rejected: 1,
      import: null,
    });
    expect(await registry.import('name\nA', { dryRun: true })).toMatchObject({ created: 1, import: null });
    const watch = (_label, done) => {
      if (done >= 500 && _label === 'Importing rows') throw new FieldstoneError('cancelled', 'Cancelled.');
    };
    await expect(registry.import(`name\n${'A\n'.repeat(1200)}`, { watch })).rejects.toThrow('Cancelled.');
    expect([registry.workspace.changes.latest(), registry.list({ search: 'A' })]).toEqual([before, []]);
  });

  it('names both places of a duplicate', async () => {
    const registry = open();
    await registry.submit({ name: 'Stored', card: 'ab1' });
    const filler = Array.from({ length: 600 }, (_, index) => `F,f${index}`).join('\n');
    expect(await registry.problems(`name,card\nA,AB1\nB,7\nC,7\n${filler}\nD,7\nE,`, { skipInvalid: true })).toEqual([
      '2 card: “AB1” is already in the stored record “Stored ab1”, and must be unique.',
      '4 card: “7” is already in row 3, and must be unique.',
      '605 card: “7” is already in row 3, and must be unique.',
    ]);
    expect(names(registry)).toEqual(['Stored', 'B', ...Array(600).fill('F'), 'E']);
  });

  it('lets an extension see the rows before it', async () => {
    const registry = open({
      extensions: {
        'one.ts': extension(
          `validate() { return this.records.count('Thing', { name: this.widget('name').value }) === 0; }`,
        ),
      },
    });
    expect((await registry.import('name\nA\nB\nA')).problems.map(({ row }) => row)).toEqual([4]);
  });

  it('runs postSave once the rows are in, and not for rows that were not written', async () => {
    const registry = open({
      extensions: {
        'log.ts': extension(
          `postSave(record, previous) { this.log([record.values.name, previous?.values.name, this.isUpdateMode()].join()); }`,
        ),
      },
    });
    await registry.import('name,age\nX,1\nY,x');
    await registry.import('name,card\nA,1\nB,2');
    await registry.import('name,card\nC,1', { match: 'card' });
    expect(registry.logged('info').map(({ message }) => message)).toEqual(['A,,false', 'B,,false', 'C,A,true']);
  });

  it('saves a row as unchecked when an extension hangs on it, and checks the next', async () => {
    const registry = open({
      extensions: {
        'hang.ts': extension(
          `validate() { const name = this.widget('name').value; while (name === 'B'); return name !== 'D'; }`,
        ),
      },
    });
    expect(await registry.import('name\nA\nB\nC\nD', { skipInvalid: true })).toMatchObject({
      created: 3,
      unchecked: 1,
      rejected: 1,
    });
    expect(registry.records().map(({ unchecked }) => unchecked !== null)).toEqual([false, true, false]);
  });
});

describe('rows', () => {
  it('get codes in order, keep the ones that they bring, and name the row that has one already', async () => {
    const registry = new ImportingRegistry({ fields: [...FIELDS, CODE] });
    expect(await registry.problems('name,ref\nA,\nB,P/007\nC,\nD,p/001', { skipInvalid: true })).toEqual([
      '5 ref: “p/001” is already in row 2, and must be unique.',
    ]);
    expect(registry.values().map(({ ref }) => ref)).toEqual(['P/001', 'P/007', 'P/008']);
  });

  it('update by id, where an absent column leaves its field alone and a blank cell clears it', async () => {
    const registry = new ImportingRegistry({ fields: FIELDS });
    const [a, b] = [await registry.submit({ name: 'A', card: '1', age: 5 }), await registry.submit({ name: 'B' })];
    expect(await registry.import(`ID,name,age\n${a.id.toUpperCase()},A2,\n${b.id},B,\n,C,1`)).toMatchObject({
      created: 1,
      updated: 2,
      unchanged: 1,
    });
    expect(registry.values()).toEqual([{ name: 'A2', card: '1' }, { name: 'B' }, { name: 'C', age: 1 }]);
    await registry.delete([b.id]);
    expect(await registry.problems(`id,name\n${a.id},X\n${a.id},Y\n${b.id},Z\nnope,W`)).toEqual([
      `3 “${a.id}” is also in row 2, so two rows are about one record.`,
      '4 “B” is in the bin. Restore it first, or leave this row out.',
      '5 No record has the id “nope”. For a new record, leave the id empty.',
    ]);
  });

  it('make new records where the id column only numbers them', async () => {
    expect(await new ImportingRegistry({ fields: FIELDS }).import('id,name,notes\n1,A,x')).toMatchObject({
      created: 1,
      unmatchedColumns: ['id', 'notes'],
    });
  });

  it('update by any field that tells one record', async () => {
    const registry = new ImportingRegistry({ fields: FIELDS });
    await registry.read('name,age\nA,1\nB,2\nB,3');
    expect(
      await registry.problems('Who,age\na,10\nB,20\nC,30\nC,31', {
        match: 'name',
        map: { who: 'Name' },
        skipInvalid: true,
      }),
    ).toEqual([
      '3 name: Both “B 2” and “B 3” have this value, so the row cannot be matched.',
      '5 “C” is also in row 4, so two rows are about one record.',
    ]);
    expect(registry.values().map(({ age }) => age)).toEqual([10, 2, 3, 30]);
    await expect(registry.import('age\n1', { match: 'card' })).rejects.toThrow('no column goes to that field');
  });

  it('find administrative units by code or path', async () => {
    const adminUnits = { units: [{ code: 'NRB', label: 'Nairobi', units: [{ code: 'KAS', label: 'Kasarani' }] }] };
    const registry = new ImportingRegistry({ fields: [field('unit', 'admin_unit')], adminUnits });
    expect(await registry.read('unit\nKAS\nNRB/KAS\nnairobi > kasarani')).toEqual(Array(3).fill({ unit: 'NRB/KAS' }));
  });

  it('can link to rows further down, and to each other', async () => {
    const registry = new ImportingRegistry({ fields: [...FIELDS, field('spouse', 'link', { entity: 'Thing' })] });
    expect(await registry.problems('name,card,spouse\nA,1,2\nB,2,1\nC,3,9\nD,4,3', { skipInvalid: true })).toEqual([
      '4 spouse: No record is called “9”.',
      '5 spouse: No record is called “3”.',
    ]);
    const [a, b, ...others] = registry.records();
    expect([a.values.spouse, b.values.spouse, others]).toEqual([b.id, a.id, []]);
  });
});

describe('child records', () => {
  const open = () =>
    new ImportingRegistry({
      fields: [...FIELDS, field('members', 'children', { entity: 'Member' })],
      entities: [entityOf('Member', [field('first', 'text', { required: true }), field('born', 'date')])],
    });
  const members = (registry) =>
    registry.records().map(({ id }) => (registry.whole(id).members ?? []).map(({ values }) => values));

  it('come from their own sheet, tied by any reference', async () => {
    const registry = open();
    const book = (rows) =>
      workbookOf({
        Thing: [
          ['id', 'name'],
          [1, 'A'],
          [2, 'B'],
        ],
        Member: [['id', 'parent:Member', 'first', 'born'], ...rows],
      });
    expect(
      await registry.problems(
        book([
          [null, 1, null, '13/01/2020'],
          [null, 9, 'Lost'],
        ]),
      ),
    ).toEqual([
      '2 members, row 1, first: This is required.',
      '3 This row of the sheet “Member” has the parent “9”, which is the id of no row in “Thing”.',
    ]);
    await registry.read(
      book([
        [null, 2, 'X', '13/01/2020'],
        [null, 2, 'Y'],
      ]),
    );
    expect(members(registry)).toEqual([[], [{ first: 'X', born: '2020-01-13' }, { first: 'Y' }]]);
  });

  it('come from a file of their own, which names their parents', async () => {
    const registry = open();
    await registry.read('name,card\nA,1\nB,2');
    const report = await registry.import('parent,first\n2,X\n2,Y\n3,Z\n1,', { entity: 'Member', skipInvalid: true });
    expect(report.problems).toMatchObject([
      { row: 4, column: 'parent', message: 'No Thing is called “3”.' },
      { row: 5, field: 'first', message: 'first: This is required.' },
    ]);
    expect(members(registry)).toEqual([[], [{ first: 'X' }, { first: 'Y' }]]);
    await registry.undo(report);
    expect(members(registry)).toEqual([[], []]);
  });
});

describe('the rejects file', () => {
  const rejectsPath = (ending) => join(temporaryFolder(), `rejects.${ending}`);

  it('has the original columns and the reason, and can be mended and imported', async () => {
    const registry = new ImportingRegistry({
      fields: [...FIELDS, field('sex', 'choice', { lookup: 'sex' })],
      lookups: [lookup('sex', 'F')],
    });
    await registry.import('name;age;Other\nA;1;x\n=1+1;old;"a;b"', { skipInvalid: true, rejectsPath });
    const text = readFileSync(registry.rejects, 'utf8');
    expect(text).toBe(
      '\uFEFFname;age;Other;_row;_problem\r\n\'=1+1;old;"a;b";3;age: “old” cannot be read. Enter a whole number.\r\n',
    );
    expect(await registry.import(text.replace('old', '7'))).toMatchObject({ created: 1, unmatchedColumns: ['Other'] });
    expect(names(registry)).toEqual(['A', '=1+1']);
  });

  it('is JSON Lines for JSON, and is not written when no row fails', async () => {
    const registry = new ImportingRegistry({ fields: FIELDS });
    await registry.import('[{"name": "A"}, {"age": 1}]', { skipInvalid: true, rejectsPath });
    expect(JSON.parse(readFileSync(registry.rejects, 'utf8'))).toEqual({
      age: 1,
      _row: 2,
      _problem: 'name: This is required.',
    });
    await registry.import('name\nB', { skipInvalid: true, rejectsPath });
    expect(registry.rejects).toBeNull();
  });

  it('stops the import if it cannot be written', async () => {
    const registry = new ImportingRegistry({ fields: FIELDS });
    await expect(
      registry.import('name,age\nA,1\nB,x', {
        skipInvalid: true,
        rejectsPath: () => join(temporaryFolder(), 'no', 'such.csv'),
      }),
    ).rejects.toThrow('nothing was imported');
    expect(names(registry)).toEqual([]);
  });
});

describe('the same file a second time', () => {
  it('makes no duplicates unless the user insists', async () => {
    const registry = new ImportingRegistry({ fields: FIELDS });
    await registry.import('name\nA\nB');
    expect(await registry.import('name\nA\nB', { name: 'copy.csv' })).toMatchObject({
      created: 0,
      alreadyImported: 2,
      import: null,
    });
    await registry.import('name\nA\nB', { again: true });
    expect(names(registry)).toEqual(['A', 'B', 'A', 'B']);
  });

  it('gives only the rejected rows another try', async () => {
    const registry = new ImportingRegistry({ fields: FIELDS });
    await registry.import('name,age\nA,1\nB,-1', { skipInvalid: true });
    registry.publish({ fields: [...FIELDS.slice(0, 2), field('age', 'integer')] });
    for (const created of [1, 0])
      expect(await registry.import('name,age\nA,1\nB,-1')).toMatchObject({ created, rejected: 0 });
    expect(names(registry)).toEqual(['A', 'B']);
  });
});

describe('undoing an import', () => {
  it('bins what it made, and puts back what it changed', async () => {
    const registry = new ImportingRegistry({ fields: [...FIELDS, CODE] });
    await registry.submit({ name: 'A', card: '1', age: 5 });
    const before = registry.values();
    const text = 'name,card,age,ref\nA2,1,,P/001\nB,2,9,P/050';
    const report = await registry.import(text, { match: 'card' });
    expect(await registry.undo(report)).toMatchObject({ removed: 1, reverted: 1, keptCount: 0 });
    expect([registry.values(), registry.list({ bin: true }).length]).toEqual([before, 1]);
    await expect(registry.undo(report)).rejects.toThrow('undone already');
    expect(await registry.import(text, { match: 'card' })).toMatchObject({ created: 1, updated: 1, rejected: 0 });
  });

  it('loses no later edit, and breaks no link', async () => {
    const registry = new ImportingRegistry({ fields: [...FIELDS, field('spouse', 'link', { entity: 'Thing' })] });
    const report = await registry.import('name,spouse\nEdited,\nWanted,\nAnn,Bo\nBo,Ann');
    const [edited, wanted] = registry.records();
    await registry.submit({ age: 1 }, { id: edited.id });
    await registry.submit({ name: 'Later', spouse: wanted.id });
    const { removed, kept } = await registry.undo(report);
    expect([removed, kept.map(({ reason }) => reason)]).toEqual([
      2,
      ['It has been changed since.', '“Later Wanted” links to it.'],
    ]);
    expect(names(registry)).toEqual(['Edited', 'Wanted', 'Later']);
  });

  it('works backwards through several imports', async () => {
    const registry = new ImportingRegistry({ fields: FIELDS });
    const reports = [
      await registry.import('name,card\nA,1'),
      await registry.import('name,card\nB,1', { match: 'card' }),
    ];
    for (const report of reports.toReversed()) await registry.undo(report);
    expect(names(registry)).toEqual([]);
  });
});
