import { ownerOf } from '../devices/certificates';
import type { Workspace } from '../workspace/workspace';
import { takePacket } from './intake/take-packet';
import { installExtensions } from './merge-report';
import { lockFor, Outgoing } from './outgoing';
import { SYNC_FORMAT, SYNC_FORMAT_VERSION } from './packet/format';
import { type PacketSource, SignedPacket } from './packet/read-packet';
import { type Hello, PAGE } from './protocol';
import type { Acting } from './sync-files';

export function helloOf({ device }: Workspace): Hello {
  const { chain } = device.identity;
  const { signer, recipient } = ownerOf(chain);
  return {
    format: SYNC_FORMAT,
    formatVersion: SYNC_FORMAT_VERSION,
    kind: 'laptop',
    chain,
    keys: { signer, recipient },
  };
}

/** Merges what another device has sent, and answers with a page of what it lacks. */
export async function answer(
  workspace: Workspace,
  request: PacketSource,
  { limit = PAGE, ...acting }: Acting & { limit?: typeof PAGE },
): Promise<AsyncIterable<Uint8Array>> {
  const packet = await SignedPacket.check(request);
  const { has } = await takePacket(workspace, packet, acting);
  for (const warning of (await installExtensions(workspace)).warnings) workspace.log.write('warn', warning);
  return new Outgoing(workspace, {
    lock: lockFor(packet.envelope.chain),
    since: has,
    limit,
    watch: acting.watch,
  }).bytes();
}
