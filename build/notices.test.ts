import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { licencesTaken } from './notices';

it('takes the allowed one of a choice of licences, and refuses a package that has none', () => {
  expect(licencesTaken({ name: 'a', license: '(EPL-1.0 OR EDL-1.0)' })).toEqual(['EDL-1.0']);
  expect(licencesTaken({ name: 'a', license: 'MIT AND OFL-1.1' })).toEqual(['MIT', 'OFL-1.1']);
  for (const license of ['GPL-3.0-only', 'MIT AND GPL-3.0-only', 'GPL-3.0-only AND (ISC OR MIT)', undefined])
    expect(() => licencesTaken({ name: 'a', license })).toThrow('does not allow');
});

it('allows every package that is installed beside the build', () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const shipped = Object.entries(packages).filter(([name, { dev }]) => name && !dev);
  expect(shipped.map(([name]) => name)).toContain('node_modules/better-sqlite3');
  for (const [name, { license }] of shipped) licencesTaken({ name, license });
});
