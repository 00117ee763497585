import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { certify } from '../../devices/certificates';
import { Keys, newSeed } from '../../devices/keys';
import { Roster } from '../../devices/roster';
import { invitationStem, invitedTag } from '../../devices/tags';
import { UNWATCHED } from '../../jobs/watch';
import { itemsWaiting, reviewedModels } from '../../review/waiting';
import { inTransaction } from '../../store/database';
import { users } from '../../store/schema';
import { ORIGIN, temporaryFolder, TestRegistry } from '../../testing/registry';
import { Workspace } from '../../workspace/workspace';
import { listConflicts, resolveConflict } from '../conflicts/conflict-list';
import { packetFile } from '../packet/read-packet';
import { replayDifferences } from '../replay';
import { exportChanges, importChanges } from '../sync-files';

export const ACTING = { origin: ORIGIN, watch: UNWATCHED };

/** Of two competing values the one that is shown goes by the devices' ids, so a run repeats only if those do. */
const seedOf = (name) => Buffer.from(name).toString('base64url');

/** One laptop of a registry. */
export class Laptop extends TestRegistry {
  private stick = temporaryFolder();
  private files = 0;
  private invited = 0;

  /** As an invitation would, but without the half second that a passphrase takes. */
  async enrol(name, { administers = false } = {}) {
    const { device, database } = this.workspace;
    const other = new Laptop(null);
    const seed = seedOf(name);
    const chain = [...device.identity.chain, certify(device.keys, new Keys(seed), administers)];
    const tag = invitedTag(invitationStem(device.tag, (this.invited += 1)));
    other.workspace.device.become({ name, seed, chain, registrySeed: device.identity.registrySeed } as never, tag);
    other.workspace.database.delete(users).run();
    inTransaction(database, () =>
      new Roster(this.workspace).enter({ name, tag, kind: 'laptop', chain } as never, ORIGIN),
    );
    await other.take(await this.file());
    return other;
  }

  async file(device = undefined) {
    const path = join(this.stick, `${(this.files += 1)}.fssync`);
    await exportChanges(this.workspace, path, { ...ACTING, device });
    return path;
  }

  take(path) {
    return importChanges(this.workspace, packetFile(path), ACTING);
  }

  /** A second laptop that is given a copy of this one's folder. */
  async copy() {
    const other = new Laptop(null);
    await Promise.all([this.workspace.close(), other.workspace.close()]);
    cpSync(this.folder, other.folder, { recursive: true, preserveTimestamps: true });
    for (const each of [this, other]) each.workspace = Workspace.open(each.folder);
    return other;
  }

  edit(id, values, entity = 'Thing') {
    return this.submit(values, { id, entity });
  }

  conflicts() {
    return listConflicts(this.workspace, {});
  }

  async resolve(conflict, value) {
    const { version } = conflict.values.find((each) => each.value === value);
    await resolveConflict(this.workspace, conflict.id, version, ORIGIN);
  }

  toReview(kind = 'failing') {
    const models = reviewedModels(this.workspace.profiles.get('Test'));
    return itemsWaiting(this.workspace, models, kind as never).map(({ title, problems }) => [
      title.split(' ')[0],
      problems[0].message,
    ]);
  }

  /** All that must be the same wherever the changes are. */
  data() {
    const all = (sql) => this.workspace.database.$client.prepare(sql).all();
    const parse = (rows, key) => rows.map((row) => ({ ...row, [key]: JSON.parse(row[key]) }));
    return {
      records: parse(
        all(`SELECT id, entities.key, data, version, updated_at, deleted, parent
          FROM records JOIN entities ON entities.num = entity ORDER BY id`),
        'data',
      ),
      profiles: parse(all('SELECT * FROM profiles ORDER BY key'), 'definition'),
      conflicts: this.conflicts().map(({ values, ...rest }) => ({ ...rest, values: values.map(({ value }) => value) })),
      users: all('SELECT id, name, email, role, password, active FROM users ORDER BY id'),
    };
  }

  differences() {
    return [...replayDifferences(this.workspace, UNWATCHED)];
  }
}

/** The first laptop and those that it has enrolled, each of which knows of the others. */
export async function fleet(definition, names = ['Second']) {
  const laptops = [new Laptop(null)];
  const [first, keys] = [laptops[0], new Keys(seedOf('First'))];
  const identity = {
    name: 'First',
    seed: seedOf('First'),
    chain: [certify(keys, keys, true)],
    registrySeed: newSeed(),
  };
  first.workspace.device.become(identity as never, '');
  first.fill(definition);
  for (const name of names) laptops.push(await first.enrol(name));
  await meet(...laptops);
  return laptops;
}

/** Files go round until all have the same changes. Then all must show the same, and that must be what the log says. */
export async function meet(...laptops) {
  const [first, ...others] = laptops;
  const has = (laptop) => JSON.stringify(laptop.workspace.changes.vector());
  do {
    for (const other of others) await first.take(await other.file());
    const all = await first.file();
    for (const other of others) await other.take(all);
  } while (others.some((other) => has(other) !== has(first)));
  for (const other of others) expect(other.data()).toEqual(first.data());
  for (const laptop of laptops) expect(laptop.differences()).toEqual([]);
}
