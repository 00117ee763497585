import pg from 'pg';
import { FieldstoneError, messageOf, systemCodeOf } from '../../src-shared/errors';

const CONNECTIONS = 10;
const CONNECTING_MS = 30_000;

/**
 * Each transaction sets these itself, so a pooler may share its connection. Every query of the hub has an index, and
 * must use it also while the statistics lag behind a table's growth. A process that hangs must not keep its locks.
 */
const SETTINGS = `SET LOCAL search_path = fieldstone_hub; SET LOCAL jit = off; SET LOCAL enable_seqscan = off;
  SET LOCAL standard_conforming_strings = on; SET LOCAL idle_in_transaction_session_timeout = '2min'`;

const BEGIN = {
  /** It sees the database as it was at one moment. */
  read: 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY',
  write: 'BEGIN ISOLATION LEVEL READ COMMITTED',
};

const CAUSES: [codes: RegExp, cause: string][] = [
  [/^(ECONNREFUSED|ENOENT)$/, 'PostgreSQL is not running there. Start it, or check the host and the port.'],
  [/^(ENOTFOUND|EAI_AGAIN)$/, 'The name of its host could not be looked up.'],
  [/^3D000$/, 'There is no such database. Create it with createdb.'],
  [/^(28|SASL)/, 'PostgreSQL did not let the user in. Check the user, the password and pg_hba.conf.'],
  [/^42501$/, 'The user lacks a right. Make it the owner of the database, or grant it CREATE there.'],
  [/^25006$/, 'It is read-only, as a standby is. Give the address of the primary.'],
  [/^53100$/, 'Its disk is full.'],
  [/^(57P0|08|ECONNRESET|EPIPE|ETIMEDOUT|Connection terminated unexpectedly)/, 'The connection was lost.'],
];

/** What PostgreSQL, or the way to it, did wrong. The message is for whoever runs the hub, and not for devices. */
export class DatabaseFailure extends FieldstoneError {
  /** PostgreSQL's SQLSTATE, or the system's code. */
  readonly state: string;

  constructor(place: string, error: unknown) {
    const state = systemCodeOf(error);
    const said = messageOf(error) || state;
    // The driver's own errors have no code.
    const cause = CAUSES.find(([codes]) => codes.test(state || said))?.[1];
    super('storage', `The database ${place} cannot be used. ${cause ? `${cause} (${said})` : `${said}.`}`);
    this.state = state;
  }
}

/** Runs a statement in a transaction, and gives its rows. */
export type Sql = <Row = never>(statement: string, ...values: unknown[]) => Promise<Row[]>;

/** Returns the failure, if there is one, and the transaction then goes on as if the work had not begun. */
export async function attempt(sql: Sql, work: () => Promise<unknown>): Promise<DatabaseFailure | undefined> {
  await sql('SAVEPOINT attempt');
  try {
    await work();
    await sql('RELEASE attempt');
    return undefined;
  } catch (error) {
    if (!(error instanceof DatabaseFailure)) throw error;
    await sql('ROLLBACK TO attempt; RELEASE attempt');
    return error;
  }
}

/** Names the database without the password. No message repeats the URL, since a wrong one has it in any place. */
function placeOf(url: string): string {
  const wrong = (advice: string): Error =>
    new FieldstoneError('bad_input', `The database URL cannot be read. ${advice}`);
  const example = 'Give one such as postgres://USER:PASSWORD@HOST:5432/DATABASE.';
  const escaping = 'In a user or password, write / as %2F, ? as %3F, # as %23, @ as %40 and % as %25.';
  if (!/^postgres(ql)?:\/\//.test(url)) throw wrong(example);
  if (/^\w+:\/\/[^/?#]*[/?#].*@/s.test(url)) throw wrong(escaping);
  try {
    const { database, host, port, user } = new pg.Client({ connectionString: url });
    return `${database} on ${host}:${port} (as ${user})`;
  } catch (error) {
    const isOfFile = /^E[A-Z]+$/.test(systemCodeOf(error));
    throw wrong(isOfFile ? `A file that it names cannot be opened (${messageOf(error)}).` : `${example} ${escaping}`);
  }
}

/** The connections to one database. One that is lost is replaced when it is next needed. */
export class Postgres {
  readonly place: string;
  private readonly pool: pg.Pool;

  constructor(url: string) {
    this.place = placeOf(url);
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, Number);
    this.pool = new pg.Pool({
      connectionString: url,
      fallback_application_name: 'fieldstone hub',
      max: CONNECTIONS,
      connectionTimeoutMillis: CONNECTING_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: CONNECTING_MS,
      types,
    });
    // Unheard, these would end the process. Whoever is using the connection gets the failure from its query.
    this.pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  }

  async transaction<T>(kind: keyof typeof BEGIN, work: (sql: Sql) => Promise<T>): Promise<T> {
    const fail = (error: unknown): never => {
      throw new DatabaseFailure(this.place, error);
    };
    const client = await this.pool.connect().catch(fail);
    const sql: Sql = async (statement, ...values) => (await client.query(statement, values).catch(fail)).rows;
    try {
      await sql(`${BEGIN[kind]}; ${SETTINGS}`);
      const result = await work(sql);
      await sql('COMMIT');
      client.release();
      return result;
    } catch (error) {
      await client.query('ROLLBACK').then(
        () => client.release(),
        () => client.release(true),
      );
      throw error;
    }
  }

  close(): Promise<void> {
    return this.pool.end();
  }
}
