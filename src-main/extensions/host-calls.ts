import { z } from 'zod';
import { FieldstoneError } from '../../src-shared/errors';
import { KEY_TYPES } from '../../src-shared/fields/keys';
import { measure } from '../../src-shared/geometry/measure';
import type { Json } from '../../src-shared/json';
import { NOTICE_LEVELS } from '../../src-shared/operations/forms';
import { LOG_LEVELS, type LogLevel } from '../../src-shared/settings';
import type { Controls } from '../forms/controls';
import { storedShape } from '../land/shape-index';
import type { Position } from './guest/protocol';
import { positionSchema } from './loaded-module';
import type { RecordLookups } from './record-lookups';
import type { RecordWriter } from './record-writer';
import type { Host } from './sandbox';

const TEXT_LIMIT = 2000;
const LOG_LINES_PER_CALL = 100;

/** What a module can reach while one of its forms is calling it. */
export interface FormAccess {
  controls: Controls;
  records: RecordLookups;
  listen(key: string, handler: number, position: Position | null): void;
  generateCode(key: string, handler: number, position: Position | null): void;
  noteRead(key: string): void;
  runaway(): void;
  warn(messages: string[]): void;
}

type Call<A> = (access: A, message: unknown[]) => unknown;

/** Whatever a module sends is outside input, so each call's arguments are parsed. */
function call<const S extends [z.ZodType, ...z.ZodType[]] | [], A = FormAccess>(
  usage: string,
  shape: S,
  run: (access: A, ...args: z.infer<z.ZodTuple<S, null>>) => unknown,
): Call<A> {
  const schema = z.tuple(shape as [z.ZodType]) as z.ZodType;
  const known = new WeakMap<unknown[], unknown>();
  const parse = (message: unknown[]): unknown => {
    const parsed = schema.safeParse(message.slice(1));
    if (!parsed.success) throw new FieldstoneError('bad_input', `Wrong arguments. Call it as ${usage}.`);
    if (Object.isFrozen(message)) known.set(message, parsed.data);
    return parsed.data;
  };
  return (access, message) => run(access, ...((known.get(message) ?? parse(message)) as z.infer<z.ZodTuple<S, null>>));
}

const key = z.string();
const text = z.string().transform((value) => value.slice(0, TEXT_LIMIT));
const codes = z.array(z.union([z.string(), z.number()]).transform(String));
const where = z.record(z.string(), z.json());
const cascade = z.object({ source: key, target: key, sourceCodes: codes, targetCodes: z.array(codes) });
const moment = z.strictObject({ $date: z.number() }).transform(({ $date }) => new Date($date));

const FLAGS = {
  visible: [{ visible: false }, { visible: true }],
  enabled: [{ enabled: false }, { enabled: true }],
  required: [{ required: false }, { required: true }],
} as const;

type Reader = Pick<FormAccess, 'records'>;
type Writer = { records: RecordWriter };

const LOOKUPS = {
  getRecord: call('records.get(entity, id)', [key, z.string().nullable()], ({ records }: Reader, entity, id) =>
    records.get(entity, id),
  ),
  findRecords: call(
    'records.find(entity, { field: value }, limitUpTo1000)',
    [key, where, z.int().min(0).max(1000)],
    ({ records }: Reader, entity, values, limit) => records.find(entity, values, limit),
  ),
  countRecords: call('records.count(entity, { field: value })', [key, where], ({ records }: Reader, entity, values) =>
    records.count(entity, values),
  ),
  valueText: call('records.text(entity, field, value)', [key, key, z.json()], ({ records }: Reader, ...asked) =>
    records.text(...asked),
  ),
};

const SCRIPT_CALLS = new Map<string, Call<Writer>>(
  Object.entries({
    ...LOOKUPS,
    recordIds: call('records.ids(entity)', [key], ({ records }: Writer, entity) => records.ids(entity)),
    createRecord: call(
      'records.create(entity, { field: value })',
      [key, where],
      ({ records }: Writer, entity, values) => records.save(entity, undefined, values),
    ),
    updateRecord: call(
      'records.update(entity, id, { field: value })',
      [key, key, where],
      ({ records }: Writer, entity, id, values) => records.save(entity, id, values),
    ),
  }),
);

const READER_CALLS = new Map<string, Call<Reader>>(Object.entries(LOOKUPS));

type Commander = Writer & { refuse(message: string): never };

const COMMAND_CALLS = new Map<string, Call<Commander>>([
  ...SCRIPT_CALLS,
  ['refuse', call('refuse(message)', [text], ({ refuse }: Commander, message) => refuse(message))],
]);

const CALLS = new Map(
  Object.entries<Call<FormAccess>>({
    widget: call('widget(key)', [key], (form, name) => void form.controls.value(name)),
    value: call('widget(key)', [key], (form, name) => {
      const value = form.controls.value(name);
      form.noteRead(name);
      return value;
    }),
    text: call('widget(key)', [key], (form, name) => form.controls.text(name)),
    setValue: call('setValue(value)', [key, z.union([moment, z.json()])], (form, name, value: Json | Date) =>
      form.controls.setValue(name, value),
    ),
    setFlag: call(
      'setVisible(flag)',
      [key, z.enum(['visible', 'enabled', 'required']), z.boolean()],
      (form, name, flag, on) => form.controls.override(name, FLAGS[flag][on ? 1 : 0]),
    ),
    setText: call(
      'setLabel(text)',
      [key, z.enum(['label', 'hint', 'prefix', 'suffix', 'error']), text.nullable()],
      (form, name, setting, value) => form.controls.override(name, { [setting]: value ?? undefined }),
    ),
    setOptions: call('setOptions(arrayOfCodes)', [key, codes.nullable()], (form, name, allowed) =>
      form.warn(form.controls.setOptions(name, allowed)),
    ),
    listen: call('onChange(handler)', [key, z.int(), positionSchema], (form, name, handler, position) =>
      form.listen(name, handler, position),
    ),
    cascade: call('cascadingFieldCtx(source, target, arrayOfCodes, arrayOfArraysOfCodes)', [cascade], (form, context) =>
      form.warn(form.controls.cascade(context, form.runaway)),
    ),
    generateCode: call(
      'registerCodeGenerator(key, generator)',
      [key, z.int(), positionSchema],
      (form, name, handler, position) => form.generateCode(name, handler, position),
    ),
    getKey: call('getKey(name)', [key], (form, name) => form.controls.key(name)),
    setKey: call(
      'setKey(name, value, type)',
      [key, z.union([moment, z.json()]), z.enum(KEY_TYPES).nullable()],
      (form, name, value: Json | Date, type) => form.controls.setKey(name, value, type),
    ),
    measure: call(
      'measure(shape)',
      [z.json().refine((value) => value === null || storedShape(value))],
      (_form, value) => {
        const shape = storedShape(value);
        return shape ? measure(shape) : { area: 0, length: 0 };
      },
    ),
    isUpdateMode: call('isUpdateMode()', [], (form) => form.controls.isUpdate),
    notify: call('insertInfoNotification(message)', [z.enum(NOTICE_LEVELS), text], (form, level, message) =>
      form.controls.notify({ level, message }),
    ),
    ...LOOKUPS,
  }),
);

type WriteLog = (level: LogLevel, message: string) => void;

const logSchema = z.tuple([z.enum(LOG_LEVELS), text]);

/** The app's side of one call into a module. While a module loads there is no form, and it can only log. */
export function hostFor(log: WriteLog, form?: FormAccess): Host {
  return hostOf(log, CALLS, form);
}

/** The app's side of a migration, an import script or a listener, which has no form and can write records. */
export function scriptHostFor(log: WriteLog, records: RecordWriter): Host {
  return hostOf(log, SCRIPT_CALLS, { records });
}

export function commandHostFor(log: WriteLog, records: RecordWriter, refuse: Commander['refuse']): Host {
  return hostOf(log, COMMAND_CALLS, { records, refuse });
}

/** The app's side of a tab or a card. */
export function readerHostFor(log: WriteLog, records: RecordLookups): Host {
  return hostOf(log, READER_CALLS, { records });
}

function hostOf<A>(log: WriteLog, calls: Map<string, Call<A>>, access?: A): Host {
  let logged = 0;
  return (given) => {
    const message = Array.isArray(given) ? (given as unknown[]) : [];
    const method = message[0];
    if (method === 'log') {
      logged += 1;
      return logged > LOG_LINES_PER_CALL ? undefined : log(...logSchema.parse(message.slice(1)));
    }
    const run = calls.get(String(method));
    if (!run || !access)
      throw new FieldstoneError('bad_input', 'This can be used only inside a hook, when a form is open.');
    return run(access, message);
  };
}
