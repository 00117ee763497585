// This runs inside the sandbox, before the module does.
import { additionApi, additions, callAddition, describeAdditions } from './additions';
import { AbstractEditorExtension, cascadingFieldCtx, positionOf, writableRecords, writeLog } from './extension';
import { type ExtensionClass, hookOf, registrations, steps } from './form-steps';
import { attempt, end } from './outcomes';
import { trackPromises } from './promises';
import { GLOBALS, type Hook, type ModuleRequest, type Request } from './protocol';

const declarations: { profile: string; migrations?: Record<number, unknown> }[] = [];
let importScript: unknown;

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

function asksForData(request: ModuleRequest): boolean {
  if (request.do === 'addition') return request.method === 'run' || request.method === 'show';
  return request.do !== 'migrate' && request.do !== 'script';
}

const parse = (message: string): Request => JSON.parse(message) as Request;

function begin(message: string): unknown {
  const request = parse(message);
  if (Array.isArray(request)) return Reflect.apply(steps[request[0]], undefined, request.slice(1));
  return attempt(() => perform(request), asksForData(request));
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
  [GLOBALS.steps]: steps,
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
