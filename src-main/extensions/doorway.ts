import type { QuickJSContext, QuickJSHandle, VmCallResult } from 'quickjs-emscripten-core';

const BUFFER_BYTES = 16 * 1024;
/** The most that one UTF-16 unit takes in UTF-8. */
const UNIT_BYTES = 3;

type Memory = ReturnType<QuickJSContext['getMemory']>;
type Ffi = Memory['ffi'];
type ValuePointer = ReturnType<Ffi['QTS_Call']>;

/**
 * Calls a function in a sandbox with one argument, for a number or a text. An import does so several times a row,
 * and the library's own way, which wraps every pointer in objects, costs as much as the call itself.
 */
export class Doorway {
  private readonly memory: Memory;
  private readonly context: Memory['ctx']['value'];
  private readonly argumentList: Parameters<Ffi['QTS_Call']>[4];
  private readonly text: Parameters<Ffi['QTS_NewString']>[1];
  private view = Buffer.alloc(0);

  /** `unwrap` throws what the function threw. */
  constructor(
    private readonly vm: QuickJSContext,
    private readonly wasm: WebAssembly.Memory,
    private readonly unwrap: (result: VmCallResult<QuickJSHandle>) => QuickJSHandle,
  ) {
    this.memory = vm['memory'];
    this.context = this.memory.ctx.value;
    this.argumentList = this.memory.toPointerArray([vm.undefined]).value;
    this.text = this.memory.newHeapCharPointer(' '.repeat(BUFFER_BYTES)).value.ptr;
  }

  call(entry: QuickJSHandle, argument: string | QuickJSHandle): string | number {
    const { context } = this;
    const { ffi } = this.memory;
    if (typeof argument !== 'string') return this.take(this.run(entry, argument.value));
    if (argument.length * UNIT_BYTES >= BUFFER_BYTES)
      return this.vm.newString(argument).consume((text) => this.call(entry, text));
    const { bytes } = this;
    bytes[this.text + bytes.write(argument, this.text)] = 0;
    const text = ffi.QTS_NewString(context, this.text);
    const result = this.run(entry, text);
    ffi.QTS_FreeValuePointer(context, text);
    return this.take(result);
  }

  /** A view goes empty when the memory grows. */
  private get bytes(): Buffer {
    if (this.view.length === 0) this.view = Buffer.from(this.wasm.buffer);
    return this.view;
  }

  private run(entry: QuickJSHandle, argument: number): ValuePointer {
    this.bytes.writeUInt32LE(argument, this.argumentList);
    return this.memory.ffi.QTS_Call(this.context, entry.value, this.vm.undefined.value, 1, this.argumentList);
  }

  private take(result: ValuePointer): string | number {
    const { context, memory } = this;
    const { ffi } = memory;
    const thrown = ffi.QTS_ResolveException(context, result);
    const number = thrown ? NaN : ffi.QTS_GetFloat64(context, result);
    const value =
      Number.isNaN(number) && !thrown ? memory.consumeJSCharPointer(ffi.QTS_GetString(context, result)) : number;
    ffi.QTS_FreeValuePointer(context, result);
    if (thrown) this.unwrap({ error: memory.heapValueHandle(thrown) });
    return value;
  }
}
