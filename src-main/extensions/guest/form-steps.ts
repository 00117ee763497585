import type { Json } from '../../../src-shared/json';
import { AbstractEditorExtension, type Running, running } from './extension';
import { attempt, concluded, failed } from './outcomes';
import { type Hook, STEPS } from './protocol';

export type ExtensionClass = new () => AbstractEditorExtension;
type Registration = { profile: string; entity: string; type: ExtensionClass; name: string };
type Instance = Running & { extension: AbstractEditorExtension };

const BASE = AbstractEditorExtension.prototype;
const STDM_SPELLINGS: Partial<Record<Hook, string>> = { postInit: 'post_init', postSave: 'post_save' };

export const registrations: Registration[] = [];
const instances: Instance[] = [];
const formWidgets: Record<number, Running['widgets']> = {};
let user: { readonly name?: string } = {};

/** The module's own method for a hook, under either spelling. */
export function hookOf(owner: object, hook: Hook): unknown {
  const own: unknown = Reflect.get(owner, hook);
  return own === BASE[hook] ? Reflect.get(owner, STDM_SPELLINGS[hook] ?? '') : own;
}

function runHook(extension: object, hook: Hook, args: unknown[]): unknown {
  const method = hookOf(extension, hook);
  return typeof method === 'function' ? Reflect.apply(method, extension, args) : undefined;
}

// The sandbox interprets, and an import takes these steps for every row. So each is written out with few calls.

function start(
  number: number,
  which: number,
  form: number,
  name: string,
  isUpdate: boolean,
  ...known: Json[]
): unknown {
  if (user.name !== name) user = Object.freeze({ name });
  const widgets = (formWidgets[form] ??= Object.create(null) as Running['widgets']);
  // A number is given out again once its form has closed, which is when the old instance goes.
  const instance = { user, isUpdate, handlers: [], widgets, extension: BASE };
  running.current = instances[number] = instance;
  running.known = known;
  try {
    const extension = (instance.extension = new (registrations[which] as Registration).type());
    return concluded(
      extension.postInit === BASE.postInit ? runHook(extension, 'postInit', []) : extension.postInit(),
      false,
    );
  } catch (error) {
    return failed(error);
  }
}

function fire(number: number, which: number, value: Json, previous: Json, ...known: Json[]): unknown {
  const handler = (running.current = instances[number] as Instance).handlers[which];
  running.known = known;
  try {
    return concluded(handler?.(value, previous), false);
  } catch (error) {
    return failed(error);
  }
}

function validate(number: number, _which: number, ...known: Json[]): unknown {
  running.known = known;
  try {
    return concluded((running.current = instances[number] as Instance).extension.validate(), false);
  } catch (error) {
    return failed(error);
  }
}

function resume(number: number, known: Json[]): Instance {
  running.known = known;
  return (running.current = instances[number] as Instance);
}

const postSave = (number: number, _which: number, record: Json, previous: Json, ...known: Json[]): unknown =>
  attempt(() => runHook(resume(number, known).extension, 'postSave', [record, previous]), false);

const generate = (number: number, which: number, ...known: Json[]): unknown =>
  attempt(() => Reflect.apply(resume(number, known).handlers[which] as () => unknown, undefined, []), true);

export const steps = {
  [STEPS.start]: start,
  [STEPS.fire]: fire,
  [STEPS.validate]: validate,
  [STEPS.postSave]: postSave,
  [STEPS.generate]: generate,
};
