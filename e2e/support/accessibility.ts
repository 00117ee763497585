import type { Page } from '@playwright/test';
import axe from 'axe-core';

/** These come and go by the clock, and have little contrast while they fade. */
const HELD_OPAQUE = '.mantine-Notification-root, .mantine-Tooltip-tooltip { opacity: 1 !important }';

/** What axe finds against WCAG A and AA, once the page has come to rest. It can be narrowed to one rule, or one part. */
export async function violationsOn(page: Page, { rule = '', part = 'html' } = {}): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) {
    await page.evaluate(`${axe.source}; 0`);
    // A page's policy can forbid a style element, but not this.
    await page.evaluate((rules) => {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(rules);
      document.adoptedStyleSheets.push(sheet);
    }, HELD_OPAQUE);
  }
  await page.waitForFunction(() => document.getAnimations().every(({ playState }) => playState !== 'running'));
  return page.evaluate(
    async ({ runOnly, include }) => {
      // Describing the elements that pass would take longer than checking them.
      const { violations } = await window['axe'].run({ include }, { runOnly, resultTypes: ['violations'] });
      return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    },
    { runOnly: rule ? [rule] : ['wcag2a', 'wcag2aa'], include: [part] },
  );
}
