import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inCheckout } from '../scripts/checkout.js';
import { expect, test } from './support/app';

const COUNT = 4000;
/** A text that only each library's own code has. */
const IN_THE_PAGE = { map: 'ol-viewport', 'rich text': 'ProseMirror-focused', PDF: 'InvalidPDFException' };
const IN_THE_CORE = { spreadsheets: 'parse_xlscfb', PDF: 'PDFAbstractReference' };

const librariesIn = (texts: string[], signs: Record<string, string>) =>
  Object.keys(signs).filter((name) => texts.some((text) => text.includes(signs[name])));
const builtIn = (folder: string, names = readdirSync(inCheckout('out', folder))) =>
  names.map((name) => readFileSync(inCheckout('out', folder, name), 'utf8'));

test('a long list is sorted, searched and scrolled to its end, with no heavy code loaded', async ({
  closedApp: app,
  context,
}) => {
  const fields = [
    { key: 'name', type: 'text', label: 'Name' },
    { key: 'size', type: 'integer', label: 'Size' },
  ];
  app.importProfile({ key: 'Long', label: 'Long', entities: [{ key: 'Plot', label: 'Plot', fields }] });
  const rows = Array.from({ length: COUNT }, (_, index) => `Plot ${index + 1},${((index + 1) * 7) % (COUNT + 1)}`);
  writeFileSync(join(app.home, 'plots.csv'), ['name,size', ...rows].join('\n'));
  expect(app.cli('import', 'Long', 'Plot', join(app.home, 'plots.csv')).status).toBe(0);
  // On so dense a screen, these rows are too many for one page, as a million are on any other.
  await context.addInitScript(() => Object.defineProperty(window, 'devicePixelRatio', { value: 600 }));
  const scripts: string[] = [];
  context.on('request', (request) => scripts.push(...(/assets\/(.*\.js)$/.exec(request.url())?.slice(1) ?? [])));
  await app.start();
  await app.openList('Long', 'Plot');

  const { page } = app;
  const grid = page.getByRole('grid');
  const row = (number: number) => page.locator(`[aria-rowindex="${number + 1}"]`);
  await expect(row(1)).toContainText(`Plot ${COUNT}`);
  await app.button('Size').click();
  await expect(row(1)).toContainText('Plot 2858');
  await grid.press('End');
  await expect(row(COUNT)).toContainText('Plot 1143');
  await expect(row(COUNT)).toBeInViewport({ ratio: 0.9 });
  expect(await grid.evaluate(({ scrollHeight }) => scrollHeight)).toBe(50_000);
  await grid.press('PageUp');
  await grid.press('PageUp');
  await expect(row(COUNT - 30)).toBeInViewport({ ratio: 0.9 });
  expect(readdirSync(join(app.workspace, 'cache')).some((name) => name.endsWith('.column'))).toBe(true);

  await grid.press('Enter');
  await app.input('Size').fill('0');
  await app.button('Save').click();
  await app.openList('Long', 'Plot');
  await expect(row(2)).toContainText('Plot 2858');
  await page.keyboard.press('Control+f');
  await page.keyboard.type('plot 1');
  const matches = rows.filter((each) => /[ ,]1/.test(each)).length;
  await expect(page.getByText(`${matches.toLocaleString('en')} matches`)).toBeVisible();

  expect(librariesIn(builtIn('renderer/assets'), IN_THE_PAGE)).toEqual(Object.keys(IN_THE_PAGE));
  expect(librariesIn(builtIn('renderer/assets', scripts), IN_THE_PAGE)).toEqual([]);
});

test('the core starts without its spreadsheet and PDF code', () => {
  const loaded = new Set(['desktop.cjs', 'cli.cjs', 'job.cjs']);
  for (const name of loaded)
    for (const [, other] of builtIn('main', [name])[0].matchAll(/^(?:const \w+ = )?require\("\.\/(.+)"\);$/gm))
      loaded.add(other);
  expect(loaded.size).toBeGreaterThan(3);
  expect(librariesIn(builtIn('main'), IN_THE_CORE)).toEqual(Object.keys(IN_THE_CORE));
  expect(librariesIn(builtIn('main', [...loaded]), IN_THE_CORE)).toEqual([]);
});
