import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
  type VmCallResult,
} from 'quickjs-emscripten-core';
import { z } from 'zod';
import { messageOf } from '../../src-shared/errors';
import { counted } from '../../src-shared/text/wording';
import { unpackedPathOf } from '../files/unpacked';
import { SCRIPT_NAME } from './compile';
import { Doorway, isPlain } from './doorway';
import { ExtensionError } from './extension-error';
import { GLOBALS, OUTCOMES, type Request } from './guest/protocol';
import runtimeScript from './guest/runtime.ts?script';
import { isTimeout, Watchdog } from './watchdog';

const TIME_LIMIT_MS = 1000;
/** For a migration, an import script or a command, which may write many records. */
export const SCRIPT_TIME_LIMIT_MS = 15_000;
const MEMORY_LIMIT_MB = 64;
const STACK_LIMIT_BYTES = 256 * 1024;
const PAGES_PER_MB = 16;
const ENGINE = '@jitl/quickjs-wasmfile-release-sync';

/** Answers one call from the module. What it throws, the module sees as an error. */
export type Host = (message: unknown) => unknown;

const outcomeSchema = z.object({
  told: z.array(z.unknown()).optional(),
  value: z.unknown().optional(),
  error: z.object({ message: z.string(), stack: z.string() }).optional(),
  as: z
    .int()
    .min(OUTCOMES.passed + 1)
    .max(OUTCOMES.most)
    .optional(),
});
type Outcome = z.infer<typeof outcomeSchema>;
const thrownSchema = z.object({ name: z.string(), message: z.string(), stack: z.string().default('') });

/** Makes sandboxes. Each is a WebAssembly instance with a memory of its own, so none can harm another. */
export class SandboxFactory {
  private readonly require = createRequire(import.meta.url);
  private engine: Promise<WebAssembly.Module> | undefined;
  readonly watchdog = new Watchdog();

  /** An engine that cannot load is a failure of the module that wanted it, so that its records are marked. */
  async create(timeLimit = TIME_LIMIT_MS): Promise<Sandbox> {
    try {
      return await this.instantiate(timeLimit);
    } catch (error) {
      this.engine = undefined;
      const cause = messageOf(error).replace(/\n[^]*/, '');
      throw new ExtensionError(
        `The engine that runs extensions could not start (${cause}). Restart Fieldstone, and install it again if that does not help.`,
      );
    }
  }

  private async instantiate(timeLimit: number): Promise<Sandbox> {
    this.engine ??= readFile(this.require.resolve(`${ENGINE}/wasm`)).then((bytes) => WebAssembly.compile(bytes));
    // QuickJS's own memory limit does not count block sizes in this build, so the instance's memory is capped.
    const wasmMemory = new WebAssembly.Memory({ initial: 16 * PAGES_PER_MB, maximum: MEMORY_LIMIT_MB * PAGES_PER_MB });
    const { default: base } = this.require(unpackedPathOf(ENGINE)) as { default: QuickJSSyncVariant };
    const quickjs = await newQuickJSWASMModuleFromVariant(
      newVariant(base, { wasmModule: await this.engine, wasmMemory }),
    );
    return new Sandbox(quickjs.newRuntime().newContext(), wasmMemory, timeLimit, this.watchdog);
  }
}

/** One module's QuickJS: no files, network, timers or Node, and one function by which to reach the app. */
export class Sandbox {
  private stopped = false;
  /** Still set between calls if a watchdog's stretch was cut off within one. */
  private inCall = false;
  private readonly doorway: Doorway;
  private readonly steps: QuickJSHandle[] = [];
  private readonly outcomes = new Map<number, Outcome>([[OUTCOMES.passed, { value: true }]]);
  private readonly entries = new Map<string, QuickJSHandle>();
  private host: Host = () => null;
  private deadline = 0;
  private outOfTime = false;
  private outOfMemory = false;

  constructor(
    private readonly vm: QuickJSContext,
    memory: WebAssembly.Memory,
    private readonly timeLimit: number,
    private readonly watchdog: Watchdog,
  ) {
    this.doorway = new Doorway(
      vm,
      memory,
      (result) => this.unwrap(result),
      () => this.entry(GLOBALS.parse),
    );
    vm.runtime.setMaxStackSize(STACK_LIMIT_BYTES);
    vm.runtime.setInterruptHandler(() => (this.outOfTime ||= performance.now() > this.deadline));
    const grow = memory.grow.bind(memory);
    memory.grow = (pages): number => {
      // A refusal is followed by a smaller request, so only the last answer counts.
      this.outOfMemory = true;
      const before = grow(pages);
      this.outOfMemory = false;
      return before;
    };
    vm.newFunction('host', (message) => vm.newString(this.answer(vm.getString(message)))).consume((host) =>
      vm.setProp(vm.global, GLOBALS.host, host),
    );
  }

  get alive(): boolean {
    return !this.stopped && !this.inCall;
  }

  /** Runs a module's top level. */
  load(code: string, host: Host): void {
    this.guarded(host, this.timeLimit, () => {
      this.unwrap(this.vm.evalCode(runtimeScript, 'runtime.js', { type: 'global' })).dispose();
      this.unwrap(this.vm.evalCode(code, SCRIPT_NAME, { type: 'global' })).dispose();
      return this.finish(OUTCOMES.waiting);
    });
  }

  call(request: Request, host: Host, timeLimit = this.timeLimit): unknown {
    return this.guarded(host, timeLimit, () => {
      const outcome = this.begin(request);
      return outcome === OUTCOMES.waiting || this.vm.runtime.hasPendingJob()
        ? this.finish(outcome)
        : this.read(outcome);
    });
  }

  private answer(message: string): string {
    try {
      // The last message is the question. Those before it needed no answer, and have waited.
      const values = (JSON.parse(message) as unknown[]).map((each) => this.host(each));
      return JSON.stringify({ value: values.at(-1) });
    } catch (error) {
      return JSON.stringify({ error: messageOf(error) });
    }
  }

  private entry(name: string): QuickJSHandle {
    let entry = this.entries.get(name);
    if (!entry) this.entries.set(name, (entry = this.vm.getProp(this.vm.global, name)));
    return entry;
  }

  /** A step of a form crosses as plain arguments where it can, since parsing is slow in the sandbox. */
  private begin(request: Request): string | number {
    const { vm, doorway } = this;
    if (!Array.isArray(request) || !request.every(isPlain))
      return doorway.call(this.entry(GLOBALS.begin), JSON.stringify(request));
    const step = request[0];
    return doorway.callPlainly((this.steps[step] ??= vm.getProp(this.entry(GLOBALS.steps), step)), request, 1);
  }

  /** Runs the promise jobs. `early` is the outcome that the call gave before them, if it gave one. */
  private finish(early: string | number): unknown {
    const { vm } = this;
    if (early !== OUTCOMES.waiting) this.obey(early);
    while (vm.runtime.hasPendingJob() && !(this.outOfTime ||= performance.now() > this.deadline)) {
      vm.runtime.executePendingJobs(1000).dispose();
    }
    return this.read(this.doorway.call(this.entry(GLOBALS.end), ''));
  }

  private read(given: string | number): unknown {
    const { value, error } = this.obey(given);
    if (error) throw new ExtensionError(error.message, { trace: error.stack });
    return value;
  }

  /** Does what the module asked for with no need of an answer. */
  private obey(given: string | number): Outcome {
    const outcome = typeof given === 'number' ? this.outcomes.get(given) : outcomeSchema.parse(JSON.parse(given));
    if (!outcome) throw new Error('its answer is unknown');
    if (typeof given === 'string' && outcome.as) {
      // Being frozen tells the host that a message will come again.
      outcome.told?.forEach((message) => Object.freeze(message));
      this.outcomes.set(outcome.as, outcome);
    }
    try {
      for (const message of outcome.told ?? []) this.host(message);
    } catch (refusal) {
      throw new ExtensionError(messageOf(refusal));
    }
    return outcome;
  }

  private unwrap(result: VmCallResult<QuickJSHandle>): QuickJSHandle {
    if (!result.error) return result.value;
    const thrown: unknown = result.error.consume((error) => this.vm.dump(error));
    const { data } = thrownSchema.safeParse(thrown);
    throw new ExtensionError(data ? `${data.name}: ${data.message}` : String(thrown), { trace: data?.stack });
  }

  private guarded(host: Host, timeLimit: number, work: () => unknown): unknown {
    if (!this.alive) throw new ExtensionError('It was stopped while this form was open.');
    this.host = host;
    this.deadline = performance.now() + timeLimit;
    let failure: unknown;
    this.inCall = true;
    try {
      const value = this.watchdog.watch(work, timeLimit * 1.5);
      if (!this.outOfTime && !this.outOfMemory) return value;
    } catch (error) {
      failure = error;
    } finally {
      this.inCall = false;
    }
    const limit = this.limitHit(failure, timeLimit);
    if (limit === null) throw failure;
    this.stopped = true;
    throw new ExtensionError(limit, { overLimit: true, trace: failure instanceof ExtensionError ? failure.trace : '' });
  }

  private limitHit(failure: unknown, timeLimit: number): string | null {
    if (this.outOfMemory || /^InternalError: (out of memory|string too long)/.test(messageOf(failure))) {
      return `It used more than its ${MEMORY_LIMIT_MB} MB of memory, and was stopped.`;
    }
    if (this.outOfTime || isTimeout(failure)) {
      return `It ran for more than ${counted(timeLimit / 1000, 'second')}, and was stopped.`;
    }
    // Anything else that is not the module's own throw has left the instance in an unknown state.
    return failure instanceof ExtensionError ? null : `It broke its sandbox (${messageOf(failure)}), and was stopped.`;
  }
}
