import type { DeviceRow, SyncStatus } from '../../src-shared/operations/sync';
import { type Member, Roster } from '../devices/roster';
import { countLacking } from '../store/change';
import { readProperty } from '../store/properties';
import type { Workspace } from '../workspace/workspace';
import { WaitingRoom } from './intake/waiting-room';
import { countConflicts } from './merge-report';
import { Peers } from './peers';
import { PublishedExtensions } from './published-extensions';
import { countUnlogged } from './shelves/shelf-log';

export function syncStatus(workspace: Workspace): SyncStatus {
  const { database, changes, device } = workspace;
  const roster = new Roster(workspace);
  const peers = new Map(new Peers(database).all().map((peer) => [peer.device, peer]));
  const [has, unlogged] = [changes.vector(), countUnlogged(workspace)];
  const rowOf = ({ id, name, tag, kind, isRevoked, chain, copiedFrom, ...member }: Member): DeviceRow => {
    const peer = peers.get(id);
    const theirs = peer?.has ?? member.has;
    return {
      id,
      name,
      tag,
      kind,
      administers: chain.at(-1)?.administers ?? false,
      isRevoked,
      copyOf: copiedFrom === undefined ? null : roster.nameOf(copiedFrom),
      unsent: theirs ? countLacking(has, theirs) + unlogged : null,
      isOnItsWay: Boolean(peer?.sent && countLacking(has, peer.sent) + unlogged === 0),
      lastSeen: peer?.heardAt ?? null,
      lastChange: changes.find(`${id}:${has[id] ?? 0}`)?.at ?? null,
    };
  };
  const { name, chain, was } = device.identity;
  const own = roster.find(device.id) ?? {
    id: device.id,
    name,
    tag: device.tag,
    kind: 'laptop',
    chain,
    sponsor: undefined,
    isRevoked: false,
  };
  const elsewhere = Math.max(0, ...[...peers.values()].map((peer) => peer.has[device.id] ?? 0));
  const invited = Math.max(0, ...roster.members.map((member) => member.has?.[device.id] ?? 0));
  const extensions = new PublishedExtensions(workspace);
  const publication = extensions.standing[0]?.change;
  return {
    registry: device.registry,
    own: {
      ...rowOf(own),
      copyOf: was?.name ?? null,
      unsent: Math.max(0, changes.lastSeq() - Math.max(elsewhere, invited)) + unlogged,
    },
    others: roster.devices
      .filter(({ id }) => id !== device.id)
      .map(rowOf)
      .sort((a, b) => Number(a.isRevoked) - Number(b.isRevoked) || a.name.localeCompare(b.name)),
    waiting: new WaitingRoom(database).count,
    conflicts: countConflicts(workspace),
    address: readProperty(database, 'syncAddress') as string | null,
    extensions: {
      unpublished: extensions.unpublished(),
      published: publication ? { by: publication.author, at: publication.at } : null,
    },
  };
}
