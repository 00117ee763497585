import { join } from 'node:path';
import type { ExtensionSummary } from '../../src-shared/operations/extensions';
import type { LogLevel } from '../../src-shared/settings';
import type { Log, Place } from '../logs/log';
import type { SettingsBook } from './additions/settings-book';
import { type CompiledModule, compileModule, readSource } from './compile';
import { ExtensionError } from './extension-error';
import { hostFor } from './host-calls';
import { LoadedModule } from './loaded-module';
import { type SandboxFactory, SCRIPT_TIME_LIMIT_MS } from './sandbox';
import type { Observer } from './sandboxed-guest';
import { declaredProfilesIn, type Target, targetsIn } from './source-names';
import { STRIKE_LIMIT, type Switches } from './switches';

export interface ModuleParts {
  folder: string;
  sandboxes: SandboxFactory;
  switches: Switches;
  log: Log;
  onChange(): void;
}

export const describePlace = ({ file, line }: Place): string => (line ? `${file}, line ${line}` : (file ?? ''));

/** One file of the extensions folder through its life: compiled, loaded, failing, stopped, edited. */
export class ExtensionModule implements Observer {
  state: ExtensionSummary['state'] = 'on';
  compiled: CompiledModule | undefined;
  loaded: LoadedModule | undefined;
  /** A second instance, for migrations: the records that they write call back into `loaded`. */
  migrator: LoadedModule | undefined;
  /** One more, made on first use, so that a runaway card or listener costs no open form its rules. */
  private forAdditions: { beside: LoadedModule; instance: LoadedModule } | undefined;
  /** Known even when the module does not load, so that records saved without it can be marked. */
  targets: (Target & { name?: string })[] = [];
  private declaredProfiles: string[] = [];
  error: string | null = null;
  readonly warnings = new Set<string>();

  constructor(
    readonly file: string,
    private readonly parts: ModuleParts,
    private readonly settings: SettingsBook,
  ) {}

  /** Reads the file again. Returns whether anything changed. */
  async refresh(): Promise<boolean> {
    const { folder, switches } = this.parts;
    const path = join(folder, this.file);
    const on = switches.isOn(this.file);
    const before = { hash: this.compiled?.hash, state: this.state, error: this.error };
    let result: CompiledModule | ExtensionError;
    try {
      result = await compileModule(folder, this.file);
    } catch (error) {
      if (!(error instanceof ExtensionError)) throw error;
      result = error;
    }
    const compiled = result instanceof ExtensionError ? undefined : result;
    const stopped = compiled !== undefined && switches.isStopped(this.file, compiled.hash);
    const sameSwitches = on === (this.state !== 'off') && (!on || stopped === (this.state === 'stopped'));
    if (compiled && compiled.hash === before.hash && sameSwitches) return false;

    this.compiled = compiled;
    this.loaded = undefined;
    this.error = null;
    this.warnings.clear();
    const source = compiled?.code ?? (await readSource(path).catch(() => ''));
    this.targets = targetsIn(source);
    this.declaredProfiles = declaredProfilesIn(source);
    if (!on) this.state = 'off';
    else if (stopped) this.stop();
    else if (result instanceof ExtensionError) this.broken(result, result.place, before.error);
    else await this.load();
    return true;
  }

  /** The names of the profiles that it has rules, fields or additions for. */
  get profiles(): string[] {
    return [...this.targets.map(({ profile }) => profile), ...this.declaredProfiles];
  }

  /** Whether a limit has cost it its sandbox, so that it needs `load` again. */
  get needsLoad(): boolean {
    return this.state === 'on' && this.loaded?.alive === false;
  }

  async load(): Promise<void> {
    const { compiled, file } = this;
    if (!compiled) return;
    try {
      const sandbox = await this.parts.sandboxes.create();
      this.loaded = new LoadedModule(
        file,
        compiled,
        sandbox,
        hostFor((level, message) => this.log(level, message)),
        this.settings,
      );
      this.targets = this.loaded.registrations;
      const { declarations, additions } = this.loaded;
      this.declaredProfiles = [...declarations, ...additions].map(({ profile }) => profile);
      this.migrator = declarations.some(({ migrations }) => migrations.length > 0)
        ? new LoadedModule(
            file,
            compiled,
            await this.parts.sandboxes.create(SCRIPT_TIME_LIMIT_MS),
            hostFor(() => {}),
            this.settings,
          )
        : undefined;
      this.state = 'on';
      this.log('debug', 'Loaded.');
    } catch (error) {
      if (!(error instanceof ExtensionError)) throw error;
      this.loaded = undefined;
      this.broken(error, compiled.placeInTrace(error.trace) ?? compiled.placeAfterTrace(error.trace), null);
      if (error.overLimit) this.strike();
    }
  }

  /** Undefined if the module does not run. */
  async instanceForAdditions(): Promise<LoadedModule | undefined> {
    const { loaded, compiled, forAdditions } = this;
    if (!loaded || !compiled) return undefined;
    if (forAdditions?.beside === loaded && forAdditions.instance.alive) return forAdditions.instance;
    try {
      const sandbox = await this.parts.sandboxes.create();
      if (this.loaded !== loaded) return undefined;
      const instance = new LoadedModule(
        this.file,
        compiled,
        sandbox,
        hostFor(() => {}),
        this.settings,
      );
      this.forAdditions = { beside: loaded, instance };
      return instance;
    } catch (error) {
      if (!(error instanceof ExtensionError)) throw error;
      this.loaded = undefined;
      this.broken(error, compiled.placeInTrace(error.trace), null);
      this.parts.onChange();
      return undefined;
    }
  }

  /** A job or another program has given it its last strike. */
  get isStoppedElsewhere(): boolean {
    return this.state === 'on' && this.parts.switches.isStopped(this.file, this.compiled?.hash ?? '');
  }

  /** Also one in a job or another program. */
  get lastError(): string | null {
    return this.error ?? this.parts.switches.lastFailure(this.file, this.compiled?.hash ?? '');
  }

  /** A card can fail while an import holds the write lock, and must not wait for it. */
  additionFailed(during: string, error: ExtensionError, place: Place): void {
    const { switches } = this.parts;
    if (!switches.canWrite) return this.failed(during, new ExtensionError(error.message), place);
    this.failed(during, error, place);
    switches.noteFailure(this.file, this.compiled?.hash ?? '', this.error ?? '');
  }

  log(level: LogLevel, message: string): void {
    this.parts.log.write(level, message, { file: this.file });
  }

  warn(message: string): void {
    if (this.warnings.has(message) || this.warnings.size >= 50) return;
    this.warnings.add(message);
    this.log('warn', message);
    this.parts.onChange();
  }

  failed(during: string, error: ExtensionError, place: Place): void {
    const message = `${during}: ${error.message}`;
    this.error = `${describePlace(place)}: ${message}`;
    this.parts.log.write('error', message, place);
    if (error.overLimit) this.strike();
    this.parts.onChange();
  }

  private broken(error: ExtensionError, place: Place = { file: this.file }, reported: string | null): void {
    this.state = 'broken';
    this.error = `${describePlace(place)}: ${error.message}`;
    if (this.error !== reported) this.parts.log.write('error', `${this.file} did not load: ${error.message}`, place);
  }

  private strike(): void {
    const { switches } = this.parts;
    const hash = this.compiled?.hash ?? '';
    switches.strike(this.file, hash);
    if (!switches.isStopped(this.file, hash)) return;
    this.stop();
    this.log('error', this.error ?? '');
  }

  private stop(): void {
    this.state = 'stopped';
    this.loaded = undefined;
    this.error = `It hit a time or memory limit ${STRIKE_LIMIT} times, and is switched off until its file changes.`;
  }
}
