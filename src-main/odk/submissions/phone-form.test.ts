import { expect, it } from 'vitest';
import { ImportingRegistry } from '../../imports/testing/importing';
import { entityOf, field } from '../../testing/registry';
import { centralTable, csv, key, keysOf, OUTLINE, zipOf } from '../testing/household';

const computed = (name, compute, type = 'text') => field(name, type, { mode: 'hidden', compute });
const registryOf = (...fields) => new ImportingRegistry({ fields });

it('keeps what only the phone could know, and leaves blank what it left blank', async () => {
  const registry = registryOf(
    field('day', 'date', { mode: 'read_only', defaultFrom: 'today()' }),
    field('seen', 'date', { defaultFrom: 'today()' }),
    field('born', 'date'),
    field('at', 'time'),
    field('plot', 'geometry', { shape: 'polygon', srid: 4326 }),
    computed('age', 'int((today() - ${born}) div 365.25)', 'integer'),
    computed('adult', "if(${age} >= 18, 'yes', 'no')"),
    computed('draw', 'once(random())', 'decimal'),
    computed('ticket', 'uuid()'),
    computed('area', 'area(${plot})', 'decimal'),
    computed('stamp', 'now()'),
    field('extra', 'text', { visibleIf: '${draw} < 0.5', required: true }),
    field('lucky', 'text', { visibleIf: 'random() < 0.000001', required: true }),
  );
  const answers = {
    day: '2024-03-27',
    born: '2006-12-01',
    plot: OUTLINE,
    age: 17,
    adult: 'no',
    draw: 0.123456789012345,
    ticket: 'abc',
    area: 6194.5,
    stamp: '2024-03-27T09:15:30.123+03:00',
    extra: 'x',
    lucky: 'y',
  };
  const [values] = await registry.read(centralTable({ ...answers, seen: '', at: '14:30:00.000+03:00' }));
  expect(values).toEqual({ ...answers, at: '14:30:00', plot: expect.anything(), _keys: expect.anything() });
});

it('takes another engine’s spelling of a result, and no other result', async () => {
  const registry = registryOf(
    field('n', 'integer'),
    field('d', 'date'),
    field('m', 'integer'),
    computed('third', '${n} div 3', 'decimal'),
    computed('text', '${n} div 3'),
    computed('big', '${n} > 5'),
    computed('none', '${m} + 1', 'decimal'),
    computed('next', 'date(${d} + 1)'),
    computed('price', '${n} div 3', 'currency'),
    computed('id', "concat('00', ${n})"),
  );
  const answers = {
    n: 10,
    d: '2024-03-27',
    third: '3.33333333333333',
    text: '3.33333333333333',
    big: '1',
    none: 'NaN',
    next: '2024-03-28T00:00:00.000+03:00',
    price: '3.3333333333333335',
    id: '0010',
  };
  expect(await registry.read(centralTable(answers))).toMatchObject([{ big: 'true', next: '2024-03-28', price: 3.33 }]);
  const wrong = { ...answers, number: 2, third: '3.34', big: '0', next: '2024-03-29', id: '0011' };
  const { problems } = await registry.import(centralTable(wrong));
  expect(problems.map((problem) => problem.field)).toEqual(['third', 'big', 'next', 'id']);
});

it('runs the rules that read the clock at the time when the form was filled in', async () => {
  const registry = registryOf(
    field('start', 'date_time', { mode: 'hidden' }),
    field('visit', 'date', { constraints: [{ test: '. = today()' }] }),
    field('next', 'date', { min: 'today' }),
    field('born', 'date', { max: 'today' }),
  );
  const lateAtNight = { start: '2024-03-20T23:50:00.000-11:00', visit: '2024-03-20', next: '2024-03-21' };
  expect(await registry.problems(centralTable(lateAtNight, { visit: '2024-03-12', next: '2024-03-13' }))).toEqual([]);
  const { problems } = await registry.import(
    centralTable({ ...lateAtNight, number: 3, born: '2024-06-01' }, { number: 4, visit: '2023-01-01' }),
  );
  expect(problems.map(({ row, field: name }) => [row, name])).toEqual([
    [2, 'born'],
    [3, 'visit'],
  ]);
});

it('asks for a required photo only where the submission names none, and takes a signature’s picture', async () => {
  const registry = registryOf(
    field('photo', 'photo', { required: true }),
    field('caption', 'text', { visibleIf: "${photo} != ''" }),
    field('signed', 'signature', { required: true }),
  );
  const table = centralTable({ photo: 'a.jpg', caption: 'The well', signed: 's.png' });
  expect(await registry.problems(centralTable({ photo: '', signed: 's.png' }))).toEqual(['2 photo: This is required.']);
  const [bare] = await registry.read(table);
  expect([bare.caption, keysOf(bare)['signed: not in the export']]).toEqual(['The well', 's.png']);
  const [whole] = await registry.read(zipOf({ 'f.csv': table, 'media/a.jpg': 'a', 'media/s.png': 'ss' }));
  expect(whole.signed).toMatchObject({ image: { name: 's.png', size: 2 }, by: 'Team A', at: '2024-03-29T08:00:00Z' });
  expect(registry.workspace.files.has(whole.signed.image.hash)).toBe(true);
});

it('passes over the blank row that a repeat leaves when it does not apply', async () => {
  const registry = new ImportingRegistry({
    fields: [field('any', 'yes_no'), field('cows', 'children', { entity: 'cows', visibleIf: '${any}' })],
    entities: [entityOf('cows', [field('name', 'text', { required: true })])],
  });
  const zip = (name) =>
    zipOf({
      'f.csv': centralTable({ any: 'no' }),
      'f-cows.csv': csv([
        ['name', 'PARENT_KEY', 'KEY'],
        [name, key(1), `${key(1)}/cows[1]`],
      ]),
    });
  expect(await registry.problems(zip('Daisy'))).toEqual([expect.stringContaining('cannot hold rows')]);
  expect(await registry.read(zip(''))).toMatchObject([{ any: false }]);
});

it('reads lines and shapes into the field’s own system, and offers to repair one that crosses itself', async () => {
  const registry = registryOf(
    field('path', 'geometry', { shape: 'line', srid: 4326 }),
    field('plot', 'geometry', { shape: 'multipolygon', srid: 32737 }),
  );
  const [{ path, plot }] = await registry.read(
    centralTable({ path: '1 2 0.0 0.0; 3 4 0.0 0.0;', plot: '-1.2 36.8;-1.2 36.801;-1.201 36.801' }),
  );
  expect(path.coordinates).toEqual([
    [2, 1],
    [4, 3],
  ]);
  expect([plot.srid, plot.coordinates[0][0].length, Math.round(plot.coordinates[0][0][0][0] / 1000)]).toEqual([
    32737, 4, 255,
  ]);
  const crossed = centralTable({ number: 2, plot: '-1 37;-1.001 37.001;-1 37.001;-1.001 37;-1 37' });
  expect(await registry.import(crossed)).toMatchObject({ rejected: 1, repairable: 1 });
  expect(await registry.import(crossed, { repair: true })).toMatchObject({ created: 1 });
  expect(await registry.problems(centralTable({ number: 3, path: '1,5 2,5' }))).toEqual([
    expect.stringContaining('“1,5 2,5” is no point'),
  ]);
});

it('tells a question from the server’s column of the same name, and fills a field that is named for one', async () => {
  const registry = registryOf(field('Status'), field('SubmissionDate', 'date_time'));
  const table = `SubmissionDate,g-Status,KEY,Status\n2024-03-29T08:00:00.000Z,Open,${key(1)},`;
  expect(await registry.read(table)).toMatchObject([{ Status: 'Open', SubmissionDate: '2024-03-29T08:00:00Z' }]);
});

it('leaves a table alone that merely has a column called KEY', async () => {
  const registry = registryOf(field('KEY'), field('name'));
  expect(await registry.read('KEY,name\nfront door,A')).toEqual([{ KEY: 'front door', name: 'A' }]);
  const own = registryOf(field('uuid'), field('submission_time'));
  expect(await own.read('uuid,submission_time\na,b')).toEqual([{ uuid: 'a', submission_time: 'b' }]);
});
