import { ADMIN, expect, test } from './support/app';

const OFFICER = { email: 'officer@example.org', password: 'Officer-pass1' };

const secret = (app, name) => app.page.getByRole('group', { name, exact: true }).innerText();

async function fromUserMenu(app, item) {
  await app.button(/^Sample (Admin|Officer)/).click();
  await app.page.getByRole('menuitem', { name: item }).click();
}

test.describe('a workspace that the command line made', () => {
  test.use({ enters: false });

  test(
    'asks for its administrator, whose recovery code resets a forgotten password',
    { tag: '@core' },
    async ({ app }) => {
      const { page } = app;
      await app.fill({
        Organisation: ADMIN.organisation,
        'Your name': ADMIN.name,
        Email: ADMIN.email,
        Password: 'short',
      });
      await app.button('Register').click();
      await expect(app.input('Password')).toHaveAttribute('aria-invalid', 'true');
      await app.expectAccessible();
      await app.fill({ Password: ADMIN.password });
      await app.button('Register').click();
      const recoveryCode = await secret(app, 'Recovery code');
      await page.getByLabel('I have written it down').click();
      await app.button('Continue').click();

      await fromUserMenu(app, 'Sign out');
      await app.signIn({ ...ADMIN, password: 'Forgotten-1' });
      const refusal = await page.getByRole('alert').innerText();
      await app.expectAccessible();
      await page.reload();
      await app.signIn({ ...ADMIN, email: 'nobody@example.org' });
      await expect(page.getByRole('alert')).toHaveText(refusal);

      await app.button('Forgot your password?').click();
      await app.fill({ 'Reset code or recovery code': recoveryCode, 'New password': 'Second-pass2' });
      await app.button('Set the password and sign in').click();
      expect(await secret(app, 'Recovery code')).not.toBe(recoveryCode);
      await page.getByLabel('I have written it down').click();
      await app.button('Continue').click();

      await fromUserMenu(app, 'Change password…');
      await app.fill({ 'Present password': 'Second-pass2', 'New password': 'Third-pass3' });
      await app.button('Change').click();
      await expect(page.getByText('Your password is changed')).toBeVisible();
      await fromUserMenu(app, 'Sign out');
      await app.signIn({ ...ADMIN, password: 'Third-pass3' });
      await expect(page.getByRole('navigation')).toBeVisible();
    },
  );
});

test('an invited officer works within their role, and history and the audit log name them', async ({ app }) => {
  const { page } = app;
  await app.goTo('Users and access');
  await app.button('Invite a user').click();
  await app.fill({ Email: OFFICER.email });
  await app.button('Invite').click();
  const code = await secret(app, 'Code');
  await app.button('Done').click();
  await app.expectAccessible();
  await app.tab('Roles');
  await page.getByRole('combobox', { name: 'Profile' }).click();
  await page.getByRole('option', { name: 'Local Government' }).click();
  await page.getByLabel('View: Asset', { exact: true }).click();
  await app.button('Save').click();
  await expect(page.getByText('Saved the rights')).toBeVisible();
  await app.expectAccessible();
  await app.openList('Local Government', 'Asset');
  const closed = page.url();

  await fromUserMenu(app, 'Sign out');
  await app.button('I have an invitation').click();
  await app.fill({ 'Invitation code or link': 'AAAA-AAAA-AAAA-AAAA' });
  await expect(app.input('Invitation code or link')).toHaveAttribute('aria-invalid', 'true');
  await app.fill({ 'Invitation code or link': code.toLowerCase() });
  await expect(page.getByRole('alert')).toContainText(`${OFFICER.email} is invited to ${ADMIN.organisation}`);
  await app.fill({ 'Your name': 'Sample Officer', Password: OFFICER.password });
  await app.button('Join and sign in').click();

  await app.newRecord('Local Government', 'Person');
  await app.fill({ 'First name': 'Ada', 'Last name': 'Obi' });
  await app.save();
  await expect(app.button('Import')).toHaveCount(0);
  await expect(page.getByRole('navigation').getByText('Asset', { exact: true })).toHaveCount(0);
  await app.openRecord('Obi');
  await app.button('History').click();
  await expect(page.getByRole('listitem').first()).toContainText('Sample Officer');
  await page.goto(closed);
  await expect(page.getByText('Access denied')).toBeVisible();

  await fromUserMenu(app, 'Sign out');
  await app.signIn(ADMIN);
  await app.goTo('Users and access');
  await app.tab('Audit log');
  await expect(page.getByRole('row').filter({ hasText: 'Sample Officer' }).first()).toBeVisible();
  await app.tab('Security');
  await app.expectAccessible();
});

test('the app locks when idle, and keeps the draft', { tag: '@core' }, async ({ app }) => {
  const { page } = app;
  await page.clock.install();
  await page.reload();
  await app.newRecord('Local Government', 'Person');
  await app.fill({ 'First name': 'Half typed' });
  await expect(page.getByText('Kept as a draft')).toBeVisible();
  await page.clock.fastForward('16:00');
  await expect(page.getByRole('form', { name: 'Locked' })).toBeVisible();
  await expect(page.locator('body')).not.toContainText('Person');
  await app.signIn(ADMIN);
  await expect(app.input('First name')).toHaveValue('Half typed');
});

test('a reset ends the sign-in, and signing in again leads back to the same page', async ({ app, request }) => {
  const data = { code: app.cli('user', 'reset', ADMIN.email).stdout.trim(), password: 'Second-pass2' };
  await app.openList('Local Government', 'Person');
  const { origin, search } = new URL(app.address);
  await request.post(`${origin}/app/call/auth.resetPassword${search}`, { data, headers: { origin } });
  // The page's next call finds that the sign-in has ended. A write from outside makes it call.
  expect(app.cli('token', 'create', '--role', 'viewer').status).toBe(0);
  await app.signIn({ ...ADMIN, password: data.password });
  await expect(app.page.getByRole('heading', { level: 1 })).toHaveText('Person');
});
