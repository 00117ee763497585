import { GLOBALS, type Position } from './protocol';

type Handler = (...args: unknown[]) => unknown;
type Positioned = Handler & { lineNumber?: unknown; columnNumber?: unknown };

/** The form whose hook is running. The app's side of each call is bound to that same form. */
export interface Running {
  user: unknown;
  handlers: Handler[];
  isUpdate: boolean;
  /** The fields that such a form is known to have. */
  widgets: Record<string, Widget>;
}

export const running: {
  current: Running | undefined;
  /** The keys and values that came with the call, for as long as they still hold. */
  known: unknown[] | undefined;
  /** Each crossing is dear, so what needs no answer waits here for the next question, or for the end of the hook. */
  told: string;
} = { current: undefined, known: undefined, told: '' };

const callHost = Reflect.get(globalThis, GLOBALS.host) as (message: string) => string;

const TOLD_LIMIT = 20_000;

/** The messages that have waited, as the items of a JSON list. */
export function takeTold(): string {
  const messages = running.told;
  running.told = '';
  return messages;
}

export function ask(...message: [method: string, ...args: unknown[]]): unknown {
  // Encoded first: if that fails, what has waited must stay.
  const question = JSON.stringify(message);
  if (message[0] !== 'value') running.known = undefined;
  const reply = JSON.parse(callHost(running.told === '' ? `[${question}]` : `[${takeTold()},${question}]`)) as {
    value?: unknown;
    error?: string;
  };
  if (reply.error !== undefined) throw new Error(reply.error);
  return reply.value;
}

/** `message` is JSON. */
function tell(message: string): void {
  if (running.told === '') running.told = message;
  else if ((running.told += `,${message}`).length > TOLD_LIMIT) ask('isUpdateMode');
}

export function positionOf(code: unknown): Position | null {
  if (typeof code !== 'function') return null;
  return [Number(Reflect.get(code, 'lineNumber')) || 0, Number(Reflect.get(code, 'columnNumber')) || 0];
}

export function show(message: unknown): string {
  if (typeof message !== 'object' || message === null || message instanceof Error) return String(message);
  try {
    return JSON.stringify(message);
  } catch {
    return String(message);
  }
}

export function writeLog(level: string, parts: unknown[]): void {
  ask('log', level, parts.map(show).join(' '));
}

const textOrNull = (text: unknown): string | null => (text === null || text === undefined ? null : String(text));

/** A `Date` has no JSON form that keeps the officer's own day, so it crosses as local time. */
function plainValue(value: unknown): unknown {
  if (!(value instanceof Date)) return value;
  return { $date: value.getTime() };
}

/** Returns its number. */
function register(handler: Handler): number {
  if (typeof handler !== 'function') throw new TypeError('This needs a function.');
  return (running.current?.handlers ?? []).push(handler) - 1;
}

type Switch = [off: string, on: string];

const switchOf = (json: string, flag: string): Switch => [
  `["setFlag",${json},"${flag}",false]`,
  `["setFlag",${json},"${flag}",true]`,
];

/** It holds only its key, so all forms with the same fields share it. Its usual messages are written just once. */
export class Widget {
  readonly #key: string;
  readonly #json: string;
  readonly #visible: Switch;
  readonly #enabled: Switch;
  readonly #required: Switch;
  #listened: { number: number; line: unknown; column: unknown; message: string } | undefined;

  constructor(key: string) {
    ask('widget', key);
    this.#key = key;
    this.#json = JSON.stringify(key);
    this.#visible = switchOf(this.#json, 'visible');
    this.#enabled = switchOf(this.#json, 'enabled');
    this.#required = switchOf(this.#json, 'required');
    Object.freeze(this);
  }

  get value(): unknown {
    const { known } = running;
    if (known) for (let at = 0; at < known.length; at += 2) if (known[at] === this.#key) return known[at + 1];
    return ask('value', this.#key);
  }

  get text(): unknown {
    return ask('text', this.#key);
  }

  setValue(value: unknown): void {
    ask('setValue', this.#key, plainValue(value));
  }

  clear(): void {
    this.setValue(null);
  }

  onChange(handler: Handler): void {
    const number = register(handler);
    const line = (handler as Positioned).lineNumber;
    const column = (handler as Positioned).columnNumber;
    let last = this.#listened;
    if (last?.number !== number || last.line !== line || last.column !== column) {
      const message = `["listen",${this.#json},${number},${JSON.stringify(positionOf(handler))}]`;
      this.#listened = last = { number, line, column, message };
    }
    tell(last.message);
  }

  setVisible(visible: unknown): void {
    // A hidden field is empty, and others may follow from it.
    running.known = undefined;
    tell(this.#visible[visible ? 1 : 0]);
  }

  setEnabled(enabled: unknown): void {
    tell(this.#enabled[enabled ? 1 : 0]);
  }

  setRequired(required: unknown): void {
    tell(this.#required[required ? 1 : 0]);
  }

  setLabel(label: unknown): void {
    tell(JSON.stringify(['setText', this.#key, 'label', textOrNull(label)]));
  }

  setHint(hint: unknown): void {
    tell(JSON.stringify(['setText', this.#key, 'hint', textOrNull(hint)]));
  }

  setPrefix(prefix: unknown): void {
    tell(JSON.stringify(['setText', this.#key, 'prefix', textOrNull(prefix)]));
  }

  setSuffix(suffix: unknown): void {
    tell(JSON.stringify(['setText', this.#key, 'suffix', textOrNull(suffix)]));
  }

  setError(message: unknown): void {
    tell(JSON.stringify(['setText', this.#key, 'error', message ? String(message) : null]));
  }

  setOptions(codes: unknown): void {
    ask('setOptions', this.#key, codes);
  }
}

export const records = Object.freeze({
  get: (entity: string, id: string): unknown => ask('getRecord', entity, id),
  find: (entity: string, where = {}, limit = 100): unknown => ask('findRecords', entity, where, limit),
  count: (entity: string, where = {}): unknown => ask('countRecords', entity, where),
  text: (entity: string, key: string, value: unknown): unknown => ask('valueText', entity, key, value),
});

/** The app refuses these writes from a form, a tab or a card. */
export const writableRecords = Object.freeze({
  ...records,
  ids: (entity: string): unknown => ask('recordIds', entity),
  create: (entity: string, values: unknown): unknown => ask('createRecord', entity, values),
  update: (entity: string, id: string, values: unknown): unknown => ask('updateRecord', entity, id, values),
});

export class AbstractEditorExtension {
  declare readonly user: unknown;
  declare readonly records: typeof records;

  // Class fields would cost each form one more call.
  constructor() {
    this.user = running.current?.user;
    this.records = records;
  }

  postInit(): void {}
  validate(): boolean {
    return true;
  }
  postSave(): void {}

  widget(key: string): Widget {
    const { current } = running;
    return current ? (current.widgets[key] ??= new Widget(key)) : new Widget(key);
  }

  isUpdateMode(): unknown {
    return running.current ? running.current.isUpdate : ask('isUpdateMode');
  }

  addCascadingFieldContext(context: unknown): void {
    ask('cascade', context);
  }

  registerCodeGenerator(key: string, generator: Handler): void {
    ask('generateCode', key, register(generator), positionOf(generator));
  }

  measure(shape: unknown): unknown {
    return ask('measure', shape ?? null);
  }

  getKey(name: string): unknown {
    return ask('getKey', name);
  }

  setKey(name: string, value: unknown, type?: string): void {
    ask('setKey', name, plainValue(value), type);
  }

  insertInfoNotification(message: unknown): void {
    tell(JSON.stringify(['notify', 'info', show(message)]));
  }

  insertSuccessNotification(message: unknown): void {
    tell(JSON.stringify(['notify', 'success', show(message)]));
  }

  insertWarningNotification(message: unknown): void {
    tell(JSON.stringify(['notify', 'warning', show(message)]));
  }

  insertErrorNotification(message: unknown): void {
    tell(JSON.stringify(['notify', 'error', show(message)]));
  }

  log(message: unknown): void {
    writeLog('info', [message]);
  }
}

export function cascadingFieldCtx(
  source: unknown,
  target: unknown,
  sourceCodes: unknown,
  targetCodes: unknown,
): object {
  return { source, target, sourceCodes, targetCodes };
}
