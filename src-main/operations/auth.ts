import { FieldstoneError } from '../../src-shared/errors';
import type { Account, accountOperations } from '../../src-shared/operations/accounts';
import { inTransaction } from '../store/database';
import { accountOf } from '../users/user-store';
import type { CallContext, Handlers } from './handlers';

type Names = Extract<keyof typeof accountOperations, `auth.${string}` | 'invites.validate' | 'invites.accept'>;

async function signedIn(user: Account, { workspace: { accounts }, line }: CallContext): Promise<{ user: Account }> {
  const grant = await accounts.whenWritable(() => {
    if (line.token !== undefined && line.kind === 'window') accounts.signIns.endWith(line.token);
    accounts.audit.write(
      user.name,
      'signed_in',
      line.kind === 'api' ? 'Through the API' : line.isLocal ? '' : 'In a browser',
    );
    return accounts.signIns.open(user.id, { refreshes: line.kind === 'api' });
  });
  line.onGrant(grant);
  return { user };
}

export const authHandlers: Handlers<Pick<typeof accountOperations, Names>> = {
  'auth.door'(_input, { app, workspace: { accounts, settings, users }, line, caller }) {
    const own = caller && users.find(caller.id)?.preferences?.interfaceLanguage;
    const { workspaceName, colourScheme } = settings.current;
    const { organisation = null, smtp } = accounts.security ?? {};
    const { locked = null } = accounts.identify(line.token);
    return {
      workspaceName,
      organisation,
      isSignedIn: caller !== undefined,
      locked,
      canEmail: Boolean(smtp),
      isLocal: line.isLocal,
      isDamaged: app.damage !== null,
      colourScheme,
      interfaceLanguage: own ?? (line.isLocal ? settings.current.interfaceLanguage : null),
    };
  },

  async 'auth.register'(given, context) {
    const { user, recoveryCode } = await context.workspace.accounts.entrance.register(given);
    return { ...(await signedIn(user, context)), recoveryCode };
  },

  'auth.signIn': async ({ email, password }, context) =>
    signedIn(await context.workspace.accounts.entrance.signIn(email, password), context),

  'auth.refresh'({ refreshToken }, { workspace: { accounts, database, users }, line }) {
    const renewed = inTransaction(database, () => {
      const outcome = accounts.signIns.refresh(refreshToken);
      if (outcome && !outcome.grant)
        accounts.audit.write(users.get(outcome.user).name, 'refresh_reused', 'That sign-in was ended');
      return outcome;
    });
    if (!renewed?.grant)
      throw new FieldstoneError('unauthenticated', 'This refresh token is wrong, used or too old. Sign in again.');
    line.onGrant(renewed.grant);
    return { user: accountOf(users.get(renewed.user)) };
  },

  'auth.forgotPassword': ({ email }, { workspace }) => workspace.accounts.people.forgotPassword(email),

  async 'auth.resetPassword'({ code, password }, context) {
    const { user, recoveryCode } = await context.workspace.accounts.entrance.reset(code, password);
    return { ...(await signedIn(user, context)), recoveryCode };
  },

  'auth.signOut'({ refreshToken = '' }, { app, workspace: { accounts, users }, line }) {
    const endWith = (token?: string): string | undefined => token && accounts.signIns.endWith(token);
    const user = endWith(line.token) || endWith(accounts.signIns.refresh(refreshToken)?.grant?.token);
    if (user) {
      accounts.audit.write(users.get(user).name, 'signed_out');
      app.disconnect(line.client);
    }
    line.onGrant(null);
  },

  'auth.lock'(_input, { app, workspace, line, caller }) {
    workspace.accounts.signIns.lock(caller?.signIn ?? '');
    app.disconnect(line.client);
  },

  'auth.touch': (_input, { workspace, caller }) => workspace.accounts.signIns.touch(caller?.signIn ?? ''),

  'auth.changePassword': ({ current, password }, { workspace, caller }) =>
    workspace.accounts.entrance.changePassword(caller?.id ?? '', caller?.signIn ?? '', current, password),

  'auth.newRecoveryCode': async ({ current }, { workspace, caller }) => ({
    recoveryCode: await workspace.accounts.entrance.newRecoveryCode(caller?.id ?? '', current),
  }),

  'invites.validate'({ code }, { workspace: { accounts } }) {
    const { email, role, expiresAt } = accounts.tickets.check(code, ['invitation']);
    return {
      email: email ?? '',
      role: role ?? 'viewer',
      organisation: accounts.requireSecurity().organisation,
      expiresAt: new Date(expiresAt ?? 0).toISOString(),
    };
  },

  async 'invites.accept'({ code, name, password }, context) {
    const user = await context.workspace.accounts.entrance.accept(code, name, password);
    context.app.changed('accounts');
    return signedIn(user, context);
  },
};
