import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Attachment, ATTACHMENT_LIMIT } from '../../../src-shared/fields/attachments';
import { fileSource } from '../../files/byte-source';
import type { Watch } from '../../jobs/watch';
import type { DataFile } from '../../tables/data-file';
import type { Unzipped } from '../../tables/unzip';

/** The hash of a file that a submission names, and that its export does not hold. */
export const ABSENT = '0'.repeat(64);
const PICTURE = /\.(?:jpe?g|png|gif|webp)$/i;

/** The servers drop some characters from a name as they store its file, and KoboToolbox turns spaces into `_`. */
const plainName = (name: string): string =>
  basename(name.replaceAll('\\', '/'))
    .normalize('NFC')
    .replaceAll(' ', '_')
    .replace(/[^\p{L}\p{N}_.-]/gu, '');

/** Those in the folder `media` beside an unpacked export. */
function looseFiles(table: string, watch: Watch): Unzipped[] {
  const folder = join(dirname(table), 'media');
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map(({ name }, index) => {
    watch('Reading the media files', index, entries.length);
    const source = fileSource(join(folder, name));
    const hash = createHash('sha256');
    if (source.size <= ATTACHMENT_LIMIT) for (const chunk of source.chunks()) hash.update(chunk);
    return { name, path: join(folder, name), size: source.size, hash: hash.digest('hex') };
  });
}

/** The photos and other files that came with an export. */
export class Media {
  readonly files: Unzipped[];
  private readonly byName = new Map<string, Unzipped[]>();

  constructor(file: DataFile | undefined, watch: Watch) {
    const all = !file ? [] : file.unzipped.length > 0 ? file.unzipped : looseFiles(file.path, watch);
    // Two entries of one name were unpacked onto each other, so neither can be trusted.
    const hashes = new Map<string, string | null>();
    for (const { path, hash } of all)
      hashes.set(path, (hashes.has(path) ? hashes.get(path) : hash) === hash ? hash : null);
    this.files = all.filter(({ path, size }) => size <= ATTACHMENT_LIMIT && hashes.get(path) !== null);
    for (const each of this.files) {
      const name = plainName(each.name);
      this.byName.set(name, [...(this.byName.get(name) ?? []), each]);
    }
  }

  /** KoboToolbox keeps each submission's files in a folder that is named for its instance ID. */
  find(name: string, instances: string[]): Attachment {
    const alike = this.byName.get(plainName(name)) ?? [];
    const own = alike.filter((each) => instances.some((instance) => each.name.includes(instance)));
    const loose = alike.filter((each) => !/[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\//i.test(each.name));
    const [file, ...others] = own.length > 0 ? own : loose;
    const shown = name.slice(-255);
    if (!file || others.some(({ hash }) => hash !== file.hash)) return { hash: ABSENT, name: shown, size: 0 };
    return { hash: file.hash, name: shown, size: file.size, ...(PICTURE.test(name) && { thumbnail: file.hash }) };
  }
}
