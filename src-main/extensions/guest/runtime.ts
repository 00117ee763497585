// This runs inside the sandbox, before the module does.
import {
  AbstractEditorExtension,
  cascadingFieldCtx,
  positionOf,
  type Running,
  running,
  show,
  told,
  writableRecords,
  writeLog,
} from './extension';
import { promisesAreAbout, takeUnhandledRejections, trackPromises } from './promises';
import { GLOBALS, type Hook, PLAIN_SUCCESS, type Request } from './protocol';

type ExtensionClass = new () => object;

const STDM_SPELLINGS: Partial<Record<Hook, string>> = { postInit: 'post_init', postSave: 'post_save' };

const registrations: { profile: string; entity: string; type: ExtensionClass; name: string }[] = [];
const declarations: { profile: string; migrations?: Record<number, unknown> }[] = [];
let importScript: unknown;
const instances = new Map<number, Running & { extension?: object }>();
const formKeys = new Map<number, Set<string>>();
const GIVES_DATA = new Set(['describe', 'declarations', 'ask']);
let outcome: { value: unknown } | { error: unknown } | 'waiting' = { value: null };

function dataContext(profile: unknown, entity: unknown): (type: unknown, context?: { name?: string }) => unknown {
  if (typeof profile !== 'string' || typeof entity !== 'string') {
    throw new TypeError('dataContext needs the names of a profile and an entity.');
  }
  return (type, context) => {
    if (typeof type !== 'function' || !(type.prototype instanceof AbstractEditorExtension)) {
      throw new TypeError('dataContext belongs on a class that extends AbstractEditorExtension.');
    }
    registrations.push({ profile, entity, type: type as ExtensionClass, name: context?.name ?? type.name });
    return type;
  };
}

function declareFields(declaration: (typeof declarations)[number]): void {
  if (typeof declaration?.profile !== 'string') throw new TypeError('declareFields needs the name of a profile.');
  for (const [number, migration] of Object.entries(declaration.migrations ?? {})) {
    if (!/^[1-9]\d{0,8}$/.test(number) || typeof migration !== 'function')
      throw new TypeError('Migrations are functions, numbered from 1.');
  }
  declarations.push({ ...declaration });
}

/** Turns what has been registered for a profile to its copy, and drops the rest, which the original still runs. */
function applyToCopy(names: string[], copy: string): void {
  const comparable = (name: string): string =>
    name
      .normalize('NFC')
      .toLowerCase()
      .replace(/[\s_]+/g, ' ')
      .trim();
  const lists: { profile: string }[][] = [registrations, declarations];
  for (const list of lists) {
    const kept = list.filter(({ profile }) => names.map(comparable).includes(comparable(profile)));
    list.splice(0, list.length, ...kept.map((each) => ({ ...each, profile: copy })));
  }
}

function setImportScript(script: unknown): void {
  if (typeof script !== 'function') throw new TypeError('An import script exports a function as its default.');
  importScript = script;
}

const run = (code: unknown, argument: unknown): unknown => (typeof code === 'function' ? code(argument) : undefined);

/** The module's own method for a hook, under either spelling. */
function hookOf(owner: object, hook: Hook): unknown {
  const own: unknown = Reflect.get(owner, hook);
  return own === AbstractEditorExtension.prototype[hook] ? Reflect.get(owner, STDM_SPELLINGS[hook] ?? '') : own;
}

function runHook(extension: object, hook: Hook, args: unknown[]): unknown {
  const method = hookOf(extension, hook);
  return typeof method === 'function' ? Reflect.apply(method, extension, args) : undefined;
}

function perform(request: Request): unknown {
  if (request.do === 'describe') {
    return registrations.map(({ profile, entity, type, name }) => {
      const at = (hook: Hook): unknown => positionOf(hookOf(type.prototype as object, hook));
      return {
        profile,
        entity,
        name,
        hooks: { postInit: at('postInit'), validate: at('validate'), postSave: at('postSave') },
      };
    });
  }
  if (request.do === 'declarations')
    return declarations.map((each) => ({ ...each, migrations: Object.keys(each.migrations ?? {}).map(Number) }));
  if (request.do === 'migrate')
    return run(declarations[request.declaration]?.migrations?.[request.number], writableRecords);
  if (request.do === 'script') return run(importScript, Object.assign({ records: writableRecords }, request.context));
  if (request.do === 'start') {
    let keys = formKeys.get(request.form);
    if (!keys) formKeys.set(request.form, (keys = new Set()));
    instances.set(request.instance, { user: Object.freeze(request.user), handlers: [], keys });
  }
  const instance = instances.get(request.instance);
  if (!instance) throw new Error('This form has closed.');
  running.current = instance;
  if (request.do === 'fire') return instance.handlers[request.handler]?.(...request.args);
  if (request.do === 'ask') return instance.handlers[request.handler]?.() ?? null;
  if (request.do === 'hook') return runHook(instance.extension ?? {}, request.hook, request.args);
  const Extension = registrations[request.registration]?.type ?? Object;
  instance.extension = new Extension();
  return runHook(instance.extension, 'postInit', []);
}

/** Of a hook only a verdict goes back, since what else it returns need not be JSON. */
function keep(request: Request, value: unknown): void {
  outcome = { value: GIVES_DATA.has(request.do) ? value : value === undefined || Boolean(value) };
}

/** Returns the outcome, or no text if that has to wait for promises. */
function begin(message: string): string {
  const request = JSON.parse(message) as Request;
  if (request.closed) for (const instance of request.closed) instances.delete(instance);
  try {
    const result = perform(request);
    if (result instanceof Promise) {
      outcome = 'waiting';
      result.then(
        (value) => keep(request, value),
        (error: unknown) => (outcome = { error }),
      );
    } else keep(request, result);
  } catch (error) {
    outcome = { error };
  }
  return promisesAreAbout() ? '' : report();
}

/** Called once the promise jobs have run. */
function end(): string {
  const unhandled = takeUnhandledRejections();
  if (outcome !== 'waiting' && 'value' in outcome && unhandled.length > 0) outcome = { error: unhandled[0] };
  return report();
}

function report(): string {
  if (outcome === 'waiting') outcome = { error: 'It returned a promise that never settles.' };
  if ('value' in outcome)
    return outcome.value === true && told.length === 0
      ? PLAIN_SUCCESS
      : JSON.stringify({ told: told.splice(0), value: outcome.value });
  const { error } = outcome;
  return JSON.stringify({
    told: told.splice(0),
    error: { message: show(error), stack: error instanceof Error ? String(error.stack) : '' },
  });
}

const logAs =
  (level: string) =>
  (...parts: unknown[]): void =>
    writeLog(level, parts);

trackPromises();
Object.assign(globalThis, {
  [GLOBALS.api]: {
    AbstractEditorExtension,
    applyToCopy,
    cascadingFieldCtx,
    dataContext,
    declareFields,
    setImportScript,
  },
  [GLOBALS.begin]: begin,
  [GLOBALS.end]: end,
  console: {
    debug: logAs('debug'),
    log: logAs('info'),
    info: logAs('info'),
    warn: logAs('warn'),
    error: logAs('error'),
  },
});
