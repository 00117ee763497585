import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { inCheckout } from '../scripts/checkout.js';
import { FAULTS } from '../src-main/testing/faulty-modules';
import { expect, test } from './support/app';

const gardenRules = (body) => `import { AbstractEditorExtension, dataContext } from 'fieldstone';
@dataContext('Rural Agriculture', 'Garden')
export class Rules extends AbstractEditorExtension { ${body} }`;

test('a dropped module takes hold of an open form, and again when it is saved', { tag: '@core' }, async ({ app }) => {
  await app.newRecord('Rural Agriculture', 'Garden');
  await app.fill({ Name: 'Typed before' });
  app.writeExtension('mine.js', gardenRules(`postInit() { this.widget('name').setSuffix('first'); }`));
  await expect(app.field('name')).toContainText('first');
  const notify = `for (const level of ['Info', 'Success', 'Warning', 'Error']) this['insert' + level + 'Notification']('<i>' + level);`;
  app.writeExtension('mine.js', gardenRules(`postInit() { ${notify} }`));
  await expect(app.notifications.locator('[data-level]')).toHaveText([
    '<i>Info',
    '<i>Success',
    '<i>Warning',
    '<i>Error',
  ]);
  await expect(app.field('name')).not.toContainText('first');
  await expect(app.input('Name')).toHaveValue('Typed before');
});

test('the Extensions screen names what is missing, switches a module off, and keeps its log', async ({ app }) => {
  await app.goTo('Extensions');
  app.writeExtension(
    'typo.ts',
    `console.debug('detail'); ${gardenRules(`validate() { return this.widget('nmae').value !== null; }`)}`,
  );
  const row = (name) => app.page.getByRole('table', { name: 'Modules' }).getByRole('row', { name });
  await expect(row('typo.ts')).toContainText('Garden has no field “nmae”.');
  await expect(row('typo.ts')).toContainText('Rural Agriculture › Garden');
  const log = app.page.getByRole('region', { name: 'Log' });
  await expect(log).not.toContainText('detail');
  await app.choose('Log level', 'Everything');
  await row('example-1').getByRole('switch').click({ force: true });
  await expect(row('example-1')).toContainText('Off');
  appendFileSync(join(app.workspace, 'extensions', 'typo.ts'), '\n');
  await expect(log).toContainText('detail');
  await app.newRecord('Local Government', 'Person');
  await expect(app.field('income')).not.toContainText('$');
});

const IN_ELECTRON_TOO = ['an endless loop', 'an endless loop inside a built-in', 'endless allocation'];
const OTHERS = Object.keys(FAULTS).filter((name) => !IN_ELECTRON_TOO.includes(name));

// Here the faults meet on one form. The unit tests take each alone.
for (const [kind, names, tag] of [
  ['run past their limits', IN_ELECTRON_TOO, '@core'],
  ['fail in every other way', OTHERS, []],
] as [string, string[], string | string[]][]) {
  test(`the app stays up and the record saves when modules ${kind}`, { tag }, async ({ closedApp: app }) => {
    const fields = ['a', 'b'].map((key) => ({ key, type: 'text', label: key }));
    app.importProfile({ key: 'Test', label: 'Test', entities: [{ key: 'Thing', label: 'Thing', fields }] });
    await app.start();
    await app.goTo('Extensions');
    for (const [index, name] of names.entries()) app.writeExtension(`faulty-${index}.ts`, FAULTS[name][0]);
    await expect(app.page.getByRole('switch', { name: 'Run faulty-' })).toHaveCount(names.length);
    await app.newRecord('Test', 'Thing');
    await app.fill({ a: 'typed' });
    await app.save();
    await expect(app.rows).toHaveText([/^typedUnchecked/]);
    await app.goTo('Extensions');
    const entries = app.page.getByRole('region', { name: 'Log' }).getByRole('row');
    for (const [index, name] of names.entries()) {
      const [, message, line] = FAULTS[name];
      const logged = entries.filter({ hasText: `faulty-${index}.ts:${line}` }).filter({ hasText: message });
      await expect(logged.first(), name).toBeAttached();
    }
  });
}

test("a starter module runs, and its typings know the entity's fields and codes", async ({ app }) => {
  const { path } = JSON.parse(app.cli('extension', 'new', 'rural agriculture', 'HOUSE', '--json').stdout);
  const typeCheck = () =>
    spawnSync(process.execPath, [inCheckout('node_modules/typescript/bin/tsc'), '-p', join(path, '..')], {
      encoding: 'utf8',
    });
  expect(typeCheck()).toMatchObject({ status: 0, stdout: '' });
  await app.goTo('Extensions');
  await expect(app.page.getByRole('row', { name: 'rural-agriculture-house.ts' })).toContainText('Running');

  appendFileSync(
    path,
    `declare const rules: RuralAgricultureHouseRules;\nrules.widget('roof');\nrules.widget('roof_type').setValue('Q');\nrules.widget('rooms').value?.trim();`,
  );
  const errors = typeCheck().stdout;
  for (const expected of [`'"roof"'`, `'"Q"'`, `'trim' does not exist on type 'number'`])
    expect(errors).toContain(expected);
});
