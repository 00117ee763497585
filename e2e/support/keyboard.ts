import type { Page } from '@playwright/test';

/** Runs in the page. It follows the focus through one part of it. */
function watchFocus(part: string) {
  const scope = document.querySelector(part);
  /** Arrow keys move within these, so Tab need stop only once in each. */
  const GROUPS =
    '[role="grid"], [role="treegrid"], [role="tree"], [role="tablist"], [role="radiogroup"], [role="listbox"]';
  const CONTROLS = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable="true"]';
  const INERT = ':disabled, [data-disabled], [aria-hidden="true"], .mantine-Stepper-step:not([data-allow-click])';
  const stops = new Set<Element>();
  const isUsable = (element) => element.checkVisibility({ checkVisibilityCSS: true }) && !element.closest(INERT);
  // React keeps an element's handlers with it.
  const takesClicks = (element) =>
    Object.entries(element).some(([name, props]) => name.startsWith('__reactProps') && props['onClick']);
  const reaches = (whole) => whole !== null && [...stops].some((stop) => whole.contains(stop));
  const isReached = (element) =>
    (element.matches('a[tabindex="-1"]') && [...element.parentElement.children].some((row) => stops.has(row))) ||
    reaches(element) ||
    reaches(element.closest(GROUPS)) ||
    reaches(element.closest('.mantine-Input-wrapper'));
  const wanted = [...scope.querySelectorAll('*')].filter(
    (element) => (takesClicks(element) || (element.matches(CONTROLS) && element['tabIndex'] >= 0)) && isUsable(element),
  );
  const first = wanted.find((element) => element['tabIndex'] >= 0) as HTMLElement;
  first.focus();
  stops.add(first);
  return {
    /** Whether Tab has come to one more stop, and neither round, nor out, nor stuck. */
    goesOn() {
      const focused = document.activeElement;
      const isNew = !stops.has(focused) && scope.contains(focused);
      stops.add(focused);
      return isNew;
    },
    missed: () =>
      wanted
        .filter((element) => isUsable(element) && !isReached(element))
        .map(({ outerHTML }) => outerHTML.slice(0, 300)),
  };
}

/** Presses Tab all the way through a part of the page, and gives what a mouse could use and Tab never came to. */
export async function missedByTab(page: Page, part: string): Promise<string[]> {
  const walk = await page.evaluateHandle(watchFocus, part);
  do await page.keyboard.press('Tab');
  while (await walk.evaluate(({ goesOn }) => goesOn()));
  return walk.evaluate(({ missed }) => missed());
}
