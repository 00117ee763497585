import { describeRights, type Rights, type Role, ROLE_NAMES, ROLES } from '../../src-shared/accounts/rights';
import { FieldstoneError } from '../../src-shared/errors';
import type { accountOperations } from '../../src-shared/operations/accounts';
import { sendMail } from '../accounts/mail';
import { inTransaction } from '../store/database';
import { authHandlers } from './auth';
import type { CallContext, Handlers } from './handlers';

const SETTING_NAMES: Record<string, string> = {
  organisation: 'Organisation',
  idleMinutes: 'Idle lock',
  address: 'Address',
  smtp: 'Mail server',
};

/** Runs a change, and tells the windows, in which a role or a right may now hold no longer. */
const changing =
  <I, O>(work: (input: I, context: CallContext) => O) =>
  async (input: I, context: CallContext): Promise<Awaited<O>> => {
    const result = await work(input, context);
    context.app.changed('accounts');
    return result;
  };

export const accountHandlers: Handlers<typeof accountOperations> = {
  ...authHandlers,

  'invites.create': changing(({ email, role }, { workspace, origin }) =>
    workspace.accounts.people.invite(email, role, origin.author),
  ),
  'invites.withdraw': changing(({ id }, { workspace, origin }) =>
    workspace.accounts.people.withdraw(id, origin.author),
  ),

  'users.list': (_input, { workspace }) => ({
    users: workspace.users.accounts(),
    invitations: workspace.accounts.tickets.invitations(),
  }),
  'users.add': changing(({ name }, { workspace }) => workspace.users.ensure(name)),
  'users.setRole': changing(({ user, role }, { workspace, origin }) =>
    workspace.accounts.people.setRole(user, role, origin.author),
  ),
  'users.setActive': changing(({ user, active }, { workspace, origin }) =>
    workspace.accounts.people.setActive(user, active, origin.author),
  ),
  'users.resetCode': changing(({ user }, { workspace, origin }) =>
    workspace.accounts.people.resetCode(user, origin.author),
  ),

  'roles.list': (_input, { workspace }) =>
    Object.fromEntries(ROLES.map((role) => [role, workspace.roles.rightsOf(role)])) as Record<Role, Rights>,
  'roles.set': changing(({ role, rights }, { workspace: { roles, accounts, database }, origin }) =>
    inTransaction(database, () => {
      const changes = describeRights(roles.rightsOf(role), rights);
      roles.set(role, rights);
      if (changes !== '') accounts.audit.write(origin.author, 'rights_changed', `${ROLE_NAMES[role]} ${changes}`);
    }),
  ),

  'tokens.list': (_input, { workspace }) => workspace.accounts.tokens.list(),
  'tokens.create': changing(({ name, role }, { workspace, origin }) =>
    workspace.accounts.tokens.create(name, role, origin.author),
  ),
  'tokens.revoke': changing(
    ({ id }, { workspace, origin }) => void workspace.accounts.tokens.revoke(id, origin.author),
  ),

  'security.get'(_input, { workspace }) {
    const security = workspace.accounts.requireSecurity();
    return { ...security, smtp: security.smtp && { ...security.smtp, password: undefined } };
  },
  'security.set': changing((change, { workspace: { accounts, database }, origin }) =>
    inTransaction(database, () => {
      const before = accounts.requireSecurity();
      // The stored password must not follow the settings to another server.
      const kept =
        change.smtp?.host === before.smtp?.host && change.smtp?.port === before.smtp?.port
          ? before.smtp?.password
          : undefined;
      const smtp =
        change.smtp === undefined
          ? before.smtp
          : change.smtp && { ...change.smtp, password: change.smtp.password ?? kept };
      accounts.setSecurity({ ...before, ...change, smtp });
      accounts.audit.write(
        origin.author,
        'security_changed',
        Object.keys(change)
          .map((setting) => SETTING_NAMES[setting])
          .join(', '),
      );
    }),
  ),
  'security.testEmail'(_input, { workspace: { accounts, users }, caller }) {
    const { smtp } = accounts.requireSecurity();
    if (!smtp) throw new FieldstoneError('refused', 'No mail server is set.');
    return sendMail(
      smtp,
      users.get(caller?.id ?? '').email ?? '',
      'A test from Fieldstone',
      'Invitations and reset codes can be sent by email.',
    );
  },

  'audit.list': (query, { workspace }) => workspace.accounts.audit.list(query),
};
