import * as fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { extension, field, TestRegistry } from '../testing/registry';
import { digestOf, readBundle } from './bundle';
import { altered, bundleOf, emptyWorkspace, stateOf, take } from './testing/sharing';

const sound = () =>
  bundleOf(new TestRegistry({ fields: [field('name')], extensions: { 'règles.ts': extension('') } }).workspace);
const digest = async (bytes) => digestOf((await readBundle(Buffer.from(bytes), 'test.fieldstone')).bundle);
const withManifest = (bytes, change) =>
  altered(bytes, {
    'manifest.json': JSON.stringify({ ...JSON.parse(Buffer.from(unzipSync(bytes)['manifest.json'])), ...change }),
  });

function understated() {
  const bytes = Buffer.from(zipSync({ 'manifest.json': new Uint8Array(5_000_000) }));
  bytes.writeUInt32LE(10, bytes.indexOf('PK\x01\x02') + 24);
  return bytes;
}

function flipped(bytes) {
  const stored = Buffer.from(zipSync(unzipSync(bytes), { level: 0 }));
  stored.write('X', stored.indexOf('"Thing"') + 1);
  return stored;
}

it.each([
  ['a file that is cut short', (bytes) => bytes.subarray(0, 300), /is damaged/],
  ['an empty file', () => [], /is damaged/],
  ['a changed byte', flipped, /checksum of profile\.json/],
  ['another kind of zip', (bytes) => altered(bytes, { 'manifest.json': null }), /has no manifest\.json/],
  ['a missing profile', (bytes) => altered(bytes, { 'profile.json': null }), /has no profile\.json/],
  ['a newer format', (bytes) => withManifest(bytes, { formatVersion: 2, novelty: 1 }), /newer bundle format 2/],
  [
    'a bundle for a newer app',
    (bytes) => withManifest(bytes, { minAppVersion: '99.0.0' }),
    /needs Fieldstone version 99/,
  ],
  ['a path upwards', (bytes) => altered(bytes, { 'extensions/../../a.ts': '' }), /outside the archive/],
  ['a path upwards with backslashes', (bytes) => altered(bytes, { '..\\a.ts': '' }), /outside the archive/],
  ['an absolute path', (bytes) => altered(bytes, { 'C:/a.ts': '' }), /outside the archive/],
  ['a link', () => zipSync({ a: [Buffer.from('..'), { os: 3, attrs: 0o120777 << 16 }] }), /holds the link/],
  ['names that differ only in case', (bytes) => altered(bytes, { 'Profile.json': '' }), /twice/],
  ['a bomb', (bytes) => altered(bytes, { big: new Uint8Array(32 * 2 ** 20) }), /archive bomb/],
  ['a bomb that lies about its size', understated, /archive bomb/],
  ['an altered attachment', (bytes) => altered(bytes, { [`files/${'0'.repeat(64)}`]: 'x' }), /has been altered/],
  [
    'an XML entity bomb',
    () => Buffer.from('<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]><a>&d;</a>'),
    /XML entities/,
  ],
])('refuses %s by its cause, and changes nothing', async (_name, damage, message) => {
  const target = emptyWorkspace();
  const before = stateOf(target);
  await expect(take(target, damage(await sound()))).rejects.toThrow(message);
  expect(stateOf(target)).toEqual(before);
});

it.each([
  ['in a folder', (path) => `My bundle/${path}`],
  ['with backslashes', (path) => `bundle\\${path.replaceAll('/', '\\')}`],
  ['with dots and decomposed accents', (path) => `./${path.normalize('NFD')}`],
])('reads a bundle that was zipped again %s', async (_name, rename) => {
  const bytes = await sound();
  const files = Object.entries(unzipSync(bytes)).map(([path, content]) => [rename(path), content]);
  const junk = ['__MACOSX/x/._manifest.json', '.DS_Store', 'empty/'].map((path) => [path, new Uint8Array()]);
  expect(await digest(zipSync(Object.fromEntries([...junk, ...files])))).toBe(await digest(bytes));
});

it('never takes a bundle with a changed byte of content for a sound one', async () => {
  const bytes = await sound();
  const { bundle } = await readBundle(bytes, 'a');
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), async (at, mask) => {
      const damaged = Buffer.from(bytes);
      damaged[at] ^= mask;
      const outcome = await digest(damaged).catch((error) => error.code);
      expect([digestOf(bundle), 'bad_file']).toContain(outcome);
    }),
    { numRuns: 500 },
  );
});
