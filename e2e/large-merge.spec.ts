import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/app';
import { fieldstone } from './support/program';

/** Enough for the merge to index them on a second thread. */
const COUNT = 26_000;

test('search finds each record of a large merge by its last values', async ({ closedApp: app }) => {
  const [plots, edits, file, other] = ['plots.csv', 'edits.csv', 'all.fssync', 'other'].map((name) =>
    join(app.home, name),
  );
  const fields = ['number', 'name'].map((key) => ({ key, type: 'text', label: key }));
  app.importProfile({ key: 'Long', label: 'Long', entities: [{ key: 'Plot', label: 'Plot', fields }] });
  cpSync(app.workspace, other, { recursive: true });
  writeFileSync(plots, ['number,name', ...Array.from({ length: COUNT }, (_, index) => `${index}x,Upper`)].join('\n'));
  writeFileSync(edits, 'number,name\n777x,Lower');
  app.cli('import', 'Long', 'Plot', plots);
  app.cli('import', 'Long', 'Plot', edits, '--match', 'number');
  app.cli('sync', 'export', file);

  const there = (...args) => JSON.parse(fieldstone(['--workspace', other, ...args], app.env).stdout);
  const found = (words) =>
    there('export', 'Long', 'Plot', '-', '--format', 'json', '--search', words).map(({ values }) => values.number);
  expect(there('sync', 'import', file, '--json').created).toBe(COUNT);
  expect(found('lower')).toEqual(['777x']);
  expect(found('upper 777x')).toEqual([]);
  expect(found('upper 25999')).toEqual(['25999x']);
  expect(there('verify', '--json')).toMatchObject({ ok: true, warnings: [] });
});
