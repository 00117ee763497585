import type { Json } from '../../../src-shared/json';

/** A line and a column in the compiled module. */
export type Position = [line: number, column: number];

export type Hook = 'postInit' | 'validate' | 'postSave';

/** What the app asks of a module. Forms with the same fields have the same `form`. `closed` lists the instances whose forms have gone. */
export type Request = { closed?: number[] } & (
  | { do: 'describe' }
  | { do: 'declarations' }
  | { do: 'migrate'; declaration: number; number: number }
  | { do: 'script'; context: Json }
  | { do: 'start'; instance: number; registration: number; user: { name: string }; form: number }
  | { do: 'hook'; instance: number; hook: Hook; args: Json[] }
  | { do: 'fire'; instance: number; handler: number; args: Json[] }
  | { do: 'ask'; instance: number; handler: number }
);

/** The commonest outcome, which neither side need encode. */
export const PLAIN_SUCCESS = '+';

/** The names by which the two sides find each other on the sandbox's global object. */
export const GLOBALS = { host: '__host', api: '__fieldstone', begin: '__begin', end: '__end' } as const;
