import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { read, utils } from '@e965/xlsx';
import { expect, test } from './support/app';

/** A formula, a tag, Markdown, SQL and search operators, and then what the text is. */
const odd = (what) => `=1+1<u id=made>*a*';--"%_ OR ${what}`;
const [PROFILE, ENTITY, NAME, KIND, OPTION, UNIT, VALUE, USER, DEVICE] =
  'Profile Entity Name Kind Option Unit Value User Device'.split(' ').map(odd);

const profile = {
  key: 'Odd',
  label: PROFILE,
  lookups: [{ key: 'kinds', label: KIND, options: [{ code: 'K', label: OPTION }] }],
  adminUnits: { units: [{ code: 'U', label: UNIT }] },
  entities: [
    {
      key: 'Plot',
      label: ENTITY,
      title: '${name}',
      fields: [
        { key: 'name', type: 'text', label: NAME, hint: odd('Hint'), unique: true },
        { key: 'kind', type: 'choice', label: KIND, lookup: 'kinds' },
        { key: 'unit', type: 'admin_unit', label: 'Ward' },
        { key: 'place', type: 'geometry', label: 'Place', shape: 'point', srid: 4326 },
      ],
    },
  ],
};

test.use({ samples: false });

test('markup, SQL, search operators and formulas stay text on screens, in queries, documents and exports', async ({
  closedApp: app,
}) => {
  test.slow();
  const path = (name) => join(app.home, name);
  app.cli('init');
  app.importProfile(profile);
  writeFileSync(path('plots.csv'), 'name,unit,place\nPlain,U,POINT (30 1)\nOther,,');
  expect(app.cli('import', 'Odd', 'Plot', path('plots.csv')).status).toBe(0);
  await app.start({ enters: false });
  const { page } = app;
  const [main, dialog] = [page.getByRole('main'), page.getByRole('dialog')];
  const shows = async (part, ...texts) => {
    for (const text of texts) await expect(part).toContainText(text, { timeout: 60_000 });
    await expect(page.locator('#made')).toHaveCount(0);
  };
  const close = () => dialog.getByRole('button', { name: 'Close' }).first().click();

  await test.step('a form', async () => {
    await app.enter(USER);
    await shows(page.getByRole('navigation'), PROFILE, ENTITY, USER);
    await app.goTo(ENTITY);
    await app.openRecord('Plain');
    await app.fill({ [NAME]: VALUE });
    await app.choose(KIND, OPTION);
    await shows(main, odd('Hint'));
    await app.save();
    await shows(main, NAME, KIND, VALUE, OPTION, UNIT);
    await app.openRecord('Other');
    await app.fill({ [NAME]: VALUE });
    await app.button('Save').click();
    await shows(app.field('name'), VALUE);
    await app.fill({ [NAME]: 'Another' });
    await app.save();
  });

  await test.step('a search, a filter and a chart', async () => {
    for (const [search, found] of [
      [VALUE, '1 match'],
      ['Value OR Another', '0 matches'],
      ['"Another*', '1 match'],
      ['', '2 records'],
    ]) {
      await page.getByRole('searchbox').fill(search);
      await shows(main.getByRole('status').first(), found);
    }
    await app.button('Filters').click();
    await app.choose('Add a filter', NAME);
    for (const [operand, found] of [
      ['%_', '1 match'],
      ["' OR 1=1 --", '0 matches'],
      [VALUE, '1 match'],
    ]) {
      await app.fill({ Value: operand });
      await shows(main, found);
    }
    await close();
    await app.button('Chart').click();
    await shows(dialog, ENTITY, OPTION);
    await close();
  });

  await test.step('the other screens, and a document', async () => {
    await app.openRecord('Value');
    await app.button('Read view').click();
    await expect(app.button('Edit')).toBeVisible();
    await shows(main, VALUE, OPTION, UNIT);
    await app.button('History').click();
    await shows(dialog, USER, NAME, VALUE);
    await close();
    await app.button('Print').click();
    await shows(page.getByRole('group', { name: /^Page 1 of/ }), VALUE, OPTION, UNIT);
    await close();
    await app.goTo('Sync');
    await app.button('Rename this device').click();
    await app.fill({ Name: DEVICE });
    await page.keyboard.press('Enter');
    await shows(main, DEVICE);
    for (const [screen, text] of Object.entries({
      Home: ENTITY,
      'Administrative units': UNIT,
      'Users and access': USER,
    })) {
      await app.goTo(screen);
      await shows(main, text);
    }
    await page.getByRole('link', { name: 'Design', exact: true }).click();
    await shows(main, PROFILE, ENTITY, NAME, odd('Hint'));
  });

  await test.step('the exports', async () => {
    const exported = (format) => {
      expect(app.cli('export', 'Odd', 'Plot', path(`out.${format}`), '--labels').status).toBe(0);
      return readFileSync(path(`out.${format}`));
    };
    const cellsOf = (bytes, options) => {
      const sheet = Object.values(read(bytes, options).Sheets)[0];
      expect(utils.sheet_to_formulae(sheet).filter((cell) => !/^\w+='/.test(cell))).toEqual([]);
      return utils.sheet_to_json(sheet)[0];
    };
    expect(cellsOf(exported('xlsx'), {})).toMatchObject({ [NAME]: VALUE, [KIND]: OPTION, Ward: UNIT });
    expect(cellsOf(exported('csv'), {})).toMatchObject({ [`'${NAME}`]: `'${VALUE}`, [`'${KIND}`]: `'${OPTION}` });
    expect(Object.values(JSON.parse(String(exported('geojson'))).features[0].properties)).toContain(VALUE);
    const kml = await page.evaluate(
      (text) => {
        const parsed = new DOMParser().parseFromString(text, 'text/xml');
        return [parsed.querySelector('Placemark name')?.textContent, parsed.querySelectorAll('u, parsererror').length];
      },
      String(exported('kml')),
    );
    expect(kml).toEqual([VALUE, 0]);
    exported('gpkg');
    for (const format of ['csv', 'gpkg']) {
      const { stdout } = app.cli('import', 'Odd', 'Plot', path(`out.${format}`), '--dry-run', '--json');
      expect(JSON.parse(stdout)).toMatchObject({ created: 0, rejected: 0, unchanged: 2 });
    }
  });
});
