import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, test as base, type ElectronApplication, expect, type Page } from '@playwright/test';
import { electronPath } from '../../bin/desktop-support.js';
import { inCheckout } from '../../scripts/checkout.js';
import { violationsOn } from './accessibility';
import { fieldstone, PROGRAM, serve } from './program';

export { expect };

export const ADMIN = {
  organisation: 'Sample Land Office',
  name: 'Sample Admin',
  email: 'admin@example.org',
  password: 'Sample-pass1',
};

/** Registers the administrator, or signs them in. */
export async function enter(page: Page, name = ADMIN.name) {
  const form = page.getByRole('form', { name: /^(Register|Sign in|Locked)/ });
  const isNew = (await form.getAttribute('aria-label')).startsWith('Register');
  const { organisation, email, password } = ADMIN;
  const answers = { ...(isNew && { Organisation: organisation, 'Your name': name }), Email: email, Password: password };
  for (const [label, value] of Object.entries(answers)) await form.getByLabel(label, { exact: true }).fill(value);
  await form.getByRole('button', { name: isNew ? 'Register' : 'Sign in' }).click();
  if (!isNew) return;
  await page.getByLabel('I have written it down').click();
  await page.getByRole('button', { name: 'Continue' }).click();
}

/** In Electron, without the screens. The page is loaded again, to find itself signed in. */
async function enterByBridge(page: Page) {
  await expect(page.getByRole('form')).toBeVisible();
  await page.evaluate(async (admin) => {
    const { call } = window['fieldstone'];
    if ((await call('auth.register', admin)).error)
      await call('auth.signIn', { email: admin.email, password: admin.password });
  }, ADMIN);
  await page.reload();
}

/** The app on a workspace of its own, in a browser or in Electron, and what a user does with it. */
export class App {
  page: Page;
  electron?: ElectronApplication;
  address?: string;
  readonly home = mkdtempSync(join(tmpdir(), 'fieldstone-e2e-'));
  readonly workspace = join(this.home, 'Samples');
  readonly env = { FIELDSTONE_HOME: join(this.home, 'user'), FIELDSTONE_WORKSPACE: this.workspace };
  readonly pageErrors: string[] = [];
  private end?: (signal: NodeJS.Signals) => Promise<void>;

  constructor(private readonly newPage: (() => Promise<Page>) | null) {}

  /** With `enters` false, it stops at the registration or the sign-in. `args` are for Electron. */
  async start({ enters = true, args: own = [] } = {}) {
    if (this.newPage) {
      const server = await serve([PROGRAM, '--browser', '--no-open'], this.env);
      this.address = server.address;
      this.page = await this.newPage();
      this.end = server.stop;
    } else {
      const args = [
        // A packaged app's archive can stand in for the checkout.
        process.env.FIELDSTONE_PACKAGED_APP || inCheckout(),
        ...own,
        '--use-fake-device-for-media-stream',
        `--user-data-dir=${join(this.home, 'electron')}`,
      ];
      const electron = await _electron.launch({
        executablePath: electronPath(),
        args,
        env: { ...process.env, ...this.env },
      });
      const pid = await electron.evaluate(() => process.pid);
      const exited = once(electron.process(), 'exit');
      this.electron = electron;
      this.page = await electron.firstWindow();
      this.end = async (signal) => {
        if (signal === 'SIGKILL') process.kill(pid, signal);
        else await electron.close();
        await exited;
      };
    }
    this.page.on('pageerror', (error) => this.pageErrors.push(error.message));
    this.page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && this.pageErrors.push(message.text()),
    );
    if (this.address) {
      // Without the screens, which is quicker. The secret in the address admits these calls too.
      const { origin, search } = new URL(this.address);
      const post = async (name, data) =>
        (await this.page.request.post(`${origin}/app/call/${name}${search}`, { data, headers: { origin } })).json();
      if (enters && (await post('auth.register', ADMIN)).error)
        await post('auth.signIn', { email: ADMIN.email, password: ADMIN.password });
      await this.page.goto(this.address);
    } else if (enters) await enterByBridge(this.page);
    if (enters) await expect(this.page.getByRole('navigation')).toBeVisible();
  }

  enter(name?: string) {
    return enter(this.page, name);
  }

  async signIn({ email, password }) {
    await this.fill({ Email: email, Password: password });
    await this.button('Sign in').click();
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM') {
    await this.end?.(signal);
    this.end = undefined;
  }

  /** As after a power cut: nothing gets the chance to tidy up. */
  async crashAndRestart() {
    await this.stop('SIGKILL');
    if (this.newPage) await this.page.close();
    await this.start();
  }

  cli(...args: string[]) {
    return fieldstone(args, this.env);
  }

  importProfile(profile) {
    const path = join(this.home, 'profile.json');
    writeFileSync(path, JSON.stringify({ format: 'fieldstone-profile', formatVersion: 1, ...profile }));
    expect(this.cli('profile', 'import', path).stderr).toBe('');
  }

  writeExtension(name: string, source: string) {
    writeFileSync(join(this.workspace, 'extensions', name), source);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** A field's input, by its label. */
  input(label: string) {
    const name = new RegExp(`^${label.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')}( \\*)?$`);
    return this.page.getByRole('textbox', { name }).or(this.page.getByRole('combobox', { name }));
  }

  /** A field with its label, hint and error, by its key. */
  field(key: string) {
    return this.page.locator(`[data-field="${key}"]`);
  }

  get rows() {
    return this.page.getByRole('row').filter({ has: this.page.getByRole('gridcell') });
  }

  get notifications() {
    return this.page.getByRole('region', { name: 'Notifications' });
  }

  async goTo(name: string) {
    await this.page
      .getByRole('navigation')
      .getByRole('link')
      .filter({ has: this.page.getByText(name, { exact: true }) })
      .or(this.page.getByRole('navigation').getByLabel(name, { exact: true }))
      .click();
    await expect(this.page.getByRole('heading', { level: 1 })).toHaveText(name);
  }

  async openList(profile: string, entity: string) {
    await this.button(/^Profile: /).click();
    await this.page.getByRole('menuitem', { name: profile, exact: true }).click();
    await expect(this.button(`Profile: ${profile}`)).toBeVisible();
    await expect(this.page.getByRole('heading', { level: 1 })).toBeVisible();
    await this.goTo(entity);
  }

  async newRecord(profile: string, entity: string) {
    await this.openList(profile, entity);
    await this.button('New record').click();
    await expect(this.button('Save')).toBeVisible();
  }

  async openRecord(text: string) {
    await this.rows.filter({ hasText: text }).getByRole('gridcell').last().click();
    await expect(this.button('Save')).toBeVisible();
  }

  async fill(values: Record<string, string>) {
    for (const [label, value] of Object.entries(values)) await this.input(label).fill(value);
  }

  async choose(label: string, option: string) {
    await this.input(label).click();
    await this.page.getByRole('option', { name: option, exact: true }).click();
  }

  async expectOptions(label: string, options: string[]) {
    await this.input(label).click();
    await expect(this.page.getByRole('option')).toHaveText(options);
    await this.page.keyboard.press('Escape');
  }

  async expectAccessible() {
    expect(await violationsOn(this.page)).toEqual([]);
  }

  /** Only colours differ in the dark. It leaves the page light. */
  async expectAccessibleInBothSchemes(part?: string) {
    for (const colorScheme of ['dark', 'light'] as const) {
      await this.page.emulateMedia({ colorScheme });
      await expect(this.page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
      const rule = colorScheme === 'dark' ? 'color-contrast' : undefined;
      expect(await violationsOn(this.page, { rule, part })).toEqual([]);
    }
  }

  async tab(name: string) {
    await this.page.getByRole('tab', { name }).click();
  }

  async save() {
    await this.button('Save').click();
    await expect(this.page.getByRole('form')).toHaveCount(0);
    await expect(this.page.getByRole('searchbox')).toBeVisible();
  }
}

export const test = base.extend<{ app: App; closedApp: App; samples: boolean; enters: boolean }>({
  samples: [true, { option: true }],
  enters: [true, { option: true }],
  /** Not started: for a test of the command line, or one that fills the workspace before `start`. */
  closedApp: async ({ context, samples }, use, { project }) => {
    const app = new App(project.name === 'electron' ? null : () => context.newPage());
    if (samples) cpSync(process.env.SAMPLE_WORKSPACE, app.workspace, { recursive: true });
    await use(app);
    await app.stop();
    rmSync(app.home, { recursive: true, force: true, maxRetries: 5 });
    expect(app.pageErrors).toEqual([]);
  },
  app: async ({ closedApp, enters }, use) => {
    await closedApp.start({ enters });
    await use(closedApp);
  },
});
