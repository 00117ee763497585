import type { Vector } from '../store/change';
import type { RawChange } from '../store/change-log';
import { type Head, markOf } from '../sync/packet/format';
import type { Sql } from './postgres';
import { asSent } from './stored-text';

/** `num` is its place in the hub's log. */
export type Kept = RawChange & { num: number };
export type Place = [device: string, seq: number];
type Mark = Head['marks'][number];

export const changesWhere = (sql: Sql, condition: string, ...values: unknown[]): Promise<Kept[]> =>
  sql<Kept>(`SELECT * FROM changes WHERE ${condition}`, ...values);

/** Some columns of the changes at these places, for those that the log has. */
export async function changesAt<Column extends keyof Kept>(
  sql: Sql,
  places: Place[],
  columns: Column[],
): Promise<Pick<Kept, Column>[]> {
  if (places.length === 0) return [];
  return sql(
    `SELECT found.* FROM unnest($1::text[], $2::bigint[]) AS place (device, seq),
      LATERAL (SELECT ${columns.join()} FROM changes WHERE device = place.device AND seq = place.seq LIMIT 1) AS found`,
    places.map(([device]) => device),
    places.map(([, seq]) => seq),
  );
}

/** How far the log has each device's changes. */
export class Tips {
  readonly has: Vector;

  private constructor(
    private readonly sql: Sql,
    private readonly tips: Map<string, Mark>,
  ) {
    this.has = Object.fromEntries([...tips.values()].map(([device, seq]) => [device, seq]));
  }

  static async read(sql: Sql): Promise<Tips> {
    const rows = await sql<{ device: string; seq: number; mark: string }>('SELECT * FROM tips');
    return new Tips(sql, new Map(rows.map(({ device, seq, mark }) => [device, [device, seq, mark]])));
  }

  /** Notes the last of each device among changes that have just been added. */
  static async advance(sql: Sql, added: Kept[]): Promise<void> {
    const last = [...new Map(added.map((change) => [change.device, change])).values()];
    await sql(
      `INSERT INTO tips SELECT * FROM json_populate_recordset(null::tips, $1)
        ON CONFLICT (device) DO UPDATE SET seq = excluded.seq, mark = excluded.mark`,
      JSON.stringify(last.map((change) => ({ device: change.device, seq: change.seq, mark: markOf(asSent(change)) }))),
    );
  }

  /** Of each device: its last change, and those at the earlier places. */
  async marks(places: Place[]): Promise<Mark[]> {
    const earlier = places.filter(([device, seq]) => seq < (this.has[device] ?? 0));
    const found = await changesAt(this.sql, earlier, ['device', 'seq', 'action', 'record', 'at']);
    return [...this.tips.values(), ...found.map((change): Mark => [change.device, change.seq, markOf(asSent(change))])];
  }

  /** A device of which the log has another history than the marks tell of. */
  async differing(marks: Mark[]): Promise<string | undefined> {
    const own = await this.marks(marks.map(([device, seq]) => [device, seq]));
    const byPlace = new Map(own.map(([device, seq, mark]) => [`${device}:${seq}`, mark]));
    return marks.find(([device, seq, mark]) => (byPlace.get(`${device}:${seq}`) ?? mark) !== mark)?.[0];
  }
}
