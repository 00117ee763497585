import type { Head } from '../sync/packet/format';
import { afterHearing, countToTell } from '../sync/peers';
import type { Sql } from './postgres';

type Peer = Head['peers'][number];

const PEERS = 'SELECT device, has, heard_at AS "heardAt" FROM peers';

/** Notes what the sender has, and what it tells of others. It is only word, so a note may be lost or overtaken. */
export async function hearOfPeers(sql: Sql, sender: Peer, others: Peer[]): Promise<void> {
  const told = new Map([...others, sender].map((peer) => [peer.device, peer]));
  const known = await sql<Peer>(`${PEERS} WHERE device = ANY($1)`, [...told.keys()]);
  const news = [...told.values()].flatMap((peer) => {
    const { device, heardAt } = peer;
    const { has, isNews } = afterHearing(
      known.find((each) => each.device === device),
      peer.has,
    );
    return isNews || peer === sender ? [{ device, has, heard_at: heardAt }] : [];
  });
  await sql('SET LOCAL synchronous_commit = off');
  // In one order, so that two exchanges never wait for each other.
  await sql(
    `INSERT INTO peers SELECT * FROM json_populate_recordset(null::peers, $1) ORDER BY device
      ON CONFLICT (device) DO UPDATE SET has = excluded.has, heard_at = excluded.heard_at`,
    JSON.stringify(news),
  );
}

/** The devices that were heard of last. */
export function peersToTell(sql: Sql, reader: string, devices: number): Promise<Peer[]> {
  const latest = 'device <> $1 AND heard_at IS NOT NULL ORDER BY heard_at DESC LIMIT $2';
  return sql<Peer>(`${PEERS} WHERE ${latest}`, reader, countToTell(devices));
}
