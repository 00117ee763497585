// This runs inside the sandbox, before the module does.
import type { Json } from '../../../src-shared/json';
import { additionApi, additions, callAddition, describeAdditions } from './additions';
import {
  AbstractEditorExtension,
  cascadingFieldCtx,
  positionOf,
  type Running,
  running,
  show,
  takeTold,
  writableRecords,
  writeLog,
} from './extension';
import { promisesAreAbout, takeUnhandledRejections, trackPromises } from './promises';
import { type FormRequest, GLOBALS, type Hook, type ModuleRequest, OUTCOMES, type Request, STEPS } from './protocol';

type ExtensionClass = new () => object;
type Instance = Running & { extension: object };

const STDM_SPELLINGS: Partial<Record<Hook, string>> = { postInit: 'post_init', postSave: 'post_save' };

const registrations: { profile: string; entity: string; type: ExtensionClass; name: string }[] = [];
const declarations: { profile: string; migrations?: Record<number, unknown> }[] = [];
let importScript: unknown;
const instances: Instance[] = [];
const formWidgets: Record<number, Running['widgets']> = {};
const numbered = new Map<string, number>();
const PASSED = { value: true };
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
  const lists: { profile: string }[][] = [registrations, declarations, additions];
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

function perform(request: ModuleRequest): unknown {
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
  if (request.do === 'additions') return describeAdditions();
  if (request.do === 'addition') return callAddition(request);
  if (request.do === 'migrate')
    return run(declarations[request.declaration]?.migrations?.[request.number], writableRecords);
  return run(importScript, Object.assign({ records: writableRecords }, request.context));
}

function start(number: number, registration: number, args: Json[]): unknown {
  const form = args[0] as number;
  const widgets = (formWidgets[form] ??= new Map());
  // A number is given out again once its form has closed, which is when the old instance goes.
  const instance: Instance = {
    user: Object.freeze(args[1]),
    isUpdate: args[2] === true,
    handlers: [],
    widgets,
    extension: {},
  };
  instances[number] = instance;
  running.current = instance;
  instance.extension = new (registrations[registration]?.type ?? Object)();
  return runHook(instance.extension, 'postInit', []);
}

function step(request: FormRequest): unknown {
  const kind = request[0];
  running.known = request;
  if (kind === STEPS.start) return start(request[1], request[2], request[3]);
  const instance = instances[request[1]] as Instance;
  running.current = instance;
  if (kind === STEPS.validate || kind === STEPS.postSave)
    return runHook(instance.extension, kind === STEPS.validate ? 'validate' : 'postSave', request[3]);
  return Reflect.apply(instance.handlers[request[2]] as () => unknown, undefined, request[3]);
}

function asksForData(request: ModuleRequest): boolean {
  if (request.do === 'addition') return request.method === 'run' || request.method === 'show';
  return request.do !== 'migrate' && request.do !== 'script';
}

/** Of a hook only a verdict goes back, since what else it returns need not be JSON. */
function keep(request: Request, value: unknown): void {
  const givesData = Array.isArray(request) ? request[0] === STEPS.generate : asksForData(request);
  outcome = givesData ? { value: value ?? null } : value === undefined || value ? PASSED : { value: false };
}

const parse = (message: string): Request => JSON.parse(message) as Request;

function begin(message: string | Request): string | number {
  const request = typeof message === 'string' ? parse(message) : message;
  try {
    const result = Array.isArray(request) ? step(request) : perform(request);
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
  running.known = undefined;
  return promisesAreAbout() ? OUTCOMES.waiting : report();
}

/** Called once the promise jobs have run. */
function end(): string | number {
  const unhandled = takeUnhandledRejections();
  if (outcome !== 'waiting' && 'value' in outcome && unhandled.length > 0) outcome = { error: unhandled[0] };
  return report();
}

function passed(told: string): string | number {
  const number = OUTCOMES.passed + numbered.size + 1;
  if (number > OUTCOMES.most || told.length > 1000) return `{"value":true,"told":[${told}]}`;
  numbered.set(told, number);
  return `{"value":true,"told":[${told}],"as":${number}}`;
}

function report(): string | number {
  if (outcome === 'waiting') outcome = { error: 'It returned a promise that never settles.' };
  const told = takeTold();
  if (outcome === PASSED) return told === '' ? OUTCOMES.passed : (numbered.get(told) ?? passed(told));
  if ('value' in outcome) return `{"value":${JSON.stringify(outcome.value) ?? 'null'},"told":[${told}]}`;
  const { error } = outcome;
  return `{"error":${JSON.stringify({ message: show(error), stack: error instanceof Error ? String(error.stack) : '' })},"told":[${told}]}`;
}

const logAs =
  (level: string) =>
  (...parts: unknown[]): void =>
    writeLog(level, parts);

trackPromises();
Object.assign(globalThis, {
  [GLOBALS.api]: {
    ...additionApi,
    AbstractEditorExtension,
    applyToCopy,
    cascadingFieldCtx,
    dataContext,
    declareFields,
    setImportScript,
  },
  [GLOBALS.begin]: begin,
  [GLOBALS.end]: end,
  [GLOBALS.parse]: parse,
  console: {
    debug: logAs('debug'),
    log: logAs('info'),
    info: logAs('info'),
    warn: logAs('warn'),
    error: logAs('error'),
  },
});
