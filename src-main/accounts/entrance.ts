import { FieldstoneError } from '../../src-shared/errors';
import type { Account } from '../../src-shared/operations/accounts';
import { ROLE_NAMES } from '../../src-shared/accounts/rights';
import { accountOf, type StoredUser } from '../users/user-store';
import type { Accounts } from './accounts';
import { hashPassword, isPassword } from './passwords';

const IDLE_MINUTES = 15;

/**
 * The ways by which someone proves who they are. Hashing takes time, in which another request can come, so each
 * step looks again, in its transaction, at what it relied on.
 */
export class Entrance {
  constructor(private readonly accounts: Accounts) {}

  async register(given: {
    organisation: string;
    name: string;
    email: string;
    password: string;
  }): Promise<{ user: Account; recoveryCode: string }> {
    const { accounts } = this;
    const { organisation, name, email } = given;
    const refuseIfDone = (): void => {
      if (accounts.security)
        throw new FieldstoneError(
          'conflict',
          'This workspace has its organisation and administrator already. Sign in.',
        );
    };
    refuseIfDone();
    const password = await hashPassword(given.password);
    return accounts.whenWritable(() => {
      refuseIfDone();
      accounts.setSecurity({ organisation, idleMinutes: IDLE_MINUTES, address: null, smtp: null });
      // Whoever has worked here so far, under the computer's account name, is this person.
      const user = accounts.users.open({ name, email, role: 'admin', password }, accounts.ownerName());
      accounts.audit.write(name, 'registered', organisation);
      return { user: accountOf(user), recoveryCode: accounts.tickets.issue('recovery', { user: user.id }).code };
    });
  }

  async signIn(email: string, password: string): Promise<Account> {
    const { accounts } = this;
    const user = accounts.users.withEmail(email);
    if (await this.proves(email, password, user)) return accountOf(user as StoredUser);
    // What is no account's email may be a password in the wrong box, so it is not kept.
    await accounts.whenWritable(() => accounts.audit.write(user?.name ?? 'An unknown account', 'sign_in_failed'));
    throw new FieldstoneError('unauthenticated', 'The email or the password is wrong.');
  }

  async accept(code: string, name: string, newPassword: string): Promise<Account> {
    const { tickets, users, audit } = this.accounts;
    tickets.check(code, ['invitation']);
    const password = await hashPassword(newPassword);
    return this.accounts.whenWritable(() => {
      const ticket = tickets.check(code, ['invitation']);
      const role = ticket.role ?? 'viewer';
      const user = users.open({ name, email: ticket.email ?? '', role, password });
      tickets.use(ticket);
      audit.write(name, 'joined', `${ticket.email} as ${ROLE_NAMES[role]}`);
      return accountOf(user);
    });
  }

  async reset(code: string, newPassword: string): Promise<{ user: Account; recoveryCode: string | null }> {
    const { tickets, users, audit, throttle } = this.accounts;
    tickets.check(code, ['reset', 'recovery']);
    const password = await hashPassword(newPassword);
    return this.accounts.whenWritable(() => {
      const ticket = tickets.check(code, ['reset', 'recovery']);
      const user = users.get(ticket.user ?? '');
      if (!user.active) throw new FieldstoneError('refused', 'This account was removed. Ask an administrator.');
      const isRecovery = ticket.kind === 'recovery';
      this.setPassword(user, password);
      throttle.succeeded(/* English */ `password ${user.email}`);
      audit.write(user.name, 'password_reset', isRecovery ? 'With the recovery code' : 'With a reset code');
      return {
        user: accountOf(user),
        recoveryCode: isRecovery ? tickets.issue('recovery', { user: user.id }).code : null,
      };
    });
  }

  /** The user's other sign-ins end. */
  async changePassword(id: string, signIn: string, current: string, newPassword: string): Promise<void> {
    const password = await hashPassword(newPassword);
    const user = await this.confirmed(id, current);
    await this.accounts.whenWritable(() => {
      this.setPassword(user, password, signIn);
      this.accounts.audit.write(user.name, 'password_changed');
    });
  }

  async newRecoveryCode(id: string, current: string): Promise<string> {
    const { name } = await this.confirmed(id, current);
    return this.accounts.whenWritable(() => {
      this.accounts.audit.write(name, 'recovery_issued');
      return this.accounts.tickets.issue('recovery', { user: id }).code;
    });
  }

  private async confirmed(id: string, current: string): Promise<StoredUser> {
    const user = this.accounts.users.get(id);
    if (await this.proves(user.email ?? '', current, user)) return user;
    throw new FieldstoneError('broken_rule', 'That is not your present password.', [
      { field: 'current', message: 'That is not your present password.' },
    ]);
  }

  private async proves(email: string, password: string, user: StoredUser | undefined): Promise<boolean> {
    const { accounts } = this;
    accounts.throttle.attempt(/* English */ `password ${email}`);
    if (!(await isPassword(password, user?.password))) return false;
    return accounts.whenWritable(() => {
      const now = accounts.users.withEmail(email);
      const isStill = now?.active === true && now.password === user?.password;
      if (isStill) accounts.throttle.succeeded(/* English */ `password ${email}`);
      return isStill;
    });
  }

  private setPassword({ id }: StoredUser, password: string, keptSignIn?: string): void {
    const { users, signIns, tickets } = this.accounts;
    users.update(id, { password });
    signIns.endAllOf(id, keptSignIn);
    tickets.endResetsOf(id);
  }
}
