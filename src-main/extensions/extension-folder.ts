import { mkdirSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, relative } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { FieldstoneError, messageOf, systemCodeOf } from '../../src-shared/errors';
import { memo } from '../../src-shared/memo';
import { findNamed } from '../../src-shared/profile/names';
import { isActive } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import type { Roles } from '../accounts/roles';
import type { FormRunner } from '../forms/form-runner';
import type { Guest, GuestList, GuestSource, User } from '../forms/guest';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { AdditionForms } from './additions/addition-form';
import { SettingsBook } from './additions/settings-book';
import { isModuleName } from './compile';
import { ExtensionModule, type ModuleParts } from './extension-module';
import type { Registration } from './loaded-module';
import { RecordLookups, type Registry } from './record-lookups';
import { type Observer, SandboxedGuest } from './sandboxed-guest';
import type { Target } from './source-names';

/** Editors save in several steps. */
const SETTLE_MS = 100;

/** What a draft does to a module is not held against it. The preview's own notice says that it failed. */
const UNHEARD: Observer = { log: () => {}, warn: () => {}, failed: () => {} };

/** What the forms of one entity share. */
interface Stage {
  form: number;
  records: RecordLookups;
  isHere(target: Target): boolean;
}

/** The modules of one extensions folder, kept in step with its files. */
export class ExtensionFolder implements GuestSource {
  generation = 0;
  /** In file-name order. */
  modules: ExtensionModule[] = [];
  readonly forms: AdditionForms;
  readonly settings: SettingsBook;
  /** Called when modules have come, gone or changed. */
  onReload = (): void => {};
  private formCount = 0;
  /** The folder could not be listed, so it may hold rules for any form. */
  private isUnread = false;
  /** Forms with the same fields have the same number. */
  readonly formNumber = memo((_model: EntityModel) => (this.formCount += 1));
  /** Made anew by `ready`, since a profile that has arrived may change what a name means. */
  private stageOf = this.newStages();
  private work: Promise<void> | undefined;
  private watcher: FSWatcher | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly parts: ModuleParts,
    readonly registry: Registry & { database: Database; runner: FormRunner; roles: Roles },
    /** Publishes the fields that the modules declare. */
    private readonly declare: (modules: ExtensionModule[]) => void = () => {},
  ) {
    this.forms = new AdditionForms(registry);
    this.settings = new SettingsBook(registry.database, this.forms);
  }

  get path(): string {
    return this.parts.folder;
  }

  async ready(): Promise<void> {
    let awaited: Promise<void> | undefined;
    while (awaited === undefined || awaited !== this.work) {
      awaited = this.work ?? this.reload();
      await awaited;
      const dead = this.modules.filter((module) => module.needsLoad);
      if (dead.length > 0 && awaited === this.work) {
        void this.enqueue(async () => void (await Promise.all(dead.map((module) => module.load()))));
      }
    }
    // A profile may have arrived, or changed, since its module loaded.
    this.declare(this.modules);
    this.stageOf = this.newStages();
  }

  /** Reads the folder again. A module whose code is unchanged keeps running. */
  reload(): Promise<void> {
    return this.enqueue(async () => {
      const files = await this.fileNames();
      const known = new Map(this.modules.map((module) => [module.file, module]));
      const modules = files.map((file) => known.get(file) ?? new ExtensionModule(file, this.parts, this.settings));
      const changes = await Promise.all(modules.map((module) => module.refresh()));
      if (!changes.includes(true) && modules.length === this.modules.length) return;
      this.modules = modules;
      this.generation += 1;
      this.declare(modules);
      this.onReload();
      this.parts.onChange();
    });
  }

  /** `ready`, and it also hears of the strikes that a job or another program has given. */
  async current(): Promise<void> {
    await this.ready();
    if (this.modules.some((module) => module.isStoppedElsewhere)) await this.reload();
  }

  async switch(file: string, on: boolean): Promise<void> {
    await this.ready();
    if (!this.modules.some((module) => module.file === file)) {
      throw new FieldstoneError('not_found', `There is no extension ${quoted(file)}.`);
    }
    this.parts.switches.set(file, on);
    await this.reload();
  }

  guestsFor(model: EntityModel, user: User): GuestList {
    const { isHere, records, form } = this.stageOf(model);
    const guests: Guest[] = [];
    const absent = this.isUnread ? [`${basename(this.path)}/`] : [];
    for (const module of this.modules) {
      const { loaded, state, targets, file } = module;
      if (loaded) {
        const world = { user, records, form, observer: model.isPreview ? UNHEARD : module };
        for (const each of loaded.registrations) if (isHere(each)) guests.push(new SandboxedGuest(loaded, each, world));
      } else if (state !== 'off' && targets.some(isHere)) absent.push(file);
    }
    return { guests, absent };
  }

  /** The classes that run on an entity's forms. */
  registrationsFor(model: EntityModel): Registration[] {
    return this.modules.flatMap(({ loaded }) => loaded?.registrations.filter(this.stageOf(model).isHere) ?? []);
  }

  /** A limit has cost a module its sandbox, and `ready` would give it a new one. */
  get needsLoad(): boolean {
    return this.modules.some((module) => module.needsLoad);
  }

  /** How often extensions have looked up records from this entity's forms, by the entity looked in. */
  lookupsFrom(model: EntityModel): ReadonlyMap<number, number> {
    return this.stageOf(model).records.counts;
  }

  private newStages(): (model: EntityModel) => Stage {
    return memo((model) => ({
      form: this.formNumber(model),
      records: new RecordLookups(this.registry, model.profile.key),
      isHere: memo(
        ({ profile, entity }) =>
          findNamed(this.registry.profiles.all(), profile)?.key === model.profile.key &&
          findNamed(model.profile.entities.filter(isActive), entity) === model.entity,
      ),
    }));
  }

  /** Reloads whenever a file in the folder is saved, added or removed. */
  watch(): void {
    mkdirSync(this.path, { recursive: true });
    const soon = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.reload(), SETTLE_MS);
    };
    const ignored = (path: string): boolean => /(^|[\\/])(node_modules|\.git)([\\/]|$)/.test(relative(this.path, path));
    this.watcher = watch(this.path, { ignoreInitial: true, followSymlinks: false, ignored })
      .on('all', soon)
      .on('ready', soon)
      .on('error', (error) => this.parts.log.write('warn', `Cannot watch the extensions folder: ${messageOf(error)}`));
  }

  async close(): Promise<void> {
    await this.watcher?.close();
    clearTimeout(this.timer);
    await this.work;
  }

  private enqueue(job: () => Promise<void>): Promise<void> {
    this.work = (this.work ?? Promise.resolve()).then(job).catch((error: unknown) => {
      this.parts.log.write('error', `The extensions could not be loaded: ${messageOf(error)}`);
      for (const module of this.modules) if (module.needsLoad) module.state = 'broken';
    });
    return this.work;
  }

  private async fileNames(): Promise<string[]> {
    this.isUnread = false;
    try {
      const entries = await readdir(this.path, { withFileTypes: true });
      const names = entries
        .filter((entry) => !entry.isDirectory() && isModuleName(entry.name))
        .map((entry) => entry.name);
      return names.toSorted((a, b) => a.localeCompare(b, 'en'));
    } catch (error) {
      if (systemCodeOf(error) === 'ENOENT') return [];
      this.isUnread = true;
      throw error;
    }
  }
}
