import { randomInt } from 'node:crypto';
import { type Database, prepared } from '../store/database';
import { readProperty } from '../store/properties';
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
    return prepared<string>(
      this.database,
      'SELECT record FROM issued_codes WHERE entity = ? AND field = ? AND scope = ? AND code = ?',
    )
      .pluck()
      .get(entity, field, scope, code.toLowerCase());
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
    prepared(
      this.database,
      'INSERT OR IGNORE INTO issued_codes (entity, field, scope, code, record) VALUES (?, ?, ?, ?, ?)',
    ).run(entity, field, scope, code.toLowerCase(), record);
  }

  /** Remembers where a serial stands, so that the next draw reads only the codes entered since. */
  advance(series: Series, pattern: Pattern): void {
    if (pattern.digits === null) return;
    const seen = prepared<number | null>(this.database, 'SELECT max(num) FROM issued_codes').pluck().get() ?? 0;
    prepared(this.database, 'INSERT OR REPLACE INTO serials (key, last, seen) VALUES (?, ?, ?)').run(
      counterKey(series, pattern),
      this.highest(series, pattern),
      seen,
    );
  }

  private highest(series: Series, pattern: Pattern): number {
    const { database } = this;
    const counter = prepared<{ last: number; seen: number }>(
      database,
      'SELECT last, seen FROM serials WHERE key = ?',
    ).get(counterKey(series, pattern));
    const start = (pattern.before.split(RANDOM)[0] ?? '').toLowerCase();
    // A counter makes the range of new rows the short way in; without one, the index on the code is.
    const codes = prepared<string>(
      database,
      `SELECT code FROM issued_codes ${counter ? 'NOT INDEXED' : ''}
       WHERE num > ? AND entity = ? AND field = ? AND scope = ? AND code BETWEEN ? AND ?`,
    )
      .pluck()
      .all(counter?.seen ?? 0, series.entity, series.field, pattern.scope, `${start}0`, `${start}:`);
    return codes.reduce((highest, code) => Math.max(highest, serialIn(code, pattern) ?? 0), counter?.last ?? 0);
  }
}

export function counterKey({ entity, field }: Series, { scope, before, after }: Pattern): string {
  return JSON.stringify([entity, field, scope, before.toLowerCase(), after.toLowerCase()]);
}
