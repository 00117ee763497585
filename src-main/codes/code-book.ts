import { randomInt } from 'node:crypto';
import { and, eq, max, sql } from 'drizzle-orm';
import type { Database } from '../store/database';
import { readProperty } from '../store/properties';
import { issuedCodes, serials } from '../store/schema';
import { type Pattern, RANDOM, serialIn, spell } from './pattern';

const RANDOM_TRIES = 1000;

/** One code field of one entity. Each counts for itself. */
export interface Series {
  entity: number;
  field: string;
}

export interface Drawn {
  code: string;
  serial: number;
}

/** Every code that a record has ever held, and the serials. Nothing leaves it, so no code is given out twice. */
export class CodeBook {
  constructor(private readonly database: Database) {}

  get deviceTag(): string {
    return String(readProperty(this.database, 'deviceTag') ?? '');
  }

  /** The id of the record that holds or held the code. */
  holderOf({ entity, field }: Series, scope: string, code: string): string | undefined {
    const where = and(
      eq(issuedCodes.entity, entity),
      eq(issuedCodes.field, field),
      eq(issuedCodes.scope, scope),
      eq(issuedCodes.code, code.toLowerCase()),
    );
    return this.database.select({ record: issuedCodes.record }).from(issuedCodes).where(where).get()?.record;
  }

  /** The next free code, or null if the random digits are used up. It writes nothing. */
  draw(series: Series, pattern: Pattern, isReserved: (code: string) => boolean, atLeast = 1): Drawn | null {
    const hasRandom = (pattern.before + pattern.after).includes(RANDOM);
    let serial = pattern.digits === null ? 0 : Math.max(atLeast, this.highest(series, pattern) + 1);
    // With neither a serial nor random digits, a code is just its parts, and records may share it.
    if (pattern.digits === null && !hasRandom) return { code: spell(pattern, 0, String), serial };
    for (let tries = 0; pattern.digits !== null || tries < RANDOM_TRIES; tries += 1) {
      const code = spell(pattern, serial, () => String(randomInt(10)));
      if (!isReserved(code) && this.holderOf(series, pattern.scope, code) === undefined) return { code, serial };
      serial += 1;
    }
    return null;
  }

  /** Notes a code that a record holds, whether it was generated or supplied. */
  enter({ entity, field }: Series, scope: string, code: string, record: string): void {
    this.database
      .insert(issuedCodes)
      .values({ entity, field, scope, code: code.toLowerCase(), record })
      .onConflictDoNothing()
      .run();
  }

  /** Remembers where a serial stands, so that the next draw reads only the codes entered since. */
  advance(series: Series, pattern: Pattern): void {
    if (pattern.digits === null) return;
    const state = {
      last: this.highest(series, pattern),
      seen:
        this.database
          .select({ num: max(issuedCodes.num) })
          .from(issuedCodes)
          .get()?.num ?? 0,
    };
    this.database
      .insert(serials)
      .values({ key: counterKey(series, pattern), ...state })
      .onConflictDoUpdate({ target: serials.key, set: state })
      .run();
  }

  private highest(series: Series, pattern: Pattern): number {
    const counter = this.database
      .select()
      .from(serials)
      .where(eq(serials.key, counterKey(series, pattern)))
      .get();
    const start = (pattern.before.split(RANDOM)[0] ?? '').toLowerCase();
    // A counter makes the range of new rows the short way in; without one, the index on the code is.
    const codes = this.database.all<{ code: string }>(sql`
      SELECT code FROM ${issuedCodes} ${sql.raw(counter ? 'NOT INDEXED' : '')}
      WHERE num > ${counter?.seen ?? 0} AND entity = ${series.entity} AND field = ${series.field}
        AND scope = ${pattern.scope} AND code BETWEEN ${`${start}0`} AND ${`${start}:`}`);
    return codes.reduce((highest, { code }) => Math.max(highest, serialIn(code, pattern) ?? 0), counter?.last ?? 0);
  }
}

export function counterKey({ entity, field }: Series, { scope, before, after }: Pattern): string {
  return JSON.stringify([entity, field, scope, before.toLowerCase(), after.toLowerCase()]);
}
