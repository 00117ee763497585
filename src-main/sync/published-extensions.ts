import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { FieldstoneError } from '../../src-shared/errors';
import { hashSchema } from '../../src-shared/fields/attachments';
import { asStored, type Json, sameJson } from '../../src-shared/json';
import { approvalSchema, isApproved } from '../devices/certificates';
import { isImportable } from '../extensions/compile';
import { Lineage } from '../merge/lineage';
import { competing, registersOf, type Standing } from '../merge/registers';
import { type Logged, versionOf } from '../store/change';
import type { Change, Origin } from '../store/change-log';
import { replaceConflicts } from '../store/conflict-list';
import { inTransaction, untilWritable } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';
import type { Workspace } from '../workspace/workspace';

export const EXTENSIONS = '@extensions/published';

/** No part of a path is hidden or leads upward, on any system. */
const isInside = (name: string): boolean => name.split('/').every((part) => /^[^.\\:\0][^\\:\0]*$/.test(part));

const filesSchema = z.array(z.object({ name: z.string().refine(isInside), hash: hashSchema }));
type Files = z.infer<typeof filesSchema>;

const statementOf = (files: Files): unknown[] => ['extensions', files.map(({ name, hash }) => [name, hash])];
const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');
const hashAt = (path: string): string | undefined =>
  statSync(path, { throwIfNoEntry: false })?.isFile() ? hashOf(readFileSync(path)) : undefined;

/** The modules, and what they can import. The typings are made anew on each device. */
function namesIn(folder: string, within = ''): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(join(folder, within)).flatMap((entry) => {
    const name = within + entry;
    const stat = isInside(name) && entry !== 'node_modules' && statSync(join(folder, name), { throwIfNoEntry: false });
    if (!stat) return [];
    if (stat.isDirectory()) return name.split('/').length < 10 ? namesIn(folder, `${name}/`) : [];
    return isImportable(name) && !/\.d\.ts$|^tsconfig\.json$/i.test(name) ? name : [];
  });
}

export const fileList = (files: Json): Files => filesSchema.safeParse(files).data ?? [];

/** The extension code that every device of the registry is to run. Only an administering device's signature counts. */
export class PublishedExtensions {
  constructor(private readonly workspace: Workspace) {}

  /** The signed publications that no later signed one has replaced, with the one that counts first. */
  get standing(): Standing[] {
    const { changes, device } = this.workspace;
    const log = changes.ofRecord(EXTENSIONS);
    const isSigned = ({ data }: Change): boolean => {
      const [files, approval] = [filesSchema.safeParse(data.files).data, approvalSchema.safeParse(data.approval).data];
      return Boolean(files && approval && isApproved(device.registry, statementOf(files), approval));
    };
    return registersOf(log.filter(isSigned), new Lineage<Logged>(log)).get('files') ?? [];
  }

  get files(): Files {
    return fileList(this.standing[0]?.value ?? []);
  }

  /** The files that are new, changed or gone in this device's folder. */
  unpublished(): string[] {
    const { path } = this.workspace.extensions;
    const published = new Map(this.files.map(({ name, hash }) => [name, hash]));
    const names = [...new Set([...namesIn(path), ...published.keys()])].sort();
    return names.filter((name) => hashAt(join(path, name)) !== published.get(name));
  }

  /** Publishes this device's folder as it is. Returns the files that differed. */
  async publish(origin: Origin): Promise<string[]> {
    const { device, extensions, database } = this.workspace;
    device.requireAdministering('publish extensions');
    const differing = this.unpublished();
    if (differing.length === 0) return [];
    const files: Files = [];
    for (const name of namesIn(extensions.path).sort())
      files.push({ name, hash: await this.workspace.files.add(readFileSync(join(extensions.path, name))) });
    await untilWritable(database);
    inTransaction(database, () => {
      this.log({ files, approval: asStored(device.approve(statementOf(files))) }, origin);
      writeProperty(database, 'installedExtensions', files);
    });
    return differing;
  }

  log(data: Change['data'], origin: Origin): void {
    const { changes } = this.workspace;
    const parents = new Lineage(changes.ofRecord(EXTENSIONS)).heads().map(versionOf);
    changes.append({ action: 'shared', profile: '', record: EXTENSIONS, parents, data }, origin);
    this.noteConflict();
  }

  noteConflict(): void {
    const open = competing('files', this.standing).length > 0 ? [{ subject: EXTENSIONS, key: 'files' }] : [];
    replaceConflicts(this.workspace.database, EXTENSIONS, open);
  }

  /**
   * Brings the workspace's own folder up to a publication that it has not had yet, and returns the files that it
   * changed. What had been edited here is kept among the backups. It can be run again after a failure.
   */
  async install(): Promise<string[]> {
    const { database, folder, files: store, extensions } = this.workspace;
    const [installed, { files }] = [fileList(readProperty(database, 'installedExtensions')), this];
    if (sameJson(installed, files)) return [];
    const lacking = files.find(({ hash }) => !store.has(hash));
    if (lacking)
      throw new FieldstoneError(
        'not_found',
        `The extension ${lacking.name} has not arrived. Import a sync file with everything.`,
      );
    const [was, is] = [installed, files].map((list) => new Map(list.map(({ name, hash }) => [name, hash])));
    const placeOf = (name: string): string => join(folder, 'extensions', name);
    const keeping = join(folder, 'backups', `extensions-${new Date().toISOString().replaceAll(':', '-')}`);
    const names = [...new Set([...installed, ...files].map(({ name }) => name))]
      .filter((name) => hashAt(placeOf(name)) !== is?.get(name))
      // Imported files go first, so that the watcher never loads a module without them.
      .sort((a, b) => Number(b.includes('/')) - Number(a.includes('/')));
    for (const name of names) {
      const [path, present] = [placeOf(name), hashAt(placeOf(name))];
      if (present !== undefined && present !== was?.get(name)) copyFileSync(path, withFolder(join(keeping, name)));
      const content = store.readNow(is?.get(name) ?? '');
      const partial = withFolder(join(dirname(path), '.arriving'));
      if (content) writeFileSync(partial, content, { flush: true });
      if (content) renameSync(partial, path);
      else rmSync(path, { force: true });
    }
    await untilWritable(database);
    writeProperty(database, 'installedExtensions', files);
    await extensions.reload();
    return names;
  }
}

function withFolder(path: string): string {
  mkdirSync(dirname(path), { recursive: true });
  return path;
}
