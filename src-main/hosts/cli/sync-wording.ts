import { showMoment } from '../../../src-shared/fields/stamp';
import type { Conflict, DeviceRow, MergeReport, PackReport, SyncStatus } from '../../../src-shared/operations/sync';
import type { Settings } from '../../../src-shared/settings';
import { counted } from '../../../src-shared/text/wording';

const present = (lines: (string | false)[]): string[] => lines.filter((line) => line !== false);

export const packLine = ({ changes, attachments }: PackReport): string =>
  `${counted(changes, 'change')} and ${counted(attachments, 'attachment')}`;

const openLines = ({ waiting, conflicts }: Pick<MergeReport, 'waiting' | 'conflicts'>): (string | false)[] => [
  waiting > 0 &&
    `Waiting for earlier ones: ${counted(waiting, 'change')}. Import a file that is made for this device, or holds everything.`,
  conflicts > 0 && `Open: ${counted(conflicts, 'conflict')}. "fieldstone sync conflicts" lists them.`,
];

export function mergeLines(report: MergeReport): string[] {
  const { from, changes, created, updated, attachments, toReview, extensions } = report;
  return present([
    changes + attachments === 0
      ? `Nothing new came from ${from}.`
      : `Took in ${counted(changes, 'change')} from ${from}: ${counted(created, 'new record')}, ${counted(updated, 'changed record')} and ${counted(attachments, 'attachment')}.`,
    extensions.length > 0 && `Published extensions that changed here: ${extensions.join(', ')}.`,
    ...openLines(report),
    toReview > 0 && `Waiting in Review: ${counted(toReview, 'record')}.`,
  ]);
}

export function conflictLines(conflicts: Conflict[], settings: Settings): string[] {
  if (conflicts.length === 0) return ['There are no open conflicts.'];
  return conflicts.flatMap(({ id, title, label, values }) => [
    `${id}  ${title}, ${label}`,
    ...values.map(
      ({ text, author, device, at, shown }, index) =>
        `  ${index + 1}. ${text.replaceAll('\n', '\n     ') || 'Empty'} (${author} on ${device}, ${showMoment(at, settings)})${shown ? ', shown for now' : ''}`,
    ),
  ]);
}

function deviceLine(device: DeviceRow, settings: Settings): string {
  const { name, tag, kind, isRevoked, unsent, isOnItsWay, lastSeen } = device;
  const facts = isRevoked
    ? ['revoked']
    : present([
        kind === 'invitation' && 'invited, and not heard of yet',
        lastSeen !== null && `last seen ${showMoment(lastSeen, settings)}`,
        unsent !== null && (unsent === 0 ? 'has everything' : `lacks ${counted(unsent, 'change')}`),
        Boolean(unsent) && isOnItsWay && 'which are in a file for it',
      ]);
  return `  ${name}${tag && kind === 'laptop' ? ` (${tag})` : ''}: ${facts.join(', ') || 'known only through others'}`;
}

export function statusLines(status: SyncStatus, settings: Settings): string[] {
  const { own, others, extensions, registry } = status;
  return present([
    `This is ${own.name}${own.tag ? ` (${own.tag})` : ''}, in the registry ${registry}.`,
    `Only on this device: ${counted(own.unsent ?? 0, 'change')}.`,
    others.length === 0 ? 'It knows of no other device.' : 'Other devices:',
    ...others.map((device) => deviceLine(device, settings)),
    ...openLines(status),
    others.length > 0 &&
      extensions.unpublished.length > 0 &&
      `Extensions that are not published: ${extensions.unpublished.join(', ')}.`,
  ]);
}
