import { chromium } from '@playwright/test';
import { buildSync } from 'esbuild';
import { findBrowser } from '../../../scripts/find-browser.js';

/** Runs in the page, as text, since the test runner rewrites functions. */
const ENGINE = `
const enketo = require('openrosa-xpath-evaluator')();
const parse = (xml) => new DOMParser().parseFromString(xml, 'text/xml');
window.evaluateAll = (json) => {
  const { xml, cases } = JSON.parse(json);
  const form = parse(xml);
  const results = cases.map(({ xpath, at, isValue, option }) => {
    const place = option
      ? form.documentElement.appendChild(parse(option).documentElement)
      : form.evaluate(at, form, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue;
    try {
      const result = enketo.evaluate(xpath, place, null, isValue ? XPathResult.STRING_TYPE : XPathResult.BOOLEAN_TYPE);
      return isValue ? result.stringValue : result.booleanValue;
    } catch (error) {
      return { error: error.message.slice(0, 100) };
    }
  });
  return JSON.stringify(results);
};`;

/** Enketo's own evaluator, in a browser, since it builds on the browser's XPath. */
export async function startEnketo(now) {
  const { outputFiles } = buildSync({
    stdin: { contents: ENGINE, resolveDir: '.' },
    bundle: true,
    write: false,
    external: ['crypto'],
  });
  const browser = await chromium.launch({ executablePath: await findBrowser() });
  const page = await browser.newPage({ timezoneId: 'UTC' });
  await page.clock.setFixedTime(now);
  await page.addScriptTag({ content: outputFiles[0].text });
  return {
    evaluate: async ({ xml, cases }) =>
      JSON.parse(await page.evaluate('evaluateAll(' + JSON.stringify(JSON.stringify({ xml, cases })) + ')')),
    close: () => browser.close(),
  };
}
