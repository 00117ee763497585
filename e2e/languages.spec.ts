import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN, expect, test } from './support/app';
import { misdirectedOn } from './support/direction';
import { translations } from './support/translations';

const { say: fr, englishOn } = translations('fr');
const { say: es } = translations('es');

// An author's words that are the app's too.
const [OWN_LABEL, OWN_MESSAGE, OWN_NOTICE] = ['Settings', 'Enter a whole number.', 'This would be saved.'];
const ARABIC_LABEL = 'اسم المالك (ID)';
const NAME = 'قطعة 12 (B)';
const PROFILE = {
  key: 'Foncier',
  label: 'Foncier',
  entities: [
    {
      key: 'Parcelle',
      label: 'Parcelle',
      title: '${nom}',
      fields: [
        { key: 'nom', type: 'text', label: ARABIC_LABEL, required: true, unique: true },
        { key: 'surface', type: 'decimal', label: 'Surface', min: 0.5 },
        { key: 'jour', type: 'date', label: 'Jour' },
        { key: 'borne', type: 'yes_no', label: 'Bornée', default: true },
        { key: 'arbres', type: 'integer', label: 'Arbres' },
        { key: 'puits', type: 'integer', label: OWN_LABEL, constraints: [{ test: '. < 9', message: OWN_MESSAGE }] },
      ],
    },
  ],
};
const EXTENSION = `import { AbstractEditorExtension, dataContext } from 'fieldstone';
  @dataContext('Foncier', 'Parcelle')
  export class Rules extends AbstractEditorExtension {
    postInit() { this.widget('puits').onChange((count) => count === 12 && this.insertInfoNotification('${OWN_NOTICE}')); }
  }`;
const SCREENS = {
  '/p/Foncier/~home': 'Home',
  '/p/Foncier/~review': 'Review',
  '/p/Foncier/~templates': 'Templates',
  '/p/Foncier/~units': 'Administrative units',
  '/sync': 'Sync',
  '/extensions': 'Extensions',
  '/access': 'Users and access',
  '/backups': 'Backups',
  '/settings': 'Settings',
};

test.describe('on a French system', () => {
  test.use({ locale: 'fr-FR', samples: false });

  test("a day's work meets no English, and stores what an English one would", async ({ closedApp: app }) => {
    app.cli('init');
    app.importProfile(PROFILE);
    app.writeExtension('rules.ts', EXTENSION);
    await app.start();
    const { page } = app;
    const english = new Set<string>();
    const look = async () => {
      (await englishOn(page)).forEach((text) => english.add(text));
      expect(await misdirectedOn(page)).toEqual([]);
    };
    const open = async (path: string, heading: string) => {
      await page.evaluate((hash) => (location.hash = hash), path);
      await expect(page.getByRole('heading', { level: 1 })).toHaveText(heading);
      await expect(page.locator('.mantine-Loader-root')).toHaveCount(0);
      await look();
    };
    await expect(page.locator('html')).toHaveAttribute('lang', 'fr');

    await open('/p/Foncier/Parcelle', 'Parcelle');
    await open('/p/Foncier/Parcelle/edit/new', fr('New {label}').replace('{label}', 'Parcelle'));
    await app.fill({ Surface: '1.234', Jour: '31/02/2020', Arbres: '2,5', [OWN_LABEL]: '12' });
    await expect(page.getByText(OWN_NOTICE)).toBeVisible();
    await look();
    await app.button(fr('Save')).click();
    await expect(app.field('nom')).toContainText(fr('This is required.'));
    await expect(app.field('surface')).toContainText(fr('Enter a number, such as 12.5.'));
    await expect(app.field('jour')).toContainText('27/03/1984');
    await expect(app.field('arbres')).toContainText(fr(OWN_MESSAGE));
    await expect(app.field('puits')).toContainText(OWN_MESSAGE);
    await look();
    await app.expectAccessible();
    await app.fill({ Surface: '0,25' });
    await expect(app.field('surface')).toContainText('0,5');
    await app.fill({ [ARABIC_LABEL]: NAME, Surface: '1 234,5', Jour: '03/04/2020', Arbres: '3', [OWN_LABEL]: '1' });
    await expect(app.input(ARABIC_LABEL)).toHaveCSS('unicode-bidi', 'plaintext');
    await app.button(fr('Save')).click();
    await expect(app.rows).toHaveText([new RegExp(`1234,5.*03/04/2020.*${fr('Yes')}`)]);
    await look();

    await app.rows.getByRole('gridcell').last().click();
    await app.button(fr('History')).click();
    await expect(page.getByRole('dialog')).toContainText('1234,5');
    await look();
    await page.keyboard.press('Escape');

    const file = join(app.home, 'parcelles.csv');
    writeFileSync(file, `nom,arbres\n${NAME},1\nAutre,beaucoup\n`);
    await open('/p/Foncier/~import/Parcelle', fr('Import records'));
    await page.locator('input[type=file]').setInputFiles(file);
    await app.button(fr('Preview')).last().click();
    await expect(page.getByText(fr(OWN_MESSAGE)).first()).toBeVisible();
    await look();
    await open('/p/Foncier/~design', fr('Design {label}').replace('{label}', 'Foncier'));
    for (const [path, heading] of Object.entries(SCREENS)) await open(path, fr(heading));
    expect([...english].sort()).toEqual([OWN_MESSAGE, OWN_LABEL, OWN_NOTICE]);

    const [{ values }] = JSON.parse(app.cli('export', 'Foncier', 'Parcelle', '-', '--format', 'json').stdout);
    expect(values).toMatchObject({ nom: NAME, surface: 1234.5, jour: '2020-04-03', borne: true });
  });
});

test('a language is chosen before signing in, and then belongs to the user @core', async ({ closedApp: app }) => {
  await app.start({ enters: false });
  const { page } = app;
  const menus = () =>
    app.electron?.evaluate(({ Menu }) => Menu.getApplicationMenu().items.map(({ label }) => label)) ?? [];
  await page.getByLabel('Language').selectOption('Español');
  const { organisation, name, email, password } = ADMIN;
  const answers = { Organisation: organisation, 'Your name': name, Email: email, Password: password };
  await expect(page.locator('html')).toHaveAttribute('lang', 'es');
  for (const [label, value] of Object.entries(answers)) await page.getByLabel(es(label), { exact: true }).fill(value);
  await app.button(es('Register')).click();
  await page.getByRole('checkbox').click();
  await app.button(es('Continue')).click();
  await app.goTo(es('Settings'));
  if (app.electron) await expect.poll(menus).toContain(es('&File'));

  await app.choose(es('Your language'), 'Français');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(fr('Settings'));
  if (app.electron) await expect.poll(menus).toContain(fr('&File'));
  await app.stop();
  await app.start({ enters: false });
  await expect(app.button(fr('Sign in'))).toBeVisible();
});
