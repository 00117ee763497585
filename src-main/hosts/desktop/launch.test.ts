import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { readLaunch } from './launch';

const BUNDLE = resolve('Hill farms é 100%.FIELDSTONE');

it.each([
  ['a whole path', BUNDLE],
  ['a path from the current folder', 'Hill farms é 100%.FIELDSTONE'],
  ['an address', pathToFileURL(BUNDLE).href],
])('finds a bundle that is given as %s', (_way, given) => {
  expect(readLaunch(['.', '--no-sandbox', given, '-psn_0_1'], {})).toEqual({ bundle: BUNDLE });
});

it('does not take a workspace for a bundle, and prefers the option to the variable', () => {
  const env = { FIELDSTONE_WORKSPACE: 'other' };
  expect(readLaunch(['--workspace', 'a.fieldstone'], env)).toEqual({ workspace: resolve('a.fieldstone') });
  expect(readLaunch(['--extensions=x'], env)).toEqual({ workspace: resolve('other'), extensionsFolder: resolve('x') });
});
