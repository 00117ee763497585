import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

/** Waits for the page to come to rest, since a fading dialog has little contrast. */
export async function expectAccessible(page) {
  await page.waitForFunction(() => document.getAnimations().every(({ playState }) => playState !== 'running'));
  const { violations } = await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa']).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}
