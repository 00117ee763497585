import { hostname } from 'node:os';
import { z } from 'zod';
import { FieldstoneError } from '../../src-shared/errors';
import { asStored } from '../../src-shared/json';
import { ChangeLog } from '../store/change-log';
import { type Database, inTransaction, prepared } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';
import { peers } from '../store/sync-tables';
import { noteBasis } from './basis';
import { type Approval, certify, type Chain, chainSchema, deviceOf, ownerOf, registryOf } from './certificates';
import { Keys, newSeed } from './keys';
import { Place } from './place';
import { copyTag } from './tags';

const identitySchema = z.object({
  name: z.string(),
  seed: z.string(),
  chain: chainSchema,
  /** Every device of the registry has it. Files are sealed with it until a device is revoked. */
  registrySeed: z.string(),
  /** Files are sealed for its invitation until their maker has heard of the device itself. */
  invitationSeed: z.string().optional(),
  /** The device that this workspace was until it was found to be a copy, or an older state. */
  was: z.object({ name: z.string(), tag: z.string() }).optional(),
});

export type Identity = z.infer<typeof identitySchema>;

/** Who this workspace is among the devices of its registry. A workspace that nobody invited founds a registry. */
export class ThisDevice {
  private readonly place: Place;
  private readonly changes: ChangeLog;

  constructor(
    private readonly database: Database,
    folder: string,
  ) {
    this.place = new Place(folder);
    this.changes = new ChangeLog(database);
  }

  get identity(): Identity {
    return identitySchema.parse(readProperty(this.database, 'identity'));
  }

  get id(): string {
    return this.changes.device;
  }

  get tag(): string {
    return String(readProperty(this.database, 'deviceTag') ?? '');
  }

  get registry(): string {
    return registryOf(this.identity.chain);
  }

  get keys(): Keys {
    return new Keys(this.identity.seed);
  }

  get administers(): boolean {
    return ownerOf(this.identity.chain).administers;
  }

  /** `what` ends the sentence "Only an administrator's device can …". */
  requireAdministering(what: string): void {
    if (this.administers) return;
    throw new FieldstoneError(
      'refused',
      `Only an administrator’s device can ${what}: the first one, or one that was invited as such.`,
    );
  }

  approve(statement: unknown[]): Approval {
    return { chain: this.identity.chain, signature: this.keys.sign(statement).toString('base64url') };
  }

  /** Call it on opening, before anything is written. A copy, or an older state, carries on as a new device. */
  takePlace(): void {
    if (this.isAtHome()) return;
    inTransaction(this.database, () => {
      // Another process may have got here first.
      if (this.isAtHome()) return;
      if (readProperty(this.database, 'identity') === null) this.found();
      else if (readProperty(this.database, 'home') !== null) this.carryOnAsCopy();
      writeProperty(this.database, 'home', this.place.restamp());
    });
  }

  /** Call it outside any transaction. */
  noteSequence(): void {
    const { $client: sqlite } = this.database;
    if (sqlite.open && !sqlite.inTransaction) this.place.noteSequence(this.id, this.changes.lastSeq());
  }

  become(identity: Identity, tag: string): void {
    writeProperty(this.database, 'identity', asStored(identity));
    writeProperty(this.database, 'device', deviceOf(identity.chain));
    writeProperty(this.database, 'deviceTag', tag);
  }

  /** New keys, vouched for by the old ones, which it then forgets. `rename` gets the new id before it writes anything. */
  carryOnAsNew(rename = (_device: string): void => {}): void {
    const { name, chain, registrySeed } = this.identity;
    const [seed, tag] = [newSeed(), copyTag()];
    const longer: Chain = [...chain, certify(this.keys, new Keys(seed), this.administers)];
    const copy = `${name.replace(/ \(copy \w+\)$/, '')} (copy ${tag})`;
    this.become({ name: copy, seed, chain: longer, registrySeed, was: { name, tag: this.tag } }, tag);
    rename(this.id);
    const known = "SELECT device || ':' || seq FROM changes WHERE record IS NULL ORDER BY num";
    noteBasis(this.changes, prepared<string>(this.database, known).pluck().all());
  }

  /** The original has at least what was copied, so a file for it need not hold that. */
  private carryOnAsCopy(): void {
    const original = { device: this.id, has: this.changes.vector() };
    this.database.insert(peers).values(original).onConflictDoNothing().run();
    this.carryOnAsNew();
  }

  private found(): void {
    const seed = newSeed();
    const keys = new Keys(seed);
    const name = hostname().split('.')[0] || 'First device';
    this.become({ name, seed, chain: [certify(keys, keys, true)], registrySeed: newSeed() }, '');
  }

  private isAtHome(): boolean {
    const home = readProperty(this.database, 'home');
    // The file is read first, since it is written only after what it counts.
    return home !== null && home === this.place.stamp && this.place.sequenceOf(this.id) <= this.changes.lastSeq();
  }
}
