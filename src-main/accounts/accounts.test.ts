import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SMTPServer } from 'smtp-server';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { FOUNDER, Office } from '../operations/testing/office';

const MINUTE = 60_000;
const SIGN_IN = { email: FOUNDER.email, password: FOUNDER.password };
const NEW_PASSWORD = 'Brand-new-3';

const later = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds);
afterEach(() => void vi.useRealTimers());

async function open() {
  const office = await Office.open();
  const founded = await office.founder();
  vi.useFakeTimers({ toFake: ['Date'] });
  await founded.admin.call('security.set', { idleMinutes: 0 });
  return { office, ...founded };
}

describe('the first opening', () => {
  it('registers the organisation and its administrator, once, even if two try together', async () => {
    const office = await Office.open();
    const [first, second] = [office.visitor(), office.visitor()];
    expect(await first.call('auth.door')).toMatchObject({ organisation: null, isSignedIn: false });
    const outcomes = await Promise.all([
      first.outcome('auth.register', FOUNDER),
      second.outcome('auth.register', { ...FOUNDER, email: 'b@example.org', name: 'B' }),
    ]);
    expect(outcomes.toSorted()).toEqual(['conflict', 'ok']);
    expect(office.workspace.users.accounts()).toMatchObject([{ role: 'admin', active: true }]);
  });

  it.each([
    ['Short1a', 'at least 8 characters'],
    ['lowercase1', 'an upper-case letter'],
    ['UPPERCASE1', 'a lower-case letter'],
    ['NoDigitsHere', 'a digit'],
  ])('refuses the password %s', async (password, need) => {
    await expect((await Office.open()).visitor().call('auth.register', { ...FOUNDER, password })).rejects.toThrow(
      `The password needs ${need}.`,
    );
  });

  it('stores no password, code or token as it is', async () => {
    const { office, admin, recoveryCode } = await open();
    const secrets = [
      FOUNDER.password,
      recoveryCode,
      admin.grant.token,
      (await admin.call('tokens.create', { name: 'T', role: 'viewer' })).token,
    ];
    expect(office.workspace.users.withEmail(FOUNDER.email).password).toMatch(/^\$scrypt\$ln=15,r=8,p=3\$/);
    office.workspace.database.$client.pragma('wal_checkpoint(TRUNCATE)');
    const bytes = readFileSync(join(office.workspace.folder, 'fieldstone.db'));
    expect(secrets.filter((secret) => bytes.includes(secret))).toEqual([]);
  });
});

describe('signing in', () => {
  it('takes the email in any case, and ends with signing out', async () => {
    const { office } = await open();
    const visitor = office.visitor();
    await visitor.call('auth.signIn', { ...SIGN_IN, email: ' Admin@Example.org ' });
    const copy = office.visitor({ token: visitor.line.token });
    expect((await copy.call('app.state')).user).toMatchObject({ name: 'Sample Admin', role: 'admin' });
    await visitor.call('auth.signOut');
    expect(await copy.outcome('app.state')).toBe('unauthenticated');
  });

  it('answers and slows alike whether or not the account exists, also across a restart', async () => {
    const { office } = await open();
    const attempts = async (email) => {
      const said = [];
      for (let count = 0; count < 4; count += 1)
        said.push((await office.visitor().reply('auth.signIn', { email, password: 'Wrong-pass1' })).error.message);
      return said;
    };
    const known = await attempts(FOUNDER.email);
    expect(known).toEqual([
      ...Array(3).fill('The email or the password is wrong.'),
      'There have been too many attempts. Try again in 2 seconds.',
    ]);
    expect(await attempts('nobody@example.org')).toEqual(known);
    await office.restart();
    expect(await office.visitor().outcome('auth.signIn', SIGN_IN)).toBe('too_many');
    // A clock that is set back a year makes the wait no longer.
    later(-365 * 1440 * MINUTE);
    expect(await office.visitor().outcome('auth.signIn', SIGN_IN)).toBe('too_many');
    later(2000);
    expect(await office.visitor().outcome('auth.signIn', SIGN_IN)).toBe('ok');
  });

  it('slows guesses that are made side by side', async () => {
    const { office } = await open();
    const outcomes = await Promise.all(
      Array.from({ length: 8 }, () => office.visitor().outcome('auth.signIn', { ...SIGN_IN, password: 'Wrong-pass1' })),
    );
    expect(outcomes.filter((outcome) => outcome === 'too_many')).toHaveLength(5);
  });

  it('locks when idle, whatever the window fetches meanwhile, and keeps the draft', async () => {
    const { admin } = await open();
    await admin.call('security.set', { idleMinutes: 15 });
    const { form } = await admin.call('forms.open', { profile: 'Test', entity: 'Thing' });
    await admin.call('forms.change', { form, edits: [{ key: 'name', input: 'Half typed' }] });
    later(14 * MINUTE);
    await admin.call('auth.touch');
    later(14 * MINUTE);
    expect(await admin.outcome('app.state')).toBe('ok');
    later(3 * MINUTE);
    expect([await admin.outcome('auth.touch'), (await admin.call('auth.door')).locked]).toEqual([
      'unauthenticated',
      FOUNDER.email,
    ]);
    await admin.call('auth.signIn', SIGN_IN);
    expect((await admin.call('forms.open', { profile: 'Test', entity: 'Thing', form })).values.name).toBe('Half typed');
  });

  it('gives a program a short token, and a refresh token that works once', async () => {
    const { office } = await open();
    const program = office.visitor({ kind: 'api', isLocal: false });
    await program.call('auth.signIn', SIGN_IN);
    const { refreshToken } = program.grant;
    later(16 * MINUTE);
    expect(await program.outcome('profiles.list')).toBe('unauthenticated');
    await program.call('auth.refresh', { refreshToken });
    expect(await program.outcome('profiles.list')).toBe('ok');
    expect(await office.visitor({ kind: 'api' }).outcome('auth.refresh', { refreshToken })).toBe('unauthenticated');
    expect([
      await program.outcome('profiles.list'),
      await program.outcome('auth.refresh', { refreshToken: program.grant.refreshToken }),
    ]).toEqual(['unauthenticated', 'unauthenticated']);
  });
});

describe('a new password', () => {
  it("needs the present one, and ends the user's other sign-ins", async () => {
    const { office, admin } = await open();
    const other = office.visitor();
    await other.call('auth.signIn', SIGN_IN);
    expect(await admin.outcome('auth.changePassword', { current: 'Wrong-pass1', password: NEW_PASSWORD })).toBe(
      'broken_rule',
    );
    await admin.call('auth.changePassword', { current: FOUNDER.password, password: NEW_PASSWORD });
    expect([
      await admin.outcome('app.state'),
      await other.outcome('app.state'),
      await other.outcome('auth.signIn', SIGN_IN),
    ]).toEqual(['ok', 'unauthenticated', 'unauthenticated']);
  });

  it("can be set once with an administrator's code", async () => {
    const { office, admin } = await open();
    const { visitor, id, account } = await office.invited(admin, 'officer');
    const { code } = await admin.call('users.resetCode', { user: id });
    const resets = [office.visitor(), office.visitor()].map((each) =>
      each.outcome('auth.resetPassword', { code: code.toLowerCase().replaceAll('-', ' '), password: NEW_PASSWORD }),
    );
    expect((await Promise.all(resets)).toSorted()).toEqual(['bad_input', 'ok']);
    expect([
      await visitor.outcome('app.state'),
      await visitor.outcome('auth.signIn', { ...account, password: NEW_PASSWORD }),
    ]).toEqual(['unauthenticated', 'ok']);
  });

  it('can be set with the recovery code, which is then replaced', async () => {
    const { office, recoveryCode } = await open();
    later(900 * 1440 * MINUTE);
    const reset = (code) => office.visitor().call('auth.resetPassword', { code, password: NEW_PASSWORD });
    const { recoveryCode: next } = await reset(recoveryCode);
    await expect(reset(recoveryCode)).rejects.toThrow('not known here');
    expect((await reset(next)).user.email).toBe(FOUNDER.email);
  });

  it('can be set with a code that comes by email, and nobody learns who has an account', async () => {
    const { office, admin } = await open();
    const mails = [];
    const server = new SMTPServer({
      authOptional: true,
      disabledCommands: ['STARTTLS'],
      onData: async (stream, { envelope }, done) => {
        mails.push({
          to: envelope.rcptTo[0].address,
          text: Buffer.concat(await stream.toArray())
            .toString()
            .replaceAll('=\r\n', ''),
        });
        done();
      },
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => new Promise((resolve) => server.close(resolve)));
    const smtp = {
      host: '127.0.0.1',
      port: server.server.address().port,
      security: 'none',
      user: '',
      from: 'office@example.org',
      password: 'kept-secret',
    };
    await admin.call('security.set', { smtp, address: 'https://registry.example.org/' });
    expect(JSON.stringify(await admin.call('security.get'))).not.toContain('kept-secret');

    const replies = await Promise.all(
      ['nobody@example.org', FOUNDER.email].map((email) => office.visitor().reply('auth.forgotPassword', { email })),
    );
    expect(replies).toEqual([{ data: null }, { data: null }]);
    await vi.waitFor(() => expect(mails).toMatchObject([{ to: FOUNDER.email }]), 20_000);
    const [link] = /https:\/\/registry\.example\.org\/#\/reset\/[\w-]+/.exec(mails[0].text);
    expect(await office.visitor().outcome('auth.resetPassword', { code: link, password: NEW_PASSWORD })).toBe('ok');
  });
});

describe('an invitation', () => {
  it('is checked at once, works once, and signs its user in with its role', async () => {
    const { office, admin } = await open();
    const { code } = await admin.call('invites.create', { email: 'New@example.org', role: 'viewer' });
    const visitor = office.visitor();
    expect(await visitor.call('invites.validate', { code })).toMatchObject({
      email: 'new@example.org',
      role: 'viewer',
      organisation: 'Sample Office',
    });
    expect(await visitor.outcome('invites.accept', { code, name: 'sample admin', password: NEW_PASSWORD })).toBe(
      'duplicate',
    );
    expect(await visitor.outcome('auth.resetPassword', { code, password: NEW_PASSWORD })).toBe('bad_input');
    await visitor.call('invites.accept', { code, name: 'Sample Viewer', password: NEW_PASSWORD });
    expect((await visitor.call('app.state')).user.role).toBe('viewer');
    await expect(visitor.call('invites.validate', { code })).rejects.toThrow('used already');
    expect(await admin.outcome('invites.create', { email: 'new@example.org', role: 'admin' })).toBe('duplicate');
  });

  it('expires, and can be withdrawn', async () => {
    const { office, admin } = await open();
    const invite = async (email) => (await admin.call('invites.create', { email, role: 'officer' })).code;
    const old = await invite('a@example.org');
    later(8 * 1440 * MINUTE);
    const withdrawn = await invite('b@example.org');
    await admin.call('invites.withdraw', { id: (await admin.call('users.list')).invitations[0].id });
    await expect(office.visitor().call('invites.validate', { code: old })).rejects.toThrow('has expired');
    await expect(office.visitor().call('invites.validate', { code: withdrawn })).rejects.toThrow('not known here');
  });
});

describe('an administrator', () => {
  it('cannot be removed or demoted while they are the last', async () => {
    const { office, admin, user } = await open();
    const leave = () =>
      Promise.all([
        admin.outcome('users.setActive', { user: user.id, active: false }),
        admin.outcome('users.setRole', { user: user.id, role: 'viewer' }),
      ]);
    const { id } = await office.invited(admin, 'admin', 'Sample Deputy');
    await admin.call('users.setActive', { user: id, active: false });
    expect(await leave()).toEqual(['conflict', 'conflict']);
    await admin.call('users.setActive', { user: id, active: true });
    expect(await leave()).toEqual(['ok', 'unauthenticated']);
  });

  it('changes roles and revokes tokens with effect at once, and all is in the audit log', async () => {
    const { office, admin } = await open();
    const { visitor, id } = await office.invited(admin, 'officer');
    const { token, id: tokenId } = await admin.call('tokens.create', { name: 'Billing', role: 'viewer' });
    await admin.call('users.setRole', { user: id, role: 'viewer' });
    await admin.call('tokens.revoke', { id: tokenId });
    await office.visitor().reply('auth.signIn', { email: 'Typed-a-password1', password: 'x' });
    await admin.call('profiles.export', { profile: 'Test' });
    expect([
      await visitor.outcome('forms.open', { profile: 'Test', entity: 'Thing' }),
      await office.visitor({ token }).outcome('profiles.list'),
    ]).toEqual(['forbidden', 'unauthenticated']);
    const entries = await admin.call('audit.list', { search: '', limit: 6 });
    expect(entries.map(({ actor, event, detail }) => [actor, event, detail].join(' | '))).toEqual([
      'Sample Admin | exported | The profile Test',
      'An unknown account | sign_in_failed | ',
      'Sample Admin | token_revoked | Billing',
      'Sample Admin | role_changed | Sample officer: from Officer to Viewer',
      'Sample Admin | token_created | Billing (Viewer)',
      'Sample officer | signed_in | ',
    ]);
  });
});
