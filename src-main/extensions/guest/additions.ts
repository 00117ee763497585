import { ask, positionOf, records, writableRecords } from './extension';
import { type AdditionRequest, LISTENER_METHODS } from './protocol';

interface Added {
  profile: string;
  kind: string;
  declared: object;
  /** Another module's settings, which this one only reads. */
  borrowed: boolean;
}

export const additions: Added[] = [];
let isLoaded = false;

function add(kind: string, name: string, declared: unknown, borrowed = false): Added {
  if (isLoaded) throw new TypeError(`Call ${name} at the top level of the module.`);
  const profile: unknown = Reflect.get(Object(declared) as object, 'profile');
  if (typeof profile !== 'string') throw new TypeError(`${name} needs the name of a profile.`);
  const added = { profile, kind, declared: declared as object, borrowed };
  additions.push(added);
  return added;
}

function settings(declared: unknown, borrowed: boolean): object {
  const namespace: unknown = Reflect.get(add('settings', 'addSettings', declared, borrowed).declared, 'namespace');
  return Object.freeze({
    get values(): unknown {
      return ask('settings', namespace);
    },
  });
}

export const additionApi = {
  addListener: (declared: unknown): void => void add('listener', 'addListener', declared),
  addCommand: (declared: unknown): void => void add('command', 'addCommand', declared),
  addRecordAction: (declared: unknown): void => void add('action', 'addRecordAction', declared),
  addRecordTab: (declared: unknown): void => void add('tab', 'addRecordTab', declared),
  addHomeCard: (declared: unknown): void => void add('card', 'addHomeCard', declared),
  addSettings: (declared: unknown): object => settings(declared, false),
  borrowSettings: (declared: unknown): object => settings(declared, true),
};

const METHODS = new Set<string>(['run', 'show', ...Object.values(LISTENER_METHODS)]);

/** Each as it was declared, with a position in place of each function. */
export function describeAdditions(): unknown[] {
  isLoaded = true;
  return additions.map(({ declared, ...rest }) => {
    const entries = Object.entries(declared).map(([name, value]: [string, unknown]) => {
      if (typeof value === 'function') return [name, positionOf(value)];
      return [name, METHODS.has(name) && value !== undefined ? 'not a function' : value];
    });
    return { ...(Object.fromEntries(entries) as object), ...rest };
  });
}

const refuse = (message: unknown): unknown => ask('refuse', String(message));

export function callAddition({ addition, method, context }: AdditionRequest): unknown {
  const declared = additions[addition]?.declared ?? {};
  const given = method === 'show' ? { records } : { records: writableRecords, ...(method === 'run' && { refuse }) };
  return Reflect.apply(Reflect.get(declared, method) as () => unknown, declared, [{ ...context, ...given }]);
}
