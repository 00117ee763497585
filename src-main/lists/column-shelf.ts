import { messageOf } from '../../src-shared/errors';
import type { Log } from '../logs/log';
import type { EntityModel } from '../profiles/entity-model';
import { changeMarkOf } from '../store/cache';
import { type Database, prepared } from '../store/database';
import { Column, LAG, type Room } from './column';
import { ColumnFolder } from './column-folder';
import type { ColumnMaker } from './column-threads';
import { subjectOf } from './subject';

/** One of a million records takes 4 MB, and twice that at most. */
const KEPT = 8;
const RETRY_MS = 60_000;

const RENAMED = `SELECT 1 FROM records INDEXED BY records_list CROSS JOIN changes ON changes.num = last_change
  WHERE records.entity = ? AND deleted IN (0, 1) AND last_change > ? AND action <> 'create' LIMIT 1`;

/** The columns that a workspace has at hand. It has files made for those that it lacks. */
export class ColumnShelf {
  private readonly folder: ColumnFolder;
  /** The last used comes last. */
  private readonly loaded = new Map<string, Column>();
  private readonly room: Room = { nums: new Uint32Array(0) };
  private failedAt = -Infinity;

  constructor(
    private readonly parts: { database: Database; folder: string; log: Log },
    private readonly maker: ColumnMaker,
  ) {
    this.folder = new ColumnFolder(parts.folder);
  }

  /** A column that can be used now, if there is one. `forOrder` asks that the names of linked records are current too. */
  peek(model: EntityModel, key: string, forOrder = false): Column | undefined {
    const name = `${model.num} ${key}`;
    const held = this.loaded.get(name);
    const column = (held && this.usable(model, held, forOrder)) ?? this.stored(model, key, forOrder);
    if (!column) return undefined;
    this.loaded.delete(name);
    this.loaded.set(name, column);
    for (const oldest of [...this.loaded.keys()].slice(0, -KEPT)) this.loaded.delete(oldest);
    if (column.lag(LAG.renew) >= LAG.renew) void this.make(model, key, false);
    return column;
  }

  /** Waits for its file if need be. Undefined if none can be made, as on a full disk. */
  async take(model: EntityModel, key: string, forOrder = false): Promise<Column | undefined> {
    let column = this.peek(model, key, forOrder);
    // The first file may have been under way since before a large change.
    for (let tries = 2; !column && tries > 0; tries -= 1) {
      await this.make(model, key, true);
      column = this.peek(model, key, forOrder);
    }
    return column;
  }

  /** Has the files made that are missing, for when they are asked for. */
  async prepare(model: EntityModel, keys: string[]): Promise<void> {
    const missing = keys.filter((key) => !this.stored(model, key, false));
    await Promise.all(missing.map((key) => this.make(model, key, false)));
  }

  /** For a column whose file could not be read after all. */
  unload(): void {
    this.loaded.clear();
  }

  private stored(model: EntityModel, key: string, forOrder: boolean): Column | undefined {
    const { database } = this.parts;
    const file = this.folder.open(model.num, key);
    return (
      file &&
      this.usable(model, new Column(database, model.num, subjectOf(database, model, key), file, this.room), forOrder)
    );
  }

  private usable(model: EntityModel, column: Column, forOrder: boolean): Column | undefined {
    const { database } = this.parts;
    const { signature, change, changeMark } = column.file.footer;
    const subject = subjectOf(database, model, column.subject.key);
    const isRenamed = (entity: number): boolean => prepared(database, RENAMED).get(entity, change) !== undefined;
    const fits = signature === subject.signature && changeMark === changeMarkOf(database, change);
    return fits && column.lag(LAG.most) < LAG.most && !(forOrder && subject.namedFrom.some(isRenamed))
      ? column
      : undefined;
  }

  private async make({ profile, entity, num }: EntityModel, key: string, isAwaited: boolean): Promise<void> {
    if (performance.now() - this.failedAt < RETRY_MS) return;
    try {
      await this.maker.make({ profile: profile.key, entity: entity.key, key }, isAwaited);
      this.loaded.delete(`${num} ${key}`);
    } catch (error) {
      this.failedAt = performance.now();
      this.parts.log.write('warn', `Long lists will be slow, since their order could not be kept: ${messageOf(error)}`);
    }
  }
}
