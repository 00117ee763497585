import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Values } from '../../src-shared/json';
import { AdditionCall } from '../extensions/additions/calls';
import { additionsOf, type Placed } from '../extensions/additions/catalogue';
import { ExtensionError } from '../extensions/extension-error';
import type { ExtensionFolder } from '../extensions/extension-folder';
import type { ExtensionModule } from '../extensions/extension-module';
import { LISTENER_METHODS } from '../extensions/guest/protocol';
import { scriptHostFor } from '../extensions/host-calls';
import type { LoadedModule } from '../extensions/loaded-module';
import { RecordWriter } from '../extensions/record-writer';
import { isTimeout } from '../extensions/watchdog';
import type { ChangeLog } from '../store/change-log';
import { type Database, inTransaction, isWritable } from '../store/database';
import { changesAfter, concerns, type Interest, type LoggedChange, SLICE_MS } from './change-feed';
import { type Cursor, ListenerCursors } from './listener-cursors';
import { eventsOf, type RecordEvent } from './record-events';

/** How many listeners can follow each other from one change. */
const CHAIN_LIMIT = 5;
const SLICE_LIMIT_MS = 2000;

export interface ListenerParts {
  folder: string;
  database: Database;
  changes: ChangeLog;
  extensions: ExtensionFolder;
}

type Listener = Interest & { placed: Placed; name: string };

const listens = ({ loaded }: ExtensionModule): boolean =>
  loaded?.additions.some(({ kind }) => kind === 'listener') ?? false;

/**
 * Takes each module's listeners through the change log. What a listener writes is committed together with its
 * module's place in the log, so it hears each event once, whichever program runs it and wherever that is cut off.
 */
export class Listeners {
  private readonly cursors: ListenerCursors;
  /** Where the log stood when a module was first seen to listen, until that can be stored. */
  private readonly newcomers = new Map<string, number>();
  private mayHaveLeavers = true;
  /** Those that have once hung inside a built-in. Each of their calls has a watch of its own, which is slow. */
  private readonly watched = new WeakSet<ExtensionModule>();
  onFailure = (_message: string): void => {};

  constructor(
    private readonly parts: ListenerParts,
    private readonly onWrite: () => void,
  ) {
    this.cursors = new ListenerCursors(
      parts.database,
      relative(join(parts.folder, 'extensions'), parts.extensions.path),
    );
  }

  /** A new listener starts from now. One whose module is broken or stopped keeps its place. */
  enrol({ reloaded = false } = {}): void {
    const { database, changes, extensions } = this.parts;
    const { cursors, newcomers } = this;
    this.mayHaveLeavers ||= reloaded;
    const listening = extensions.modules.filter(listens);
    if (listening.length === 0 && !this.mayHaveLeavers) return;
    const known = cursors.all();
    for (const { file } of listening)
      if (!known.has(file) && !newcomers.has(file)) newcomers.set(file, changes.latest());
    const leavers = this.mayHaveLeavers ? [...known.keys()].filter((file) => this.hasLeft(file)) : [];
    if (leavers.length + newcomers.size > 0) {
      if (!isWritable(database)) return;
      inTransaction(database, () => {
        for (const file of leavers) cursors.drop(file);
        for (const { file } of listening) cursors.begin(file, newcomers.get(file) ?? changes.latest());
      });
    }
    newcomers.clear();
    this.mayHaveLeavers = false;
  }

  /** The modules that have changes still to hear of. */
  behind(): { module: ExtensionModule; position: number }[] {
    const listening = this.parts.extensions.modules.filter(listens);
    if (listening.length === 0) return [];
    const [known, latest] = [this.cursors.all(), this.parts.changes.latest()];
    return listening.flatMap((module) => {
      const position = known.get(module.file)?.position ?? latest;
      return position < latest ? { module, position } : [];
    });
  }

  /** One slice of one module's backlog. */
  async advance(module: ExtensionModule): Promise<void> {
    const { database, changes, extensions } = this.parts;
    await extensions.current();
    const { loaded } = module;
    const instance = await module.instanceForAdditions();
    if (!instance || module.loaded !== loaded || !isWritable(database)) return;
    const work = (): boolean => {
      const latest = changes.latest();
      const cursor = this.cursors.all().get(module.file);
      if (cursor) this.cursors.move(module.file, this.slice(module, instance, cursor, latest));
      return changes.latest() > latest;
    };
    const { watchdog } = extensions.parts.sandboxes;
    try {
      const isWatched = this.watched.has(module);
      if (inTransaction(database, () => (isWatched ? work() : watchdog.stretch(work, SLICE_LIMIT_MS)))) this.onWrite();
    } catch (error) {
      if (!isTimeout(error)) throw error;
      this.watched.add(module);
    }
  }

  private hasLeft(file: string): boolean {
    const { modules, path } = this.parts.extensions;
    const module = modules.find((each) => each.file === file);
    return module
      ? module.state === 'off' || (module.loaded !== undefined && !listens(module))
      : !existsSync(join(path, file));
  }

  private slice(module: ExtensionModule, instance: LoadedModule, from: Cursor, latest: number): Cursor {
    const { database, extensions } = this.parts;
    const listeners = additionsOf(module, extensions.registry.profiles.all()).flatMap((placed): Listener[] => {
      const { model, declared } = placed;
      return model ? [{ placed, model, events: declared.events, name: `${module.file} ${declared.key}` }] : [];
    });
    const until = performance.now() + SLICE_MS;
    const mustPause = (): boolean => performance.now() > until || !instance.alive || extensions.needsLoad;
    const { changes, end } = changesAfter(database, from.position, latest, listeners);
    for (const change of changes) {
      const chain = this.cursors.chainOf(change.num);
      const hearing = listeners.filter(({ model, name }) => concerns(change, model) && !chain.includes(name));
      const events = hearing[0] ? eventsOf(database, hearing[0].model, change) : [];
      const calls = events.flatMap((event) =>
        hearing.flatMap((listener) => (listener.events.includes(event.type) ? { event, listener } : [])),
      );
      const made = change.num === from.position + 1 ? from.calls : 0;
      for (const [index, { event, listener }] of calls.entries()) {
        if (index < made) continue;
        if (chain.length >= CHAIN_LIMIT)
          module.warn(`A listener was not run, since ${CHAIN_LIMIT} others had set each other off before it.`);
        else this.tell(listener, instance, this.contextOf(change, event), event, chain);
        if (index + 1 < calls.length && mustPause()) return { position: change.num - 1, calls: index + 1 };
      }
      if (mustPause()) return { position: change.num, calls: 0 };
    }
    return { position: end, calls: 0 };
  }

  private contextOf({ record: id, author, source, at, device }: LoggedChange, event: RecordEvent): Values {
    const { values, previous, parent, details } = event;
    const about = { parent, user: { name: author }, source, at, onThisDevice: device === this.parts.changes.device };
    return { record: { id, values }, ...(previous && { previous: { id, values: previous } }), ...details, ...about };
  }

  private tell(
    { placed, name }: Listener,
    instance: LoadedModule,
    context: Values,
    { type }: RecordEvent,
    chain: string[],
  ): void {
    const { database, changes, extensions } = this.parts;
    const { registry } = extensions;
    const { module, profile } = placed;
    const call = new AdditionCall(placed, instance, LISTENER_METHODS[type]);
    const records = new RecordWriter(registry, profile.key, registry.runner, {
      author: module.file,
      source: 'extension',
    });
    const before = changes.latest();
    // It has a name of its own, since a time limit can cut a save off with that one's savepoint still open.
    database.$client.exec('SAVEPOINT listener');
    try {
      call.make(
        context,
        scriptHostFor((level, message) => module.log(level, message), records),
      );
    } catch (error) {
      if (!(error instanceof ExtensionError)) throw error;
      database.$client.exec('ROLLBACK TO listener');
      this.onFailure(call.blame(error).message);
    }
    database.$client.exec('RELEASE listener');
    const after = changes.latest();
    if (after > before) this.cursors.noteWrites(before + 1, after, [...chain, name]);
  }
}
