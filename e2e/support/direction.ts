import type { Page } from '@playwright/test';

/** The texts that start with a right-to-left letter, and are drawn with their end to the right of it. */
export function misdirectedOn(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const leftOf = (node: Text, index: number) => {
      const range = new Range();
      range.setStart(node, index);
      range.setEnd(node, index + 1);
      return range.getBoundingClientRect().left;
    };
    return [...document.body.querySelectorAll('*')]
      .flatMap((element) => [...element.childNodes])
      .filter((node): node is Text => node instanceof Text && /^[\u0590-\u08ff]/.test(node.data))
      .filter((node) => leftOf(node, node.length - 1) > leftOf(node, 0))
      .map((node) => node.data);
  });
}
