import { type Role, ROLE_NAMES } from '../../src-shared/accounts/rights';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import type { IssuedCode } from '../../src-shared/operations/accounts';
import { inTransaction } from '../store/database';
import type { StoredUser } from '../users/user-store';
import type { Accounts } from './accounts';
import { sendMail } from './mail';

/** A code that is asked for by email lies in an inbox, so it lasts an hour and not a day. */
const ASKED_RESET_MS = 3_600_000;

/** What an administrator does with users. `by` is who does it. */
export class People {
  constructor(private readonly accounts: Accounts) {}

  invite(email: string, role: Role, by: string): Promise<IssuedCode> {
    const { database, users, tickets, audit } = this.accounts;
    const { organisation } = this.accounts.requireSecurity();
    const issued = inTransaction(database, () => {
      const holder = users.withEmail(email);
      if (holder) {
        const message = `${holder.name} has this email already${holder.active ? '' : ', and was removed. Restore them instead'}.`;
        throw new FieldstoneError('duplicate', message, [{ field: 'email', message }]);
      }
      audit.write(by, 'invited', `${email} as ${ROLE_NAMES[role]}`);
      return tickets.issue('invitation', { email, role });
    });
    return this.deliver(
      issued,
      'invite',
      email,
      `Join ${organisation} in Fieldstone`,
      `${by} has invited you. On the sign-in screen, choose “I have an invitation”.`,
    );
  }

  withdraw(invitation: string, by: string): void {
    const { database, tickets, audit } = this.accounts;
    inTransaction(database, () => audit.write(by, 'invitation_withdrawn', tickets.withdraw(invitation)));
  }

  resetCode(id: string, by: string): Promise<IssuedCode> {
    const { database, tickets, audit } = this.accounts;
    const user = this.account(id);
    if (!user.active) throw new FieldstoneError('refused', `${user.name} was removed. Restore them first.`);
    const issued = inTransaction(database, () => {
      audit.write(by, 'reset_issued', user.name);
      return tickets.issue('reset', { user: user.id });
    });
    return this.deliverReset(issued, user);
  }

  /** It answers alike, and at once, whether or not the account exists. */
  forgotPassword(email: string): void {
    const { throttle, users, tickets, log, security } = this.accounts;
    throttle.attempt(/* English */ `forgot ${email}`);
    const user = users.withEmail(email);
    if (!security?.smtp || !user?.active) return;
    // Anyone can ask, so this must not take the place of a code that an administrator gave.
    const issued = tickets.issue('reset', { user: user.id }, { beside: true, lasts: ASKED_RESET_MS });
    void this.deliverReset(issued, user).then(
      ({ emailed }) => typeof emailed === 'string' && log.write('warn', emailed),
    );
  }

  setRole(id: string, role: Role, by: string): void {
    const { database, users, audit } = this.accounts;
    inTransaction(database, () => {
      const user = this.account(id);
      if (user.role === role) return;
      this.keepAnAdministrator(user);
      users.update(user.id, { role });
      audit.write(by, 'role_changed', `${user.name}: from ${ROLE_NAMES[user.role ?? role]} to ${ROLE_NAMES[role]}`);
    });
  }

  /** A user who is removed keeps their name in history and in records. */
  setActive(id: string, active: boolean, by: string): void {
    const { database, users, audit, signIns, tickets } = this.accounts;
    inTransaction(database, () => {
      const user = users.get(id);
      if (user.active === active) return;
      this.keepAnAdministrator(user);
      users.update(user.id, { active });
      signIns.endAllOf(user.id);
      tickets.endResetsOf(user.id);
      audit.write(by, active ? 'restored' : 'removed', user.name);
    });
  }

  private account(id: string): StoredUser {
    const user = this.accounts.users.get(id);
    if (user.email === null) throw new FieldstoneError('refused', `${user.name} has no account. Invite them first.`);
    return user;
  }

  private keepAnAdministrator(leaving: StoredUser): void {
    const administrators = this.accounts.users.accounts().filter(({ role, active }) => role === 'admin' && active);
    if (administrators.length === 1 && administrators[0]?.id === leaving.id)
      throw new FieldstoneError('conflict', `${leaving.name} is the last administrator. Make someone else one first.`);
  }

  private deliverReset(issued: Pick<IssuedCode, 'code' | 'expiresAt'>, { email }: StoredUser): Promise<IssuedCode> {
    const advice =
      'On the sign-in screen, choose “Forgot your password?”. If you did not ask for this, your password still stands.';
    return this.deliver(issued, 'reset', email ?? '', 'Reset your Fieldstone password', advice);
  }

  /** A link's address is the one that an administrator set, never one that a request names. */
  private async deliver(
    issued: Pick<IssuedCode, 'code' | 'expiresAt'>,
    page: string,
    to: string,
    subject: string,
    advice: string,
  ): Promise<IssuedCode> {
    const { address = null, smtp = null } = this.accounts.security ?? {};
    const link = address && `${address.replace(/\/+$/, '')}/#/${page}/${issued.code}`;
    const text = [
      advice,
      `Your code: ${issued.code}`,
      link && `Or open ${link}`,
      `It works once, until ${new Date(issued.expiresAt).toUTCString()}.`,
    ];
    const emailed = smtp
      ? await sendMail(smtp, to, subject, text.filter(Boolean).join('\n\n')).then(() => true, messageOf)
      : false;
    return { ...issued, link, emailed };
  }
}
