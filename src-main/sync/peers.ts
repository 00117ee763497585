import { eq } from 'drizzle-orm';
import type { Member } from '../devices/roster';
import { joinVectors, type Vector } from '../store/change';
import type { Database } from '../store/database';
import { peers } from '../store/sync-tables';
import type { Head } from './packet/format';

/** A packet tells of no more devices than this, since each takes a number for every other. */
const TOLD_OF = 50;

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

  /** Word of a device can be old, and a device never has less than it had. */
  hear(device: string, has: Vector, heardAt: string | null, { isDirect = false } = {}): void {
    const known = this.find(device);
    const joined = joinVectors([known?.has ?? {}, has]);
    const isNews = !known?.heardAt || Object.keys(has).some((id) => joined[id] !== known.has[id]);
    if (isNews || isDirect) this.set(device, { has: joined, heardAt });
  }

  noteFileFor(member: Member, sent: Vector): void {
    this.set(member.id, { has: this.hasOf(member), sent });
  }

  toTell(): Head['peers'] {
    return this.all()
      .filter(({ heardAt }) => heardAt !== null)
      .sort((a, b) => String(b.heardAt).localeCompare(String(a.heardAt)))
      .slice(0, TOLD_OF)
      .map(({ device, has, heardAt }) => ({ device, has, heardAt }));
  }

  private set(device: string, change: Partial<Peer> & Pick<Peer, 'has'>): void {
    this.database
      .insert(peers)
      .values({ device, ...change })
      .onConflictDoUpdate({ target: peers.device, set: change })
      .run();
  }
}
