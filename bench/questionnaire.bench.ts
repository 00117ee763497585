import { rmSync } from 'node:fs';
import { availableParallelism, loadavg } from 'node:os';
import { chromium } from '@playwright/test';
import { expect, onTestFinished, test } from 'vitest';
import { App } from '../e2e/support/app';
import { hasRealFiles, realFile } from '../e2e/support/program';
import { findBrowser } from '../scripts/find-browser.js';

const WHO = '2016 WHO Verbal Autopsy Form 1.5.2';
const OPENINGS = 7;
const ANSWERS = 100;

const TYPES = ['text', 'text', 'integer', 'decimal', 'date', 'yes_no', 'choice', 'text', 'phone', 'long_text'];
const SMALL = {
  key: 'Small',
  label: 'Small',
  entities: [
    {
      key: 'Small',
      label: 'Small',
      fields: TYPES.map((type, index) => ({
        key: `q${index}`,
        type,
        label: `Question ${index}`,
        ...(type === 'choice' && { lookup: 'list' }),
      })),
    },
  ],
  lookups: [{ key: 'list', label: 'List', options: [{ label: 'One' }, { label: 'Two' }] }],
};

/**
 * Runs in the page. After each click or key it notes when the next frame has been painted, and the first and the last
 * in which fields came or went. A message that is posted as a frame starts arrives once it has been painted.
 */
function watchPaints() {
  const afterPaint = (then) =>
    requestAnimationFrame(() => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener('message', () => then(performance.now()));
      port1.start();
      port2.postMessage(null);
    });
  let now;
  const begin = ({ timeStamp }) => {
    const own = (now = window['paints'] = { start: timeStamp, fields: 0 });
    afterPaint((time) => (own.echo = time - own.start));
  };
  addEventListener('pointerup', begin, true);
  addEventListener('keydown', begin, true);
  const isField = (node) =>
    node instanceof Element && (node.matches('[data-field]') || node.querySelector('[data-field]'));
  new MutationObserver((changes) => {
    const own = now;
    if (!own || !changes.some(({ addedNodes, removedNodes }) => [...addedNodes, ...removedNodes].some(isField))) return;
    own.fields = document.querySelectorAll('[data-field]').length;
    afterPaint((time) => {
      own.all = time - own.start;
      own.first ??= own.all;
    });
  }).observe(document, { childList: true, subtree: true });
}

const quantile = (times, share) => times.toSorted((a, b) => a - b)[Math.ceil(times.length * share) - 1];
const ms = (time) => `${time.toFixed(1).padStart(6)} ms`;

test.skipIf(!hasRealFiles)('the WHO verbal autopsy form, in a browser', async () => {
  const browser = await chromium.launch({ executablePath: await findBrowser(), args: ['--disable-gpu'] });
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, reducedMotion: 'reduce' });
  await context.addInitScript(`(${watchPaints})()`);
  const app = new App(() => context.newPage());
  onTestFinished(async () => {
    await browser.close();
    await app.stop();
    rmSync(app.home, { recursive: true, force: true });
  });
  app.cli('init');
  app.importProfile(SMALL);
  expect(app.cli('profile', 'import', realFile('xlsform/who-va-2016.xlsx')).status).toBe(0);
  await app.start();
  const { page } = app;
  /** Once nothing has changed for a while. */
  const settled = () =>
    page.evaluate(async () => {
      for (let seen; seen !== (seen = JSON.stringify(window['paints'] ?? null));)
        await new Promise((resume) => setTimeout(resume, 150));
      return window['paints'];
    });
  const open = async (name) => {
    await page.locator('[data-field]').first().waitFor({ state: 'detached' });
    await page.evaluate((key) => (location.hash = `#/p/${key}/${key}`), name === WHO ? 'va_who_v1_5_2' : name);
    await page.getByRole('heading', { name, level: 1 }).waitFor();
    await settled();
    await app.button('New record').first().click();
    await page.locator('[data-field]').first().waitFor();
    return (await settled()).all;
  };

  const openings = { Small: [], [WHO]: [] };
  for (let round = 0; round <= OPENINGS; round += 1) {
    for (const [name, times] of Object.entries(openings)) {
      times.push(await open(name));
      await app.button('Cancel').click();
    }
  }
  const [small, who] = Object.values(openings).map((times) => quantile(times.slice(1), 0.5));
  console.log(`\nFrom the click on New record to the painted form (median of ${OPENINGS}; target: 5×)`);
  console.log(`  Ten fields ${ms(small)}\n  WHO        ${ms(who)}   ratio ${(who / small).toFixed(2)}`);
  console.log(`  The first time: ${ms(openings.Small[0])} and ${ms(openings[WHO][0])}`);

  // An interview about an adult, which says yes wherever it can and so opens the most questions.
  await open(WHO);
  const frame = await page.evaluate(async () => {
    const start = await new Promise<number>(requestAnimationFrame);
    for (let count = 1; count < 30; count += 1) await new Promise(requestAnimationFrame);
    return ((await new Promise<number>(requestAnimationFrame)) - start) / 30;
  });
  const answers = [];
  const asked = new Set();
  while (answers.length < ANSWERS) {
    const keys = await page
      .locator('[data-field]:has(input)')
      .evaluateAll((all) => all.map((each) => each.dataset.field));
    const key = keys.find((each) => !asked.has(each));
    if (!key) break;
    asked.add(key);
    const field = app.field(key);
    const ticks = field.locator('[type=radio], [type=checkbox]');
    const wanted = { Id10020: 'no', age_group: 'adult' }[key];
    if ((await ticks.count()) > 0) await (wanted ? field.locator(`[value=${wanted}]`) : ticks.first()).click();
    else await field.locator('input').first().press('3');
    answers.push(await settled());
  }
  const moving = answers.filter(({ first }) => first !== undefined);
  expect(moving.length).toBeGreaterThan(20);
  console.log(
    `\nFrom the click or key to the paint, with up to ${Math.max(...moving.map(({ fields }) => fields))} fields showing (a frame: ${ms(frame).trim()}; target: 2)`,
  );
  const lines = {
    [`The answer itself (${answers.length})`]: answers.map(({ echo }) => echo),
    [`The first question shown or hidden (${moving.length})`]: moving.map(({ first }) => first),
    'The last of them': moving.map(({ all }) => all),
  };
  for (const [name, times] of Object.entries(lines)) {
    const figures = Object.entries({ median: 0.5, '95th percentile': 0.95, slowest: 1 }).map(([what, share]) => {
      const time = quantile(times, share);
      return `${what} ${ms(time)} (${(time / frame).toFixed(1)} frames)`;
    });
    console.log(`  ${name.padEnd(42)} ${figures.join('   ')}`);
  }
  console.log(`  The machine's load meanwhile: ${loadavg()[0].toFixed(1)} on ${availableParallelism()} cores`);
});
