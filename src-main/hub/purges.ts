import { basisSubject } from '../devices/basis';
import { type Erasure, erasuresOf, knownFrom, purged } from '../merge/erasure';
import { isRecordAction, type Logged } from '../store/change';
import { parsed, type RawChange, unparsed } from '../store/change-log';
import { forgetUses, noteUses } from './attachments';
import { changesWhere, type Kept } from './log';
import type { Sql } from './postgres';
import { settleRecords } from './records';

const AT_ONCE = 2000;

/** The changes that an erasure may alter, some at a time. */
async function* reachedBy(sql: Sql, profile: string, { entity, keys, records }: Erasure): AsyncGenerator<Kept[]> {
  const ofEntity = 'profile = $1 AND entity = $2';
  if (records) {
    for (let from = 0; from < records.length; from += AT_ONCE)
      yield await changesWhere(
        sql,
        `${ofEntity} AND record = ANY($3)`,
        profile,
        entity,
        records.slice(from, from + AT_ONCE),
      );
    return;
  }
  const naming = 'EXISTS (SELECT FROM unnest($3::text[]) AS key WHERE strpos(data, key) > 0)';
  const texts = keys.length > 0 ? keys.map((key) => JSON.stringify(key)) : [''];
  const [end] = await sql<{ num: number }>('SELECT max(num) AS num FROM changes');
  for (let from = 0; from < (end?.num ?? 0); from += AT_ONCE)
    yield await changesWhere(
      sql,
      `${ofEntity} AND ${naming} AND num > $4 AND num <= $5`,
      profile,
      entity,
      texts,
      from,
      from + AT_ONCE,
    );
}

async function erase(sql: Sql, profile: string, erasure: Erasure, released: Set<string>): Promise<void> {
  const { records: _chosen, ...ofEach } = erasure;
  for await (const before of reachedBy(sql, profile, erasure)) {
    if (before.length === 0) continue;
    const stripped = before.map((change) => purged(parsed(change), [ofEach]));
    const after = stripped.map((change) => ({ ...unparsed(change), num: change.num }));
    await sql(
      `UPDATE changes SET data = given.data, extra = given.extra FROM json_populate_recordset(null::changes, $1) AS given
        WHERE changes.num = ANY($2) AND changes.num = given.num
          AND (changes.data, changes.extra) IS DISTINCT FROM (given.data, given.extra)`,
      JSON.stringify(after),
      after.map(({ num }) => num),
    );
    for (const hash of await forgetUses(sql, before)) released.add(hash);
    await noteUses(sql, after);
    await settleRecords(
      sql,
      stripped.filter(({ action }) => isRecordAction(action)),
    );
  }
}

/** A purge reaches every change that was made without knowing of it, whichever of the two arrives first. */
export class Purges {
  /** The attachments that erased changes named. A later change of the same page may name one again. */
  readonly released = new Set<string>();
  private readonly known: { purge: Logged; erasures: Erasure[] }[] = [];
  private readonly bases = new Map<string, Logged[]>();

  private constructor(private readonly sql: Sql) {}

  static async read(sql: Sql): Promise<Purges> {
    const purges = new Purges(sql);
    for (const purge of (await changesWhere(sql, "record IS NULL AND action = 'purge'")).map(parsed))
      purges.known.push({ purge, erasures: erasuresOf(purge) });
    return purges;
  }

  /** Call it once the purge, and all that came before it, is in the log. */
  async carryOut(purge: Logged): Promise<void> {
    const erasures = erasuresOf(purge);
    this.known.push({ purge, erasures });
    for (const erasure of erasures) await erase(this.sql, purge.profile, erasure, this.released);
  }

  /** Call it before the basis is in the log. */
  async noteBasis(basis: Logged): Promise<void> {
    (await this.basesOf(basis.device)).push(basis);
  }

  async stripped(change: RawChange): Promise<RawChange> {
    if (this.known.length === 0 || change.entity === null) return change;
    const { device, seq, profile } = change;
    const bases = await this.basesOf(device);
    const unheard = this.known.filter(
      ({ purge }) => purge.profile === profile && seq < knownFrom(purge, device, bases),
    );
    return unheard.length > 0
      ? unparsed(
          purged(
            parsed(change),
            unheard.flatMap(({ erasures }) => erasures),
          ),
        )
      : change;
  }

  private async basesOf(device: string): Promise<Logged[]> {
    const bases =
      this.bases.get(device) ??
      (await changesWhere(this.sql, 'record = $1 ORDER BY seq', basisSubject(device))).map(parsed);
    this.bases.set(device, bases);
    return bases;
  }
}
