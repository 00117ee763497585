import { FieldstoneError } from '../../src-shared/errors';
import type { MergeReport, PackReport } from '../../src-shared/operations/sync';
import { counted } from '../../src-shared/text/wording';
import { Roster } from '../devices/roster';
import { writeWhole } from '../files/write-whole';
import type { Watch } from '../jobs/watch';
import type { Origin } from '../store/change-log';
import { untilWritable } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { takePacket } from './intake/take-packet';
import { afterMerge } from './merge-report';
import { fileLock, getReady, Outgoing } from './outgoing';
import { type PacketSource, SignedPacket } from './packet/read-packet';
import { Peers } from './peers';
import { PublishedExtensions } from './published-extensions';

export interface Acting {
  origin: Origin;
  watch: Watch;
  /** The program that a second thread runs. */
  script?: string;
}

/** What a packet could not hold, or leaves behind. */
export function packReport(workspace: Workspace, packets: Outgoing[]): PackReport {
  const missing = new Set(packets.flatMap((packet) => [...packet.missing])).size;
  const unpublished = new PublishedExtensions(workspace).unpublished();
  const total = (part: 'changes' | 'attachments'): number => packets.reduce((sum, { held }) => sum + held[part], 0);
  const warnings = [
    missing > 0 && `${counted(missing, 'attachment')} could not be sent: they are not on this device.`,
    unpublished.length > 0 &&
      `These extensions differ from the published ones, and stay on this device: ${unpublished.join(', ')}.`,
  ];
  return {
    changes: total('changes'),
    attachments: total('attachments'),
    warnings: warnings.filter((each) => each !== false),
  };
}

/** Writes everything, or what one device is not known to have. */
export async function exportChanges(
  workspace: Workspace,
  path: string,
  { device, origin, watch }: Acting & { device?: string },
): Promise<PackReport> {
  const { database, accounts } = workspace;
  await getReady(workspace, origin, watch);
  const reader = device === undefined ? undefined : new Roster(workspace).get(device);
  if (reader?.isRevoked) throw new FieldstoneError('refused', `${reader.name} has been revoked.`);
  if (reader?.id === workspace.device.id) throw new FieldstoneError('bad_input', `${reader.name} is this device.`);
  const peers = new Peers(database);
  const packet = new Outgoing(workspace, { lock: fileLock(workspace), since: reader && peers.hasOf(reader), watch });
  await writeWhole(path, packet.bytes());
  await untilWritable(database);
  if (reader) peers.noteFileFor(reader, packet.has);
  accounts.audit.write(origin.author, 'synced', `Wrote a file for ${reader?.name ?? 'any device'}`);
  return packReport(workspace, [packet]);
}

export async function importChanges(workspace: Workspace, source: PacketSource, acting: Acting): Promise<MergeReport> {
  const taken = await takePacket(workspace, await SignedPacket.check(source, acting.watch), acting);
  const report = await afterMerge(workspace, taken.from, taken, acting.watch);
  await untilWritable(workspace.database);
  workspace.accounts.audit.write(acting.origin.author, 'synced', `Imported a file from ${report.from}`);
  return report;
}
