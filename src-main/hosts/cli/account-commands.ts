import { type Command, Option } from 'commander';
import { type Role, ROLES } from '../../../src-shared/accounts/rights';
import { FieldstoneError } from '../../../src-shared/errors';
import { showMoment } from '../../../src-shared/fields/stamp';
import { accountOperations, AUDIT_EVENTS, type IssuedCode } from '../../../src-shared/operations/accounts';
import { ownerOf, type Terminal } from './terminal';

const roleOption = (): Option => new Option('--role <role>', 'what it may do').choices(ROLES).makeOptionMandatory();

function addTokenCommands(program: Command, terminal: Terminal): void {
  const token = program.command('token').description('manage the tokens with which programs use the REST API');
  token
    .command('create')
    .description('print a new API token, which is not shown again')
    .addOption(roleOption())
    .option('--name <name>', "what history calls it (default: its role's name)")
    .action(({ role, name }: { role: Role; name?: string }) =>
      terminal.withWorkspace((workspace) => {
        const made = workspace.accounts.tokens.create(name?.trim().slice(0, 100) || role, role, ownerOf(workspace));
        terminal.result(made, [made.token]);
      }),
    );
  token
    .command('list')
    .description('list the API tokens')
    .action(() =>
      terminal.withWorkspace(({ accounts, settings }) => {
        const all = accounts.tokens.list();
        const lines = all.map(
          ({ id, name, role, createdAt, revokedAt }) =>
            `${id}  ${showMoment(createdAt, settings.current)}  ${name} (${role})${revokedAt ? ', revoked' : ''}`,
        );
        terminal.result(all, lines.length > 0 ? lines : ['There are no API tokens.']);
      }),
    );
  token
    .command('revoke')
    .description('end an API token at once')
    .argument('<token>', 'its id, its name, or the token itself')
    .action((which: string) =>
      terminal.withWorkspace((workspace) => {
        const revoked = workspace.accounts.tokens.revoke(which, ownerOf(workspace));
        terminal.result(revoked, [`Revoked ${revoked.name}.`]);
      }),
    );
}

function addUserCommands(program: Command, terminal: Terminal): void {
  const print = (issued: IssuedCode): void => {
    if (typeof issued.emailed === 'string') terminal.warn(issued.emailed);
    terminal.warn(`It works once, until ${showMoment(issued.expiresAt, {})}.`);
    terminal.result(issued, [issued.link ?? issued.code]);
  };
  const user = program.command('user').description('list, invite and unlock the people who sign in');
  user
    .command('list')
    .description('list the users')
    .action(() =>
      terminal.withWorkspace(({ users }) => {
        const all = users.accounts();
        terminal.result(
          all,
          all.map(
            ({ name, email, role, active }) =>
              `${name}  ${email === null ? 'no account' : `${email}  ${role}`}${active ? '' : ', removed'}`,
          ),
        );
      }),
    );
  user
    .command('invite')
    .description('print an invitation')
    .argument('<email>')
    .addOption(roleOption())
    .action((email: string, { role }: { role: Role }) =>
      terminal.withWorkspace(async (workspace) => {
        const { data, error } = accountOperations['invites.create'].input.safeParse({ email, role });
        if (!data) throw new FieldstoneError('bad_input', error.issues.map(({ message }) => message).join(' '));
        print(await workspace.accounts.people.invite(data.email, role, ownerOf(workspace)));
      }),
    );
  user
    .command('reset')
    .description('print a code with which a user sets a new password')
    .argument('<email>')
    .action((email: string) =>
      terminal.withWorkspace(async (workspace) =>
        print(await workspace.accounts.people.resetCode(email, ownerOf(workspace))),
      ),
    );
}

export function addAccountCommands(program: Command, terminal: Terminal): void {
  addTokenCommands(program, terminal);
  addUserCommands(program, terminal);
  program
    .command('audit')
    .description('print the audit log, newest first')
    .argument('[search]', 'only the entries with this text')
    .action((search: string | undefined) =>
      terminal.withWorkspace(({ accounts, settings }) => {
        const entries = accounts.audit.list({ search, limit: Number.MAX_SAFE_INTEGER });
        const lines = entries.map(
          ({ at, actor, event, detail }) =>
            `${showMoment(at, settings.current)}  ${actor}: ${AUDIT_EVENTS[event]}${detail && `. ${detail}`}`,
        );
        terminal.result(entries, lines.length > 0 ? lines : ['The audit log has no such entries.']);
      }),
    );
}
