import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { UnitIndex } from '../../src-shared/profile/admin-units';
import { field, TestRegistry } from '../testing/registry';
import { guessLayout } from './guess-layout';
import { importUnits, readUnitTable } from './import';

function open(units = undefined) {
  const { workspace } = new TestRegistry({ fields: [field('home', 'admin_unit')], adminUnits: units && { units } });
  const stored = () => workspace.profiles.get('Test');
  return {
    stored,
    tree: () =>
      new UnitIndex(stored().profile.adminUnits?.units ?? []).all.map(({ path, unit }) => `${path} ${unit.label}`),
    run(content, { dryRun = false, ...layout } = {}) {
      const table = readUnitTable(Buffer.from(content), 'units.csv');
      return importUnits(workspace, { profile: 'Test', table, layout: { ...guessLayout(table), ...layout }, dryRun });
    },
  };
}

const said = (remarks) => remarks.map(({ row, message }) => `${row}: ${message}`);
const HEADER = 'Region,Region code,Ward,Ward code\n';
const TABLE = `${HEADER}North,01,Hill,007\nNorth,01,Vale,008\nSouth,02,,`;
const TREE = ['01 North', '01/007 Hill', '01/008 Vale', '02 South'];

describe('importing a column for each level', () => {
  it.each([
    TABLE,
    'Code,Region,Code,Ward\n01,North,007,Hill\n01,North,008,Vale\n02,South,,',
    'RegionID,RegionName,WardID,WardName,People\n01,North,007,Hill,9\n01,North,008,Vale,8\n02,South,,,1',
  ])('guesses the columns (%#)', (table) => {
    const { run, tree, stored } = open();
    run(table);
    expect(tree()).toEqual(TREE);
    expect(stored().profile.adminUnits.levels).toEqual(['Region', 'Ward']);
  });

  it('sees that columns run from the bottom up', () => {
    const { run, tree } = open();
    run('ADM2_EN,ADM2_PCODE,ADM1_EN,ADM1_PCODE\nHill,007,North,01\nVale,008,North,01');
    expect(tree()).toEqual(TREE.slice(0, 3));
  });

  it('writes nothing on a dry run, or the second time', () => {
    const { run, tree, stored } = open();
    expect(run(TABLE, { dryRun: true }).levels[1]).toEqual({ name: 'Ward', units: 2, added: 2 });
    expect(tree()).toEqual([]);
    run(TABLE);
    const { version } = stored();
    expect(run(TABLE)).toMatchObject({ written: false, notes: [] });
    expect(stored().version).toBe(version);
  });

  it('makes codes that differ among siblings, and keeps apart names that differ by an accent', () => {
    const { run, tree } = open();
    const table = 'Region,Ward\nNorth,Côte d’Or\nNorth,Cote d’Or\nNORTH,côte d’or\nSouth,Côte d’Or';
    run(table);
    expect(tree().map((line) => line.split(' ')[0])).toEqual([
      'NORTH',
      'NORTH/COTE-DOR',
      'NORTH/COTE-DOR-2',
      'SOUTH',
      'SOUTH/COTE-DOR',
    ]);
    expect(run(table).written).toBe(false);
  });

  it('names each problem by its row, and then writes nothing', () => {
    const { run, tree } = open();
    const { problems } = run(
      `${HEADER}North,01,Hill,7\nNorth,01,Vale,7\nNorth,01,,9\nNorth,01,Moor,1/2\nNorth,01,Fen, Upper,3`,
    );
    expect(said(problems)).toEqual([
      '3: The code 7 is “Vale” here, but “Hill” in row 2. Give them one name, or two codes.',
      '4: The code 9 has no name.',
      expect.stringMatching(/^5: The code “1\/2”/),
      expect.stringMatching(/^6: This row has more cells/),
    ]);
    expect(tree()).toEqual([]);
  });

  it('keeps one name under two codes as two units, and says so', () => {
    const { run, tree } = open();
    const table = `${HEADER}North,01,Hill,7\nNorth,01,Hill,8`;
    expect(said(run(table).notes)).toEqual([
      '3: “Hill” has the code 8 here, and 7 in row 2. They are kept as two units.',
    ]);
    expect(tree()).toHaveLength(3);
    expect(run(table).written).toBe(false);
  });

  it('points out a row without a code among rows with one', () => {
    expect(said(open().run(`${TABLE}\nTotal,,,`).notes)).toEqual(['5: “Total” has no code, and gets TOTAL.']);
  });

  it('fills blank levels from above only when asked', () => {
    const { run, tree } = open();
    const table = `${HEADER}North,01,Hill,007\n,,Vale,008\nSouth,02,,`;
    expect(run(table)).toMatchObject({ hasBlankLevels: true, problems: [{ row: 3 }] });
    run(table, { fillDown: true });
    expect(tree()).toEqual(TREE);
  });

  it('leaves stored units as they are, and notes where the file differs', () => {
    const { run, tree } = open([
      { code: '01', label: 'Upper', units: [{ code: '7', label: 'Hill', active: false }] },
      { code: 'SOUTH', label: 'South' },
      { code: 'W', label: 'West' },
    ]);
    expect(said(run(TABLE).notes)).toEqual([
      '2: The code 01 is “North” here, but “Upper” in the profile. It keeps that name.',
      '2: “Hill” has the code 007 here, but 7 in the profile. It keeps that code.',
      '2: “Hill” is retired in the profile, and stays so.',
      '4: “South” has the code 02 here, but SOUTH in the profile. It keeps that code.',
    ]);
    expect(tree()).toEqual(['01 Upper', '01/7 Hill', '01/008 Vale', 'SOUTH South', 'W West']);
  });
});

describe('importing units with their parents', () => {
  it('takes rows in any order, and parents that the profile has', () => {
    const { run, tree } = open();
    run('id,name,parent_id\n007,Hill,01\n01,North,NULL\n02,South,');
    run('Code,Name,Parent\n008,Vale,01');
    expect(tree()).toEqual(TREE);
  });

  it('refuses an unknown parent, a circle and a code in two places', () => {
    const { problems } = open().run('code,name,parent\nA,Hill,X\nB,Vale,C\nC,Moor,B\nD,Fen,\nD,Fen,A');
    expect(said(problems).map((line) => line.slice(0, 20))).toEqual([
      '2: No unit has the p',
      '3: The parents of “V',
      '4: The parents of “M',
      '6: The code D has an',
    ]);
  });
});

const REAL = fileURLToPath(new URL('../../../shared/data/tables/tanzania-dar-es-salaam.csv', import.meta.url));

it.skipIf(!existsSync(REAL))('imports the wards of Dar es Salaam, and then its streets', () => {
  const { run } = open();
  const { levels, problems, notes, layout } = run(readFileSync(REAL));
  expect(levels.map(({ name, added }) => `${added} ${name}`)).toEqual(['1 Region', '6 District', '102 Ward']);
  expect(problems).toEqual([]);
  expect(said(notes)).toEqual(['null: Not imported: STREET.', expect.stringMatching(/^2: .* has the code 11, as /)]);
  const streets = { levels: [...layout.levels, { name: 6, code: null }, { name: 7, code: null }] };
  expect(run(readFileSync(REAL), streets).levels.map(({ added }) => added)).toEqual([0, 0, 0, 565]);
  expect(run(readFileSync(REAL), streets).written).toBe(false);
});
