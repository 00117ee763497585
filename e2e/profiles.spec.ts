import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/app';
import { hasRealFiles, realFile } from './support/program';

const STC = `<Configuration version="1.3"><Profile name="Hill_Farms" description="">
<ValueLists><ValueList name="check_soil"><CodeValue code="" value="Clay"/><CodeValue code="L" value="Loam"/></ValueList></ValueLists>
<Entity name="hi_plot" shortName="Plot" editable="True"><Columns>
<Column TYPE_INFO="VARCHAR" name="owner_name" minimum="0" maximum="30" mandatory="True" searchable="True" tip="As on the card"/>
<Column TYPE_INFO="LOOKUP" name="soil"><Relation name="fk_soil"/></Column>
</Columns></Entity>
<Relations><EntityRelation name="fk_soil" parent="check_soil" child="Plot" childColumn="soil" parentColumn="id"/></Relations>
</Profile></Configuration>`;

async function chooseFile(app, path) {
  await app.button(/^Profile: /).click();
  await app.page.getByRole('menuitem', { name: 'Import a profile…' }).click();
  await app.page.locator('input[type=file]').setInputFiles(path);
}

test.describe('in an empty workspace', () => {
  test.use({ samples: false });

  test('an STDM configuration is imported and filled in', { tag: '@core' }, async ({ app }) => {
    const path = join(app.home, 'configuration.stc');
    writeFileSync(path, STC.replace('</Columns>', ''));
    await chooseFile(app, path);
    await expect(app.page.getByRole('alert')).toContainText('line 6');
    writeFileSync(path, STC);
    await app.page.locator('input[type=file]').setInputFiles(path);
    await expect(app.page.getByRole('region', { name: 'Hill Farms' })).toContainText('1 entity · 2 fields');
    await app.button('Import').click();
    await app.page.getByRole('list', { name: 'Records' }).getByRole('link').click();
    await app.button('New record').click();
    await expect(app.field('owner_name')).toContainText('As on the card');
    await app.fill({ 'Owner name': 'Sample Owner' });
    await app.choose('Soil', 'Clay');
    await app.save();
    await expect(app.rows).toHaveText([/Sample OwnerClay/]);
  });

  test("STDM's own configuration runs under a dropped module", { tag: '@core' }, async ({ app }) => {
    test.skip(!hasRealFiles);
    await chooseFile(app, realFile('stc/master.stc'));
    await app.button('Import').click();
    app.writeExtension(
      'capitals.ts',
      `import { AbstractEditorExtension, dataContext } from 'fieldstone';
      @dataContext('Local Government', 'Person')
      class Capitals extends AbstractEditorExtension {
        post_init() { const name = this.widget('last_name'); name.setHint('In capitals'); name.onChange(() => name.setValue(name.text.toUpperCase())); }
      }`,
    );
    await app.newRecord('Local Government', 'Person');
    await expect(app.field('last_name')).toContainText('In capitals');
    await app.fill({ 'First name': 'Sample', 'Last name': 'côté' });
    await app.save();
    await app.page.getByRole('searchbox').fill('cote');
    await expect(app.rows).toHaveText([/CÔTÉ/]);
  });

  test('every form of every real configuration opens', async ({ closedApp: app }) => {
    test.skip(!hasRealFiles);
    test.slow();
    app.cli('init');
    for (const name of readdirSync(realFile('stc'))) {
      expect(app.cli('profile', 'import', realFile(`stc/${name}`), '--copy').status).toBe(
        name.startsWith('malformed') ? 1 : 0,
      );
    }
    await app.start();
    const opened = new Set();
    for (const profile of JSON.parse(app.cli('profile', 'list', '--json').stdout)) {
      for (const { key, label, fields } of profile.entities) {
        // The configurations descend from one another, and many of their forms are the same.
        if (opened.has(JSON.stringify(fields))) continue;
        opened.add(JSON.stringify(fields));
        await app.page.evaluate((hash) => (location.hash = hash), `/p/${profile.key}/${key}/edit/new`);
        await expect(app.page.getByRole('form', { name: label, exact: true })).toBeVisible();
        // A relationship shows its type and attributes only once a unit is chosen.
        if (key === 'social_tenure_relationship') await expect(app.field('tenure_share')).toBeVisible();
        else await expect(app.page.locator('[data-field]')).toHaveCount(fields.length + 1);
      }
    }
  });

  test('the samples can be added', async ({ app }) => {
    await app.button('Add the samples').click();
    await app.openList('Rural Agriculture', 'House');
    await expect(app.rows).toHaveCount(8);
  });
});

test('a profile whose name is taken is kept beside the other', async ({ app }) => {
  const path = join(app.home, 'configuration.stc');
  writeFileSync(path, STC.replace('Hill_Farms', 'Local_Government'));
  await chooseFile(app, path);
  await expect(app.page.getByRole('radio', { name: 'Keep both' })).toBeChecked();
  await app.page.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
  await expect(app.button('Profile: Local Government 2')).toBeVisible();
  await app.openList('Local Government', 'Person');
  await expect(app.page.getByText('24 records')).toBeVisible();
});

test('workspaces are created, switched and opened', { tag: '@core' }, async ({ app }) => {
  const choose = async (name) => {
    await app.button(/^Workspace: /).click();
    await app.page.getByRole('menuitem', { name }).click();
  };
  const switchBy = async (action) => {
    await Promise.all([app.page.waitForEvent('load'), action()]);
    await app.enter();
  };
  await choose('New workspace…');
  await app.fill({ Name: 'Ward 7', 'Create it in': app.home });
  await switchBy(() => app.button('Create').click());
  await expect(app.page.getByText('Start with a profile')).toBeVisible();
  await switchBy(() => choose('Samples'));
  await expect(app.page.getByRole('heading', { name: 'Home' })).toBeVisible();
  await choose('Open workspace…');
  await app.fill({ "The workspace's folder": app.home });
  await app.button('Open').click();
  await expect(app.page.getByRole('alert')).toContainText('is not a Fieldstone workspace');
  await app.fill({ "The workspace's folder": join(app.home, 'Ward 7') });
  await switchBy(() => app.button('Open').click());
  await expect(app.button('Workspace: Ward 7')).toBeVisible();
});
