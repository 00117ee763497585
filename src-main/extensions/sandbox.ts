import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { createContext, Script } from 'node:vm';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
  type VmCallResult,
} from 'quickjs-emscripten-core';
import { z } from 'zod';
import { messageOf, systemCodeOf } from '../../src-shared/errors';
import { counted } from '../../src-shared/text/wording';
import { SCRIPT_NAME } from './compile';
import { ExtensionError } from './extension-error';
import { GLOBALS, type Request } from './guest/protocol';
import runtimeScript from './guest/runtime.ts?script';

const TIME_LIMIT_MS = 1000;
/** For a migration or an import script, which may write many records. */
export const SCRIPT_TIME_LIMIT_MS = 15_000;
const MEMORY_LIMIT_MB = 64;
const STACK_LIMIT_BYTES = 256 * 1024;
const PAGES_PER_MB = 16;
const ENGINE = '@jitl/quickjs-wasmfile-release-sync';

/** Answers one call from the module. What it throws, the module sees as an error. */
export type Host = (message: unknown) => unknown;

const outcomeSchema = z.union([
  z.object({ error: z.object({ message: z.string(), stack: z.string() }) }),
  z.object({ value: z.unknown() }),
]);
const thrownSchema = z.object({ name: z.string(), message: z.string(), stack: z.string().default('') });

/** Makes sandboxes. Each is a WebAssembly instance with a memory of its own, so none can harm another. */
export class SandboxFactory {
  private readonly require = createRequire(import.meta.url);
  private engine: Promise<WebAssembly.Module> | undefined;
  private readonly watchdog = { script: new Script('work()'), context: createContext({}) };

  async create(timeLimit = TIME_LIMIT_MS): Promise<Sandbox> {
    this.engine ??= readFile(this.require.resolve(`${ENGINE}/wasm`)).then((bytes) => WebAssembly.compile(bytes));
    // QuickJS's own memory limit does not count block sizes in this build, so the instance's memory is capped.
    const wasmMemory = new WebAssembly.Memory({ initial: 16 * PAGES_PER_MB, maximum: MEMORY_LIMIT_MB * PAGES_PER_MB });
    const { default: base } = this.require(ENGINE) as { default: QuickJSSyncVariant };
    const quickjs = await newQuickJSWASMModuleFromVariant(
      newVariant(base, { wasmModule: await this.engine, wasmMemory }),
    );
    return new Sandbox(quickjs.newRuntime().newContext(), wasmMemory, timeLimit, (work) => this.watch(work, timeLimit));
  }

  /**
   * QuickJS checks the time only between statements, and some built-ins can loop for ever within one.
   * V8's timeout ends those. Only our own function runs in this context, never a module's code.
   */
  private watch<T>(work: () => T, timeLimit: number): T {
    const { script, context } = this.watchdog;
    context.work = work;
    return script.runInContext(context, { timeout: timeLimit * 1.5 }) as T;
  }
}

/** One module's QuickJS: no files, network, timers or Node, and one function by which to reach the app. */
export class Sandbox {
  alive = true;
  private host: Host = () => null;
  private deadline = 0;
  private outOfTime = false;
  private outOfMemory = false;

  constructor(
    private readonly vm: QuickJSContext,
    memory: WebAssembly.Memory,
    private readonly timeLimit: number,
    private readonly watch: <T>(work: () => T) => T,
  ) {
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

  /** Runs a module's top level. */
  load(code: string, host: Host): void {
    this.guarded(host, () => {
      this.unwrap(this.vm.evalCode(runtimeScript, 'runtime.js', { type: 'global' })).dispose();
      this.unwrap(this.vm.evalCode(code, SCRIPT_NAME, { type: 'global' })).dispose();
      return this.finish();
    });
  }

  call(request: Request, host: Host): unknown {
    return this.guarded(host, () => {
      this.vm.newString(JSON.stringify(request)).consume((text) => this.invoke(GLOBALS.begin, text).dispose());
      return this.finish();
    });
  }

  private answer(message: string): string {
    try {
      return JSON.stringify({ value: this.host(JSON.parse(message)) });
    } catch (error) {
      return JSON.stringify({ error: messageOf(error) });
    }
  }

  private invoke(name: string, ...args: QuickJSHandle[]): QuickJSHandle {
    const { vm } = this;
    return vm.getProp(vm.global, name).consume((code) => this.unwrap(vm.callFunction(code, vm.undefined, args)));
  }

  private finish(): unknown {
    const { vm } = this;
    while (vm.runtime.hasPendingJob() && !(this.outOfTime ||= performance.now() > this.deadline)) {
      vm.runtime.executePendingJobs(1000).dispose();
    }
    const outcome = outcomeSchema.parse(JSON.parse(this.invoke(GLOBALS.end).consume((text) => vm.getString(text))));
    if ('error' in outcome) throw new ExtensionError(outcome.error.message, { trace: outcome.error.stack });
    return outcome.value;
  }

  private unwrap(result: VmCallResult<QuickJSHandle>): QuickJSHandle {
    if (!result.error) return result.value;
    const thrown: unknown = result.error.consume((error) => this.vm.dump(error));
    const { data } = thrownSchema.safeParse(thrown);
    throw new ExtensionError(data ? `${data.name}: ${data.message}` : String(thrown), { trace: data?.stack });
  }

  private guarded(host: Host, work: () => unknown): unknown {
    if (!this.alive) throw new ExtensionError('It was stopped while this form was open.');
    this.host = host;
    this.deadline = performance.now() + this.timeLimit;
    let failure: unknown;
    try {
      const value = this.watch(work);
      if (!this.outOfTime && !this.outOfMemory) return value;
    } catch (error) {
      failure = error;
    }
    const limit = this.limitHit(failure);
    if (limit === null) throw failure;
    this.alive = false;
    throw new ExtensionError(limit, { overLimit: true, trace: failure instanceof ExtensionError ? failure.trace : '' });
  }

  private limitHit(failure: unknown): string | null {
    if (this.outOfMemory || /^InternalError: (out of memory|string too long)/.test(messageOf(failure))) {
      return `It used more than its ${MEMORY_LIMIT_MB} MB of memory, and was stopped.`;
    }
    if (this.outOfTime || systemCodeOf(failure) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
      return `It ran for more than ${counted(this.timeLimit / 1000, 'second')}, and was stopped.`;
    }
    // Anything else that is not the module's own throw has left the instance in an unknown state.
    return failure instanceof ExtensionError ? null : `It broke its sandbox (${messageOf(failure)}), and was stopped.`;
  }
}
