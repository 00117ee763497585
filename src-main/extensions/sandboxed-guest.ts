import { z } from 'zod';
import { type CodePart, codePartSchema } from '../../src-shared/fields/code';
import type { Json } from '../../src-shared/json';
import type { LogLevel } from '../../src-shared/settings';
import type { Controls } from '../forms/controls';
import { type Guest, GuestFailure, type SavedRecord, type User } from '../forms/guest';
import type { Place } from '../logs/log';
import { ExtensionError } from './extension-error';
import type { Hook, Position, Request } from './guest/protocol';
import { type FormAccess, hostFor } from './host-calls';
import type { LoadedModule, Registration } from './loaded-module';
import type { RecordLookups } from './record-lookups';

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
  private access: FormAccess | undefined;

  constructor(
    private readonly module: LoadedModule,
    private readonly registration: Registration,
    private readonly world: { user: User; records: RecordLookups; observer: Observer; form: number },
  ) {
    this.file = module.file;
    this.instance = module.newInstance();
  }

  get alive(): boolean {
    return this.module.alive;
  }

  start(controls: Controls): void {
    const { instance, module, registration, world } = this;
    const runaway = (position: Position | null): never =>
      this.fail('onChange', new ExtensionError('Its handlers keep triggering each other, and were stopped.'), position);
    this.access = {
      controls,
      records: world.records,
      warn: (messages) => messages.forEach((message) => world.observer.warn(message)),
      runaway: () => runaway(registration.hooks.postInit),
      generateCode: (key, handler, position) =>
        controls.generateCode(key, () => {
          const during = `the generator of ${key}`;
          const made = generatedSchema.safeParse(this.call(during, position, { do: 'ask', instance, handler }));
          return made.success
            ? made.data
            : this.fail(during, new ExtensionError('It must return text, a list of parts, or null.'), position);
        }),
      listen: (key, handler, position) =>
        controls.listen(key, {
          run: (...args) => void this.call(`onChange of ${key}`, position, { do: 'fire', instance, handler, args }),
          runaway: () => runaway(position),
        }),
    };
    const index = module.registrations.indexOf(registration);
    this.call('postInit', registration.hooks.postInit, {
      do: 'start',
      instance,
      registration: index,
      user: world.user,
      form: world.form,
    });
  }

  validate(): boolean {
    return this.hook('validate', []) !== false;
  }

  postSave(record: SavedRecord, previous: SavedRecord | null): void {
    this.hook('postSave', [{ ...record }, previous && { ...previous }]);
  }

  close(): void {
    this.module.closeInstance(this.instance);
  }

  private hook(hook: Hook, args: Json[]): unknown {
    return this.call(hook, this.registration.hooks[hook], { do: 'hook', instance: this.instance, hook, args });
  }

  private call(during: string, position: Position | null, request: Request): unknown {
    const { observer } = this.world;
    try {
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
