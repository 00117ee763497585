import { z } from 'zod';
import { FieldstoneError } from '../../src-shared/errors';
import type { Values } from '../../src-shared/json';
import type { Place } from '../logs/log';
import { type Declared, readAdditions } from './additions/declarations';
import type { CompiledModule } from './compile';
import { type Declaration, readDeclarations } from './declaration';
import { ExtensionError } from './extension-error';
import type { Position, Request } from './guest/protocol';
import type { Host, Sandbox } from './sandbox';

export const positionSchema = z.tuple([z.number(), z.number()]).nullable();

const registrationSchema = z.object({
  profile: z.string(),
  entity: z.string(),
  name: z.string(),
  /** Where each hook is, or null if the class has none. */
  hooks: z.object({ postInit: positionSchema, validate: positionSchema, postSave: positionSchema }),
});

export type Registration = z.infer<typeof registrationSchema>;

/** A module's code, running in a sandbox. */
export class LoadedModule {
  readonly registrations: Registration[];
  readonly declarations: Declaration[];
  readonly additions: Declared[];
  private readonly sections: Declared[];
  private instances = 0;
  private readonly free: number[] = [];
  private readonly reads = new Map<number, string[]>();

  constructor(
    readonly file: string,
    private readonly compiled: CompiledModule,
    private readonly sandbox: Sandbox,
    host: Host,
    private readonly settings: { values(section: Declared): Values },
  ) {
    sandbox.load(compiled.code, host);
    const described = z.array(registrationSchema).safeParse(sandbox.call({ do: 'describe' }, host));
    if (!described.success) throw new ExtensionError('Its classes could not be read.');
    this.registrations = described.data;
    this.declarations = readDeclarations(sandbox.call({ do: 'declarations' }, host));
    this.additions = readAdditions(sandbox.call({ do: 'additions' }, host));
    this.sections = this.additions.filter(({ kind }) => kind === 'settings');
  }

  get alive(): boolean {
    return this.sandbox.alive;
  }

  newInstance(): number {
    return this.free.pop() ?? this.instances++;
  }

  /** Call it once. The sandbox lets go of the instance when its number is given out again. */
  closeInstance(instance: number): void {
    this.free.push(instance);
  }

  /** The fields that one step of one class has read on such a form. It is the caller's to add to. */
  readsOf(form: number, registration: number, step: number, handler: number): string[] {
    // Steps of one form that share a key only get some values in vain.
    const key = form * 2 ** 19 + ((registration % 64) * 8 + step) * 1024 + (handler % 1024);
    let keys = this.reads.get(key);
    if (!keys) this.reads.set(key, (keys = []));
    return keys;
  }

  call(request: Request, host: Host, timeLimit?: number): unknown {
    return this.sandbox.call(request, this.sections.length === 0 ? host : this.withSettings(host), timeLimit);
  }

  /** A module can read its settings from any of its hooks and functions. */
  private withSettings(host: Host): Host {
    return (message) => {
      if (!Array.isArray(message) || message[0] !== 'settings') return host(message);
      const section = this.sections.find(({ namespace }) => namespace === message[1]);
      if (!section) throw new FieldstoneError('not_found', 'These settings belong to another profile.');
      return this.settings.values(section);
    };
  }

  /** Where an error happened, or else where the failed hook starts. */
  placeOf(error: ExtensionError, hook: Position | null): Place {
    return this.compiled.placeInTrace(error.trace) ?? (hook && this.compiled.placeOf(hook)) ?? { file: this.file };
  }
}
