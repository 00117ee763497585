import { z } from 'zod';
import type { Json } from '../json';
import { type Transfer, transferSchema } from './jobs';
import { needs } from './operation';
import type { HistoryEntry } from './records';

export const SYNC_FILE_ENDING = '.fssync';
export const INVITATION_ENDING = '.fsinvite';

export const passphraseSchema = z.string().min(8, 'A passphrase has at least 8 characters.').max(1000);

export interface DeviceRow {
  id: string;
  name: string;
  /** What it puts before the serial of a code. The first device has none. */
  tag: string;
  /** An invitation stands for its device until that has been heard of. */
  kind: 'laptop' | 'invitation' | 'hub';
  /** It may publish extensions and revoke devices. */
  administers: boolean;
  isRevoked: boolean;
  /** The name of the device that it was, until it was copied or restored. */
  copyOf: string | null;
  /**
   * The changes here that it is not known to have, or null if nothing is known of that. For this device: its own
   * changes that no other is known to have.
   */
  unsent: number | null;
  /** All of those are in a file that was made for it. */
  isOnItsWay: boolean;
  /** When an exchange last told of it, by the clock of a device that took part. */
  lastSeen: string | null;
  /** When it made its newest change that is here, by its own clock. */
  lastChange: string | null;
}

export interface SyncStatus {
  registry: string;
  own: DeviceRow;
  others: DeviceRow[];
  /** The changes that have arrived, and wait for earlier ones. */
  waiting: number;
  conflicts: number;
  /** Where this device last synced over a network. */
  address: string | null;
  extensions: {
    /** The files that are new, changed or gone here. */
    unpublished: string[];
    published: { by: string; at: string } | null;
  };
}

export interface SyncSummary extends Pick<SyncStatus, 'waiting'> {
  /** This device's changes that no other is known to have. */
  unsent: number;
  /** The latest of any other device. */
  lastSeen: string | null;
}

export interface PackReport {
  changes: number;
  attachments: number;
  warnings: string[];
}

export interface MergeReport {
  /** The other device's name. */
  from: string;
  /** Those that were new here. */
  changes: number;
  /** Records, without their rows. A deletion counts as an update. */
  created: number;
  updated: number;
  attachments: number;
  /** These three are totals, also of what was there before. */
  waiting: number;
  conflicts: number;
  toReview: number;
  /** The files that were installed or removed. */
  extensions: string[];
  warnings: string[];
}

export interface Joined extends MergeReport {
  name: string;
  tag: string;
  /** The workspace that was made for the registry, unless the open one was empty. */
  newFolder: string | null;
}

export interface ExchangeReport {
  sent: PackReport;
  received: MergeReport;
}

export interface CompetingValue {
  version: string;
  /** As it is stored. For a deletion, `kept` or `deleted`. */
  value: Json;
  /** As the user reads it. It can have several lines. */
  text: string;
  author: string;
  at: string;
  /** Its name. */
  device: string;
  /** Every device shows this one until someone decides. */
  shown: boolean;
  /** The titles of the records or users that it points at, by id. */
  names?: Record<string, string>;
  /** For `kept`: what was done to the record without its deleter's knowing, oldest first. */
  edits?: (Pick<HistoryEntry, 'author' | 'at' | 'fields'> & { device: string })[];
}

export interface Conflict {
  id: string;
  kind: 'field' | 'deletion' | 'profile' | 'setting';
  profile: string | null;
  /** The record whose form has it, and the child record that it is in. */
  entity: string | null;
  record: string | null;
  row: string | null;
  rowEntity: string | null;
  field: string | null;
  title: string;
  label: string;
  canResolve: boolean;
  values: CompetingValue[];
}

const admin = needs('administer');
const device = { device: z.string() };
const deviceName = z.string().trim().min(1, 'Give the device a name.').max(100);

export const syncOperations = {
  'sync.status': needs('signIn').takes({}).reads<SyncStatus>(),
  /** Null while this is the only device. */
  'sync.summary': needs('signIn').takes({}).reads<SyncSummary | null>(),
  /** The name and tag that this workspace has taken as a copy or a restored one, until a user has noted that. */
  'sync.newDevice': needs('signIn').takes({}).reads<{ name: string; tag: string } | null>(),
  'sync.noteNewDevice': needs('signIn').takes({}).gives(),
  /** Those that the caller may see. */
  'sync.conflictCount': needs('signIn').takes({}).reads<number>(),
  /** With a record, those of that record and its rows. */
  'sync.conflicts': needs('signIn')
    .takes({ record: z.string().optional(), offset: z.int().min(0).optional(), limit: z.int().min(1).max(500) })
    .reads<Conflict[]>(),
  'sync.resolve': needs('resolveConflicts').takes({ id: z.string(), version: z.string() }).gives(),
  /** With no device, everything. */
  'sync.export': needs('sync').takes({ device: z.string().optional() }).runs<PackReport & { file: Transfer }>(),
  'sync.import': needs('sync').takes({ file: transferSchema }).runs<MergeReport>(),
  /** A hub that has to be enrolled is refused with a detail for `enrolHub`, which only an administrator may set. */
  'sync.with': needs('sync', 'thisComputer')
    .takes({ address: z.string().max(2000), enrolHub: z.boolean() })
    .runs<ExchangeReport>(),
  'sync.invite': admin
    .takes({ name: deviceName, passphrase: passphraseSchema, administers: z.boolean() })
    .runs<PackReport & { file: Transfer }>(),
  /** Whether the open workspace has neither an organisation nor a profile. */
  'sync.canJoinHere': needs('thisComputer').takes({}).reads<boolean>(),
  /** Where it cannot join here, it makes a workspace in the folder `parent`. */
  'sync.join': needs('thisComputer')
    .takes({ file: transferSchema, passphrase: z.string().max(1000), parent: z.string().trim() })
    .runs<Joined>(),
  'sync.rename': admin.takes({ ...device, name: deviceName }).gives(),
  'sync.revoke': admin.takes(device).gives(),
  /** Gives the files that differed. */
  'sync.publishExtensions': admin.takes({}).gives<string[]>(),
  /** The server's own half of another device's `sync.with`. */
  'sync.answer': admin.takes({ file: transferSchema }).runs<Transfer>(),
};
