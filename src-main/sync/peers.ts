import { desc, eq, isNotNull } from 'drizzle-orm';
import type { Member } from '../devices/roster';
import { joinVectors, type Vector } from '../store/change';
import type { Database } from '../store/database';
import { peers } from '../store/sync-tables';
import type { Head } from './packet/format';

const TOLD = { devices: 50, numbers: 5000 };

/** How many devices a packet tells of. Each takes a number for every other, so in a large registry they are few. */
export const countToTell = (devices: number): number => Math.min(TOLD.devices, Math.ceil(TOLD.numbers / devices));

/** Word of a device can be old, and a device never has less than it had. */
export function afterHearing(
  known: Pick<Peer, 'has' | 'heardAt'> | undefined,
  heard: Vector,
): { has: Vector; isNews: boolean } {
  const has = joinVectors([known?.has ?? {}, heard]);
  return { has, isNews: !known?.heardAt || Object.keys(heard).some((id) => has[id] !== known.has[id]) };
}

export type Peer = typeof peers.$inferSelect;

/** What other devices are known to have. A file that was made for one counts for nothing, since it may never arrive. */
export class Peers {
  constructor(private readonly database: Database) {}

  all(): Peer[] {
    return this.database.select().from(peers).all();
  }

  find(device: string): Peer | undefined {
    return this.database.select().from(peers).where(eq(peers.device, device)).get();
  }

  hasOf(member: Member): Vector {
    return this.find(member.id)?.has ?? member.has ?? {};
  }

  hear(device: string, heard: Vector, heardAt: string | null, { isDirect = false } = {}): void {
    const { has, isNews } = afterHearing(this.find(device), heard);
    if (isNews || isDirect) this.set(device, { has, heardAt });
  }

  noteFileFor(member: Member, sent: Vector): void {
    this.set(member.id, { has: this.hasOf(member), sent });
  }

  /** Those that were heard of last. `devices` is how many have made changes. */
  toTell(devices: number): Head['peers'] {
    const { device, has, heardAt } = peers;
    return this.database
      .select({ device, has, heardAt })
      .from(peers)
      .where(isNotNull(heardAt))
      .orderBy(desc(heardAt))
      .limit(countToTell(devices))
      .all();
  }

  private set(device: string, change: Partial<Peer> & Pick<Peer, 'has'>): void {
    this.database
      .insert(peers)
      .values({ device, ...change })
      .onConflictDoUpdate({ target: peers.device, set: change })
      .run();
  }
}
