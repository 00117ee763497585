import type { Json, Values } from '../../../src-shared/json';

/** A line and a column in the compiled module. */
export type Position = [line: number, column: number];

export type Hook = 'postInit' | 'validate' | 'postSave';

/** The function of a listener that hears each type of event. */
export const LISTENER_METHODS = {
  'record.created': 'recordCreated',
  'record.changed': 'recordChanged',
  'record.deleted': 'recordDeleted',
  'record.restored': 'recordRestored',
  'file.added': 'fileAdded',
  'comment.added': 'commentAdded',
} as const;

/** A call of one function of a listener, a command, an action, a tab or a card. */
export interface AdditionRequest {
  do: 'addition';
  addition: number;
  method: string;
  context: Values;
}

/** What the app asks of a module as a whole. */
export type ModuleRequest =
  | { do: 'describe' }
  | { do: 'declarations' }
  | { do: 'additions' }
  | AdditionRequest
  | { do: 'migrate'; declaration: number; number: number }
  | { do: 'script'; context: Json };

export const STEPS = { start: 0, fire: 1, validate: 2, postSave: 3, generate: 4 } as const;

/**
 * A call into one form's extension. An import makes several for each row, so it crosses as plain arguments where it
 * can. `which` is the registration to start, or the handler to call. The step's own arguments follow, and then the
 * values that it read last time, each after its key, which saves asking for them.
 */
export type FormRequest = [step: (typeof STEPS)[keyof typeof STEPS], instance: number, which: number, ...rest: Json[]];

export type Request = ModuleRequest | FormRequest;

/**
 * A call gives its outcome as JSON, or as a number: one of these, or the `as` of an outcome that it gave before.
 * The rows of an import give the same few over and over.
 */
export const OUTCOMES = { waiting: 0, passed: 1, most: 100 } as const;

/** The names by which the two sides find each other on the sandbox's global object. */
export const GLOBALS = {
  host: '__host',
  api: '__fieldstone',
  begin: '__begin',
  steps: '__steps',
  end: '__end',
  parse: '__parse',
} as const;
