import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inCheckout } from '../scripts/checkout.js';
import { expect, test } from './support/app';
import { serve } from './support/program';

/** A user's shell. npm's scripts have the checkout's own Node on their PATH, and npm's settings for it. */
const SHELL = {
  ...Object.fromEntries(
    Object.keys(process.env).flatMap((name) => (name.startsWith('npm_') ? [[name, undefined]] : [])),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

const CAPITALS = `import { AbstractEditorExtension, dataContext } from 'fieldstone';
@dataContext('Local Government', 'Person')
export class Capitals extends AbstractEditorExtension {
  postInit(): void {
    const name = this.widget('last_name');
    name.onChange(() => name.setError(name.text === name.text.toUpperCase() ? null : 'Write it in capitals.'));
  }
}`;

/** Each installs Fieldstone into a folder, and gives the path of its command. */
const WAYS = {
  tarball(succeed, folder) {
    const [{ filename }] = JSON.parse(succeed('npm', 'pack', '--json', inCheckout()));
    succeed('npm', 'install', '--global', '--prefix', folder, '--prefer-offline', join(folder, filename));
    return join(folder, 'bin', 'fieldstone');
  },
  git(succeed, folder) {
    const commit = succeed('git', '-C', inCheckout(), 'rev-parse', 'HEAD').trim();
    succeed('npm', 'install', '--prefix', folder, '--prefer-offline', `git+${pathToFileURL(inCheckout())}#${commit}`);
    return join(folder, 'node_modules', '.bin', 'fieldstone');
  },
};

test.use({ samples: false });

for (const [way, install] of Object.entries(WAYS)) {
  test(`installed outside the checkout, it does the main job @${way}`, async ({ closedApp: app, page }) => {
    test.skip(process.platform === 'win32');
    test.setTimeout(600_000);
    const env = { ...SHELL, ...app.env };
    const run = (command, ...args) =>
      spawnSync(command, args, { cwd: app.home, env: { ...process.env, ...env }, encoding: 'utf8', timeout: 500_000 });
    const succeed = (command, ...args) => {
      const { status, stdout, stderr } = run(command, ...args);
      expect(status, stderr).toBe(0);
      return stdout;
    };
    console.log(`The system's Node is ${succeed('node', '--version').trim()}.`);
    const fieldstone = install(succeed, app.home);

    succeed(fieldstone, 'init', '--samples');
    app.writeExtension('capitals.ts', CAPITALS);
    writeFileSync(join(app.home, 'people.csv'), 'First name,Last name\nAda,OBI\nBo,Small\n');
    const imported = run(fieldstone, 'import', 'Local Government', 'Person', 'people.csv', '--skip-invalid', '--json');
    expect([imported.status, JSON.parse(imported.stdout)]).toMatchObject([
      1,
      { created: 1, problems: [{ row: 3, message: expect.stringContaining('Write it in capitals.') }] },
    ]);
    const certificate = ['--template', 'Certificate of title', '--record', 'KIV/N/MIL/001'];
    succeed(fieldstone, 'document', 'Local Government', 'Parcel', 'title.pdf', ...certificate);
    expect(readFileSync(join(app.home, 'title.pdf'), 'latin1')).toMatch(/^%PDF.*NotoSans/s);

    const server = await serve(['--browser', '--no-open'], env, fieldstone);
    try {
      app.page = page;
      await page.goto(server.address);
      await app.enter();
      await app.newRecord('Local Government', 'Person');
      await app.fill({ 'First name': 'Cy', 'Last name': 'Typed' });
      await expect(app.field('last_name')).toContainText('Write it in capitals.');
      await app.fill({ 'Last name': 'TYPED' });
      await app.save();
      expect(await (await page.request.get(new URL('/NOTICES.txt', server.address).href)).text()).toMatch(/^react /m);
    } finally {
      await server.stop();
    }
    const people = JSON.parse(succeed(fieldstone, 'export', 'Local Government', 'Person', '-', '--format', 'json'));
    expect(people.slice(-2).map(({ values }) => values.last_name)).toEqual(['OBI', 'TYPED']);
  });
}
