import { z } from 'zod';
import { type CodePart, codePartSchema } from '../../src-shared/fields/code';
import type { Json } from '../../src-shared/json';
import type { LogLevel } from '../../src-shared/settings';
import type { Controls } from '../forms/controls';
import { type Guest, GuestFailure, type SavedRecord, type User } from '../forms/guest';
import type { Place } from '../logs/log';
import { isPlain } from './doorway';
import { ExtensionError } from './extension-error';
import { type FormRequest, type Hook, type Position, STEPS } from './guest/protocol';
import { type FormAccess, hostFor } from './host-calls';
import type { LoadedModule, Registration } from './loaded-module';
import type { RecordLookups } from './record-lookups';

const KNOWN_VALUES = 12;

const generatedSchema = z.union([
  z.null(),
  z
    .string()
    .max(200)
    .transform((text): CodePart[] | null => (text ? [{ kind: 'text', text }] : null)),
  z
    .array(codePartSchema)
    .max(20)
    .refine((parts) => parts.filter(({ kind }) => kind === 'serial').length <= 1),
]);

/** Hears what happens in a module. */
export interface Observer {
  log(level: LogLevel, message: string): void;
  /** A name that leads nowhere, which the module survives. */
  warn(message: string): void;
  failed(during: string, error: ExtensionError, place: Place): void;
}

/** One registered class, at work on one form. */
export class SandboxedGuest implements Guest {
  readonly file: string;
  private readonly instance: number;
  private readonly index: number;
  private access: FormAccess | undefined;
  private isClosed = false;
  /** The fields that the running step is known to read. */
  private reads: string[] = [];

  constructor(
    private readonly module: LoadedModule,
    private readonly registration: Registration,
    private readonly world: { user: User; records: RecordLookups; observer: Observer; form: number },
  ) {
    this.file = module.file;
    this.instance = module.newInstance();
    this.index = module.registrations.indexOf(registration);
  }

  get alive(): boolean {
    return this.module.alive;
  }

  start(controls: Controls): void {
    const { registration, world } = this;
    const runaway = (position: Position | null): never =>
      this.fail('onChange', new ExtensionError('Its handlers keep triggering each other, and were stopped.'), position);
    this.access = {
      controls,
      records: world.records,
      noteRead: (key) => void (this.reads.length < KNOWN_VALUES && !this.reads.includes(key) && this.reads.push(key)),
      warn: (messages) => messages.forEach((message) => world.observer.warn(message)),
      runaway: () => runaway(registration.hooks.postInit),
      generateCode: (key, handler, position) =>
        controls.generateCode(key, () => {
          const during = `the generator of ${key}`;
          const made = generatedSchema.safeParse(this.call(during, position, STEPS.generate, handler, []));
          return made.success
            ? made.data
            : this.fail(during, new ExtensionError('It must return text, a list of parts, or null.'), position);
        }),
      listen: (key, handler, position) =>
        controls.listen(key, {
          run: (...args) => void this.call(`onChange of ${key}`, position, STEPS.fire, handler, args),
          runaway: () => runaway(position),
        }),
    };
    this.call('postInit', registration.hooks.postInit, STEPS.start, this.index, [
      world.form,
      world.user.name,
      controls.isUpdate,
    ]);
  }

  validate(): boolean {
    return this.hook('validate', []) !== false;
  }

  postSave(record: SavedRecord, previous: SavedRecord | null): void {
    this.hook('postSave', [{ ...record }, previous && { ...previous }]);
  }

  close(): void {
    if (!this.isClosed) this.module.closeInstance(this.instance);
    this.isClosed = true;
  }

  private hook(hook: Exclude<Hook, 'postInit'>, args: Json[]): unknown {
    return this.call(hook, this.registration.hooks[hook], STEPS[hook], 0, args);
  }

  private call(during: string, position: Position | null, step: FormRequest[0], which: number, args: Json[]): unknown {
    const { observer, form } = this.world;
    const request: FormRequest = [step, this.instance, which, ...args];
    this.reads = this.module.readsOf(form, this.index, step, which);
    for (const key of this.reads) {
      const value = this.access?.controls.value(key) ?? null;
      if (isPlain(value)) request.push(key, value);
    }
    try {
      if (this.isClosed) throw new ExtensionError('This form has closed.');
      return this.module.call(
        request,
        hostFor((level, message) => observer.log(level, this.redact(message)), this.access),
      );
    } catch (error) {
      if (!(error instanceof ExtensionError)) throw error;
      return this.fail(during, error, position);
    }
  }

  private redact(text: string): string {
    return this.access?.controls.redact(text) ?? text;
  }

  private fail(during: string, error: ExtensionError, position: Position | null): never {
    error.message = this.redact(error.message);
    this.world.observer.failed(`${this.registration.name}, in ${during}`, error, this.module.placeOf(error, position));
    throw new GuestFailure(error.message);
  }
}
