import type { QuickJSContext, QuickJSHandle, VmCallResult } from 'quickjs-emscripten-core';
import type { Json } from '../../src-shared/json';

const BUFFER_BYTES = 16 * 1024;
/** The most that one UTF-16 unit takes in UTF-8. */
const UNIT_BYTES = 3;
const POINTER_BYTES = 4;
const MOST_ARGUMENTS = 40;
const PLAIN_LENGTH = 200;
const KEPT_VALUES = 200;
const SMALL_NUMBERS = 256;
/** A text crosses as UTF-8 that ends at a zero. */
const CANNOT_CROSS = /[\0\ud800-\udfff]/;

const isSmall = (value: Json): value is number => typeof value === 'number' && value === (value & (SMALL_NUMBERS - 1));

/** Whether `callPlainly` can take it. */
export function isPlain(value: Json): boolean {
  if (typeof value === 'string') return value.length <= PLAIN_LENGTH && !CANNOT_CROSS.test(value);
  return value === null || typeof value !== 'object';
}

type Memory = ReturnType<QuickJSContext['getMemory']>;
type Ffi = Memory['ffi'];
type ValuePointer = ReturnType<Ffi['QTS_Call']>;

/**
 * Calls a function in a sandbox for a number or a text. An import does so several times a row,
 * and the library's own way, which wraps every pointer in objects, costs as much as the call itself.
 */
export class Doorway {
  private readonly memory: Memory;
  private readonly context: Memory['ctx']['value'];
  private readonly argumentList: Parameters<Ffi['QTS_Call']>[4];
  private readonly text: Parameters<Ffi['QTS_NewString']>[1];
  /** The first values that crossed. Most come again, such as keys and codes. */
  private readonly kept = new Map<Json, number>();
  private readonly small: (number | undefined)[] = Array.from({ length: SMALL_NUMBERS });
  private readonly nothing: QuickJSHandle['value'];
  private bytes = Buffer.alloc(0);
  private numbers = new DataView(this.bytes.buffer);

  /** `unwrap` throws what the function threw. */
  constructor(
    private readonly vm: QuickJSContext,
    private readonly wasm: WebAssembly.Memory,
    private readonly unwrap: (result: VmCallResult<QuickJSHandle>) => QuickJSHandle,
    private readonly jsonParser: () => QuickJSHandle,
  ) {
    this.memory = vm['memory'];
    this.nothing = vm.undefined.value;
    this.context = this.memory.ctx.value;
    this.argumentList = this.memory.toPointerArray(Array.from({ length: MOST_ARGUMENTS }, () => vm.undefined)).value;
    this.text = this.memory.newHeapCharPointer(' '.repeat(BUFFER_BYTES)).value.ptr;
  }

  call(entry: QuickJSHandle, argument: string): string | number {
    if (argument.length * UNIT_BYTES >= BUFFER_BYTES)
      return this.vm.newString(argument).consume(({ value }) => this.take(this.run(entry, [value])));
    const text = this.newText(argument);
    const result = this.run(entry, [text]);
    this.memory.ffi.QTS_FreeValuePointer(this.context, text);
    return this.take(result);
  }

  /** The arguments are the values from the index `from` on, which must all be plain. */
  callPlainly(entry: QuickJSHandle, values: Json[], from: number): string | number {
    const { ffi } = this.memory;
    const pointers: number[] = [];
    let made: ValuePointer[] | undefined;
    for (let index = from; index < values.length; index += 1) {
      const value = values[index] as Json;
      let pointer = isSmall(value)
        ? (this.small[value] ??= this.parsed(value))
        : (this.kept.get(value) ?? this.keep(value));
      if (pointer === undefined)
        (made ??= []).push(
          (pointer = typeof value === 'string' ? this.newText(value) : ffi.QTS_NewFloat64(this.context, Number(value))),
        );
      pointers.push(pointer);
    }
    const result = this.run(entry, pointers);
    if (made) for (const pointer of made) ffi.QTS_FreeValuePointer(this.context, pointer);
    return this.take(result);
  }

  private keep(value: Json): number | undefined {
    if (this.kept.size >= KEPT_VALUES && (typeof value === 'string' || typeof value === 'number')) return undefined;
    const pointer = this.parsed(value);
    this.kept.set(value, pointer);
    return pointer;
  }

  /** It is never freed. */
  private parsed(value: Json): number {
    const { vm } = this;
    const result = vm
      .newString(JSON.stringify(value))
      .consume((text) => vm.callFunction(this.jsonParser(), vm.undefined, text));
    return this.unwrap(result).value;
  }

  private newText(text: string): ValuePointer {
    this.look();
    const { bytes } = this;
    bytes[this.text + bytes.write(text, this.text)] = 0;
    return this.memory.ffi.QTS_NewString(this.context, this.text);
  }

  /** A view goes empty when the memory grows. */
  private look(): void {
    if (this.bytes.length > 0) return;
    this.bytes = Buffer.from(this.wasm.buffer);
    this.numbers = new DataView(this.wasm.buffer);
  }

  private run(entry: QuickJSHandle, pointers: number[]): ValuePointer {
    this.look();
    const { numbers, argumentList } = this;
    if (pointers.length > MOST_ARGUMENTS) throw new RangeError('A call has too many arguments.');
    for (let index = 0; index < pointers.length; index += 1)
      numbers.setUint32(argumentList + index * POINTER_BYTES, pointers[index] as number, true);
    return this.memory.ffi.QTS_Call(this.context, entry.value, this.nothing, pointers.length, argumentList);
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
