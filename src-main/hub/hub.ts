import '../../src-shared/geometry/load-geodesy';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { type Chain, deviceOf, isSound, ownerOf, registryOf } from '../devices/certificates';
import { Keys } from '../devices/keys';
import { Revocations, REVOKED } from '../devices/revocations';
import { countLacking } from '../store/change';
import { parsed } from '../store/change-log';
import { type Head, type Item, SYNC_FORMAT, SYNC_FORMAT_VERSION } from '../sync/packet/format';
import { SignedPacket } from '../sync/packet/read-packet';
import { writePacket } from '../sync/packet/write-packet';
import { admit, enrolSchema, type Hello, PAGE, type PageLimit } from '../sync/protocol';
import { admittedBody } from '../sync/request-body';
import { givePage } from './give-page';
import { changesWhere, Tips } from './log';
import { hearOfPeers, peersToTell } from './peers';
import { Postgres, type Sql } from './postgres';
import { migrate, requireKnownVersion } from './schema';
import { Spool } from './spool';
import { requireOneHistory, takePage } from './take-page';
import { findPostgis, installPostgis } from './views/postgis';
import { refreshViews } from './views/refresh';

const SENT = 'What was sent';
const VIEW_RETRY_MS = 30_000;

export interface HubOptions {
  /** The only registry that may enrol it. */
  registry?: string;
  /** For whoever runs the hub. */
  report(message: string): void;
  limit?: PageLimit;
  viewRetryMs?: number;
}

interface Stored {
  version: number;
  seed: string;
  /** The registry that has enrolled it, or that alone may. */
  registry: string | null;
  chain: Chain | null;
  views_due: boolean;
}

async function readStored(sql: Sql, locking = ''): Promise<Stored> {
  const [stored] = await sql<Stored>(`SELECT * FROM hub ${locking}`);
  if (!stored) throw new FieldstoneError('storage', 'The hub’s database has lost its keys. Restore it from a backup.');
  requireKnownVersion(stored.version);
  return stored;
}

function helloOf({ seed, chain }: Stored): Hello {
  const { signer, recipient } = chain ? ownerOf(chain) : new Keys(seed);
  return { format: SYNC_FORMAT, formatVersion: SYNC_FORMAT_VERSION, kind: 'hub', chain, keys: { signer, recipient } };
}

async function* withFirst(first: Item, rest: AsyncIterator<Item>): AsyncGenerator<Item> {
  yield first;
  yield* { [Symbol.asyncIterator]: () => rest };
}

/** A registry's changes in PostgreSQL. It remembers nothing that it does not check there, so several can run at once. */
export class Hub {
  private writing: Promise<unknown> = Promise.resolve();
  private checked: { versions: string; revocations: Revocations } | undefined;
  private viewRetry: NodeJS.Timeout | undefined;
  private isClosed = false;

  private constructor(
    private readonly postgres: Postgres,
    private readonly options: HubOptions,
  ) {}

  static async open(url: string, options: HubOptions): Promise<Hub> {
    const hub = new Hub(new Postgres(url), options);
    try {
      await hub.postgres.transaction('write', migrate);
      await hub.write(async (sql, stored) => {
        await hub.pin(sql, stored);
        await installPostgis(sql);
      });
      // PostGIS may have come since, or a newer Fieldstone with other columns.
      await hub.updateViews();
      return hub;
    } catch (error) {
      await hub.close();
      throw error;
    }
  }

  describe(): Promise<{ database: string; registry: string | null; isEnrolled: boolean; hasPostgis: boolean }> {
    return this.postgres.transaction('read', async (sql) => {
      const { registry, chain } = await readStored(sql);
      const hasPostgis = (await findPostgis(sql)) !== undefined;
      return { database: this.postgres.place, registry, isEnrolled: chain !== null, hasPostgis };
    });
  }

  async hello(): Promise<Hello> {
    return helloOf(await this.postgres.transaction('read', readStored));
  }

  /** The first that asks has it. Whoever asks later learns whose it is. */
  async enrol(body: unknown): Promise<Hello> {
    const hello = await this.hello();
    if (hello.chain) return hello;
    const chain = enrolSchema.safeParse(body).data?.chain;
    const own = chain && ownerOf(chain);
    if (!own || own.signer !== hello.keys.signer || own.recipient !== hello.keys.recipient || !isSound(chain))
      throw new FieldstoneError('bad_input', 'That is no certificate for this hub. Nothing was changed.');
    const registry = registryOf(chain);
    return this.write(async (sql, stored) => {
      if (stored.chain) return helloOf(stored);
      if (stored.registry !== null && stored.registry !== registry)
        throw new FieldstoneError('refused', 'This hub is kept for another registry. Nothing was changed.');
      await sql('UPDATE hub SET registry = $1, chain = $2', registry, JSON.stringify(chain));
      this.options.report(`The registry ${registry} has enrolled this hub.`);
      return helloOf({ ...stored, chain });
    });
  }

  /** Takes in a device's packet, all or nothing, and answers with a page of what it lacks. Close the answer. */
  async exchange(body: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<Spool> {
    const { seed, chain, revocations } = await this.postgres.transaction('read', async (sql) => {
      const stored = await readStored(sql);
      if (!stored.chain) throw new FieldstoneError('refused', 'This hub belongs to no registry yet.');
      return { seed: stored.seed, chain: stored.chain, revocations: await this.revocations(sql, stored.chain) };
    });
    const maker = { chain, keys: new Keys(seed) };
    const request = await Spool.of(admittedBody(body, registryOf(chain), revocations), SENT);
    const { sender, head } = await this.take(request, maker).finally(() => request.close());
    const { views_due } = await this.postgres.transaction('write', async (sql) => {
      const direct = { device: deviceOf(sender), has: head.has, heardAt: new Date().toISOString() };
      await hearOfPeers(
        sql,
        direct,
        head.peers.filter(({ device }) => device !== deviceOf(chain)),
      );
      return readStored(sql);
    });
    if (views_due && !this.viewRetry) await this.updateViews();
    return this.postgres.transaction('read', async (sql) => {
      const { limit = PAGE } = this.options;
      const tips = await Tips.read(sql);
      const { has } = tips;
      const answer: Head = {
        has,
        marks: await tips.marks(Object.entries(head.has)),
        count: Math.min(limit.changes, countLacking(has, head.has)),
        peers: await peersToTell(sql, deviceOf(sender), Object.keys(has).length),
        at: new Date().toISOString(),
      };
      const lock = { recipients: [ownerOf(sender).recipient] };
      return Spool.of(
        writePacket({ maker, lock, head: answer, items: givePage(sql, has, head.has, limit) }),
        'The answer',
      );
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.viewRetry);
    await this.postgres.close();
  }

  private async take(request: Spool, own: { chain: Chain; keys: Keys }): Promise<{ sender: Chain; head: Head }> {
    const packet = await SignedPacket.check(request);
    const sender = packet.envelope.chain;
    // Its maker may have been revoked while it was on its way.
    const admitSender = async (sql: Sql): Promise<void> =>
      admit(sender, registryOf(own.chain), await this.revocations(sql, own.chain), SENT);
    const notForHub = new FieldstoneError('refused', `${SENT} is not sealed for this hub. Nothing was changed.`);
    const { head, items, close } = await packet.open({ identities: [own.keys.identity] }, notForHub);
    try {
      const rest = items[Symbol.asyncIterator]();
      const first = await rest.next();
      // One that only asks need not wait for those that write.
      await (first.done
        ? this.postgres.transaction('read', async (sql) => {
            await admitSender(sql);
            await requireOneHistory(sql, await Tips.read(sql), head.marks);
          })
        : this.write(async (sql) => {
            await admitSender(sql);
            await takePage(sql, head, withFirst(first.value, rest));
          }));
      return { sender, head };
    } finally {
      await close();
    }
  }

  /**
   * One writer at a time, among all processes, so the log has one order. This process's writers queue here, where
   * they keep no connection from its readers.
   */
  private write<T>(work: (sql: Sql, stored: Stored) => Promise<T>): Promise<T> {
    const done = this.writing.then(() =>
      this.postgres.transaction('write', async (sql) => work(sql, await readStored(sql, 'FOR UPDATE'))),
    );
    this.writing = done.catch(() => {});
    return done;
  }

  /** Their signatures are checked again only when there are others. */
  private async revocations(sql: Sql, chain: Chain): Promise<Revocations> {
    const registry = registryOf(chain);
    const all = `record > '${REVOKED}/' AND record < '${REVOKED}0'`;
    const [found] = await sql<{ all: string | null }>(
      `SELECT string_agg(device || ':' || seq, ' ' ORDER BY num) AS all FROM changes WHERE ${all}`,
    );
    const versions = `${registry} ${found?.all}`;
    if (this.checked?.versions === versions) return this.checked.revocations;
    const revocations = new Revocations(registry, (await changesWhere(sql, all)).map(parsed));
    this.checked = { versions, revocations };
    return revocations;
  }

  private async pin(sql: Sql, stored: Stored): Promise<void> {
    const { registry } = this.options;
    if (registry === undefined || registry === stored.registry) return;
    if (stored.chain)
      throw new FieldstoneError(
        'refused',
        `This hub belongs to the registry ${stored.registry}, and not to ${registry}. Each registry needs a database of its own.`,
      );
    await sql('UPDATE hub SET registry = $1', registry);
  }

  /** A view that cannot be changed now never holds up a sync. It is tried again until it can. */
  private async updateViews(): Promise<void> {
    const { report, viewRetryMs = VIEW_RETRY_MS } = this.options;
    const failures = await this.write((sql) => refreshViews(sql, report)).catch((error: unknown) => [
      `The views are not up to date yet. ${messageOf(error)}`,
    ]);
    clearTimeout(this.viewRetry);
    this.viewRetry = undefined;
    if (failures.length === 0 || this.isClosed) return;
    for (const failure of failures) report(failure);
    this.viewRetry = setTimeout(() => void this.updateViews(), viewRetryMs);
  }
}
