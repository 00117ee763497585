import { localDate, readDate } from '../fields/calendar';

export const DAY_MS = 86_400_000;
const MINUTE_MS = 60_000;
const FIRST_WALL = Date.parse('0000-01-01T00:00:00Z');
const LAST_WALL = Date.parse('9999-12-31T23:59:59.999Z');

const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](.+))?$/;
const CLOCK = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:(Z)|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/;

/**
 * A date, or a date and time, as the local calendar and clock show it. Counting on the wall rather than in UTC
 * keeps a date a whole number of days in every time zone.
 */
export class Moment {
  private constructor(
    /** Milliseconds from 1970-01-01 00:00 on the wall. */
    readonly wall: number,
    readonly hasTime: boolean,
    // The wall clock repeats an hour each autumn, so it cannot always give the instant back.
    private readonly knownInstant?: number,
  ) {}

  static at(instant: Date): Moment | null {
    const seconds = (instant.getHours() * 60 + instant.getMinutes()) * 60 + instant.getSeconds();
    const wall = Date.parse(`${localDate(instant)}T00:00:00Z`) + seconds * 1000 + instant.getMilliseconds();
    return Number.isNaN(wall) ? null : new Moment(wall, true, instant.getTime());
  }

  static fromDays(days: number): Moment | null {
    const wall = Math.round(days * DAY_MS);
    return wall >= FIRST_WALL && wall <= LAST_WALL ? new Moment(wall, true) : null;
  }

  /** Reads an ISO date or date-time. One with an offset is moved to local time. */
  static read(text: string): Moment | null {
    const [, date, time] = DATE_TIME.exec(text) ?? [];
    if (date === undefined || readDate(date) === null) return null;
    const midnight = Date.parse(`${date}T00:00:00Z`);
    if (time === undefined) return new Moment(midnight, false);
    const clock = readClock(time);
    if (!clock) return null;
    const wall = midnight + clock.sinceMidnight;
    return clock.offset === null ? new Moment(wall, true) : Moment.at(new Date(wall - clock.offset));
  }

  get days(): number {
    return this.wall / DAY_MS;
  }

  get instant(): number {
    return this.knownInstant ?? Date.parse(this.wallText());
  }

  withoutTime(): Moment {
    return new Moment(Math.floor(this.days) * DAY_MS, false);
  }

  /** Real time between two date-times, across clock changes. As in ODK, a plain date stands for its midnight. */
  daysSince(other: Moment): number {
    if (this.hasTime && other.hasTime) return (this.instant - other.instant) / DAY_MS;
    return (this.wall - other.wall) / DAY_MS;
  }

  /** The form in which a date or date-time field stores it. */
  toStored(): string {
    return this.wallText().slice(0, this.hasTime ? 19 : 10);
  }

  /** The form in which ODK writes it, with milliseconds and the offset. */
  toText(): string {
    if (!this.hasTime) return this.toStored();
    const offset = Math.round((this.wall - this.instant) / MINUTE_MS) * MINUTE_MS;
    return `${this.wallText()}${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
  }

  private wallText(): string {
    return new Date(this.wall).toISOString().slice(0, -1);
  }
}

/** A time of day, in milliseconds. */
export interface Clock {
  sinceMidnight: number;
  offset: number | null;
}

export function readClock(text: string): Clock | null {
  const match = CLOCK.exec(text);
  if (!match) return null;
  const [, hour, minute, second = '0', utc, sign, offsetHour = '0', offsetMinute = '0'] = match;
  const offset = (Number(offsetHour) * 60 + Number(offsetMinute)) * MINUTE_MS * (sign === '-' ? -1 : 1);
  return {
    sinceMidnight: (Number(hour) * 60 + Number(minute)) * MINUTE_MS + Math.round(Number(second) * 1000),
    offset: utc || sign ? offset : null,
  };
}
