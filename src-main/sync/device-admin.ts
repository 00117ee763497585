import { FieldstoneError } from '../../src-shared/errors';
import { fold } from '../../src-shared/text/fold';
import { quoted } from '../../src-shared/text/wording';
import { type Member, Roster } from '../devices/roster';
import type { Origin } from '../store/change-log';
import { inTransaction } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { PublishedExtensions } from './published-extensions';

function withMember(
  workspace: Workspace,
  which: string,
  origin: Origin,
  act: (roster: Roster, member: Member) => void,
): string {
  return inTransaction(workspace.database, () => {
    new Roster(workspace).enterThis(origin);
    const roster = new Roster(workspace);
    const member = roster.get(which);
    act(roster, member);
    return member.name;
  });
}

/** Returns the name that it had. */
export function renameDevice(workspace: Workspace, which: string, name: string, origin: Origin): string {
  return withMember(workspace, which, origin, (roster, member) => {
    const isTaken = roster.devices.some(
      (each) => each.id !== member.id && !each.isRevoked && fold(each.name) === fold(name),
    );
    const message = `There is a device called ${quoted(name)} already. Choose another name.`;
    if (isTaken) throw new FieldstoneError('duplicate', message, [{ field: 'name', message }]);
    roster.rename(member, name, origin);
  });
}

/** Returns its name. */
export function revokeDevice(workspace: Workspace, which: string, origin: Origin): string {
  return withMember(workspace, which, origin, (roster, member) => {
    if (member.isRevoked) throw new FieldstoneError('refused', `${member.name} has been revoked already.`);
    roster.revoke(member, origin);
    workspace.accounts.audit.write(origin.author, 'device_revoked', member.name);
  });
}

/** Returns the files that differed. */
export async function publishExtensions(workspace: Workspace, origin: Origin): Promise<string[]> {
  const files = await new PublishedExtensions(workspace).publish(origin);
  if (files.length > 0) workspace.accounts.audit.write(origin.author, 'extensions_published', files.join(', '));
  return files;
}
