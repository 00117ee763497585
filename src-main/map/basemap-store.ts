import { existsSync } from 'node:fs';
import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { eq } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { type Basemap, type BasemapDetails, DEEPEST_ZOOM } from '../../src-shared/operations/map';
import { quoted } from '../../src-shared/text/wording';
import { type Database, untilWritable } from '../store/database';
import { basemaps } from '../store/map-tables';
import { openMbtiles } from './mbtiles';
import { type TileArchive, UnusableArchive } from './tile-archive';

type Container = BasemapDetails['container'];

/** By its first bytes, whatever it is called. */
async function containerOf(path: string): Promise<Container> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(16), 0, 16, 0).finally(() => file.close());
  const start = buffer.toString('latin1');
  if (start.startsWith('SQLite format 3')) return 'mbtiles';
  if (start.startsWith('PMTiles\x03')) return 'pmtiles';
  throw new UnusableArchive(
    start.startsWith('PM')
      ? 'is not in version 3 of PMTiles. Convert it to that'
      : 'is neither an MBTiles nor a PMTiles file',
  );
}

async function openArchive(container: Container, path: string): Promise<TileArchive> {
  return container === 'mbtiles' ? openMbtiles(path) : (await import('./pmtiles')).openPmtiles(path);
}

async function detailsOf(path: string, fileName: string): Promise<BasemapDetails> {
  try {
    const container = await containerOf(path);
    const details = await (await openArchive(container, path)).describe();
    const { name, minZoom, maxZoom } = details;
    if (!(minZoom >= 0 && minZoom <= maxZoom && maxZoom <= DEEPEST_ZOOM))
      throw new UnusableArchive(`has the zoom levels ${minZoom} to ${maxZoom}, and a map has 0 to ${DEEPEST_ZOOM}`);
    return { ...details, name: name || parse(fileName).name, container, bytes: (await stat(path)).size };
  } catch (error) {
    const why = error instanceof UnusableArchive ? error.message : `is damaged or cut short (${messageOf(error)})`;
    throw new FieldstoneError('bad_file', `${fileName} ${why}.`);
  }
}

/** The tile files that are kept in a workspace. They belong to this device, and are no part of its records. */
export class BasemapStore {
  private readonly archives = new Map<string, Promise<TileArchive>>();

  constructor(
    private readonly database: Database,
    private readonly folder: string,
  ) {}

  /** The oldest first, which is the order in which they are laid. One whose file has gone is left out. */
  all(): Basemap[] {
    const rows = this.database.select().from(basemaps).orderBy(basemaps.id).all();
    return rows.map(({ details, ...row }) => ({ ...details, ...row })).filter((each) => existsSync(this.pathOf(each)));
  }

  /** Moves the file at `path` into the workspace. */
  async add(path: string, fileName: string): Promise<Basemap> {
    const details = await detailsOf(path, fileName);
    const basemap = { ...details, id: uuidv7(), shown: true };
    await mkdir(this.folder, { recursive: true });
    await untilWritable(this.database);
    this.database.insert(basemaps).values({ id: basemap.id, details, shown: true }).run();
    await rename(path, this.pathOf(basemap));
    return basemap;
  }

  show(id: string, shown: boolean): void {
    this.database
      .update(basemaps)
      .set({ shown })
      .where(eq(basemaps.id, this.get(id).id))
      .run();
  }

  async remove(id: string): Promise<void> {
    const path = this.pathOf(this.get(id));
    this.database.delete(basemaps).where(eq(basemaps.id, id)).run();
    this.archives.delete(id);
    for (const ending of ['', '-wal', '-shm']) await rm(path + ending, { force: true });
  }

  async tile(id: string, z: number, x: number, y: number): Promise<Uint8Array | undefined> {
    const basemap = this.get(id);
    const archive = this.archives.get(id) ?? openArchive(basemap.container, this.pathOf(basemap));
    this.archives.set(id, archive);
    try {
      return await (await archive).tile(z, x, y);
    } catch (error) {
      throw new FieldstoneError(
        'bad_file',
        `Part of the basemap ${quoted(basemap.name)} cannot be read (${messageOf(error)}).`,
      );
    }
  }

  private get(id: string): Basemap {
    const basemap = this.all().find((each) => each.id === id);
    if (!basemap) throw new FieldstoneError('not_found', 'This basemap is no longer in the workspace.');
    return basemap;
  }

  private pathOf({ id, container }: Basemap): string {
    return join(this.folder, `${id}.${container}`);
  }
}
