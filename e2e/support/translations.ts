import type { Page } from '@playwright/test';
import { cataloguePath, readCatalogue } from '../../build/messages/catalogue';
import { inCheckout } from '../../scripts/checkout.js';

const COMMON_WORDS = /(?<!\S)(the|and|is|are|of|with|this|not|has|from|for|your|records?|rows?|yes)(?![^\s.,:])/i;

/** A language's catalogue, so that a test does not depend on the words that its translator chose. */
export function translations(language: string) {
  const all = new Map(
    readCatalogue(cataloguePath(inCheckout(), language)).map((each) => [each.message, each.translation]),
  );
  const translated = new Set(all.values());
  const say = (english: string) => all.get(english) || english;

  /** The texts on the page that are one of the app's English messages, or read as English. */
  async function englishOn(page: Page): Promise<string[]> {
    const texts = await page.evaluate(() =>
      [...document.body.querySelectorAll(':not(style, script, code)')].flatMap((element) => [
        ...[...element.childNodes].map((node) => (node instanceof Text ? node.data.trim() : '')),
        ...['aria-label', 'placeholder', 'title', 'alt'].map((name) => element.getAttribute(name) ?? ''),
      ]),
    );
    return [...new Set(texts)].filter((text) => !translated.has(text) && (all.has(text) || COMMON_WORDS.test(text)));
  }
  return { say, englishOn };
}
