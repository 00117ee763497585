import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { PAGES } from '../src-main/testing/manual';

const FILES = ['README.md', ...PAGES.map((page) => join('docs', `${page}.md`))];

const proseOf = (file) => readFileSync(file, 'utf8').replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them. */
const anchorsIn = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksIn = (file) =>
  [...proseOf(file).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    file,
    target: path ? join(dirname(file), path) : file,
    anchor,
  }));

it('has a file and a heading for every link in the docs', () => {
  const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsIn(target).includes(anchor));
  expect(FILES.flatMap(linksIn).filter(isBroken)).toEqual([]);
});

it('links to every page from the README', () => {
  const linked = new Set(linksIn('README.md').map(({ target }) => target));
  expect(FILES.slice(1).filter((file) => !linked.has(file))).toEqual([]);
});

it('has every source file and folder that the docs name', () => {
  const named = FILES.flatMap((file) =>
    [...proseOf(file).matchAll(/`((?:src-\w+|e2e|bench|build|bin|schemas)\/[\w./-]*)`/g)].map(([, path]) => path),
  );
  expect(named.filter((path) => !existsSync(path))).toEqual([]);
});
