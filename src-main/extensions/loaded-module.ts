import { z } from 'zod';
import type { Place } from '../logs/log';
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
  private instances = 0;
  private closed: number[] = [];

  constructor(
    readonly file: string,
    private readonly compiled: CompiledModule,
    private readonly sandbox: Sandbox,
    host: Host,
  ) {
    sandbox.load(compiled.code, host);
    const described = z.array(registrationSchema).safeParse(sandbox.call({ do: 'describe' }, host));
    if (!described.success) throw new ExtensionError('Its classes could not be read.');
    this.registrations = described.data;
    this.declarations = readDeclarations(sandbox.call({ do: 'declarations' }, host));
  }

  get alive(): boolean {
    return this.sandbox.alive;
  }

  newInstance(): number {
    this.instances += 1;
    return this.instances;
  }

  /** The sandbox hears of it with the next call, which saves a crossing. */
  closeInstance(instance: number): void {
    this.closed.push(instance);
  }

  call(request: Request, host: Host): unknown {
    return this.sandbox.call(this.closed.length > 0 ? { ...request, closed: this.closed.splice(0) } : request, host);
  }

  /** Where an error happened, or else where the failed hook starts. */
  placeOf(error: ExtensionError, hook: Position | null): Place {
    return this.compiled.placeInTrace(error.trace) ?? (hook && this.compiled.placeOf(hook)) ?? { file: this.file };
  }
}
