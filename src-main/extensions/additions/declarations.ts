import { z } from 'zod';
import { EVENT_TYPES, type EventType } from '../../../src-shared/extensions/events';
import { propertyOf } from '../../../src-shared/json';
import type { AdditionKind } from '../../../src-shared/operations/additions';
import { type Label, labelSchema, textsOf } from '../../../src-shared/profile/label';
import { comparableName } from '../../../src-shared/profile/names';
import { quoted } from '../../../src-shared/text/wording';
import { ExtensionError } from '../extension-error';
import { LISTENER_METHODS, type Position } from '../guest/protocol';

const ADDITION_LIMIT = 100;
const FIELD_LIMIT = 50;

export const FUNCTION_NAMES: Record<AdditionKind, string> = {
  listener: 'addListener',
  command: 'addCommand',
  action: 'addRecordAction',
  tab: 'addRecordTab',
  card: 'addHomeCard',
  settings: 'addSettings',
};

const upTo = (length: number): z.ZodType<Label> =>
  labelSchema.refine((label) => textsOf(label).every((text) => text.length <= length), `Use at most ${length} letters`);

const name = z.string().regex(/^[a-z][a-z\d_]{0,39}$/, 'Use up to 40 lower-case letters, digits and "_"');
const code = z.tuple([z.number(), z.number()], 'This must be a function');
// The rest of each field is checked as part of the profile.
const fields = z.array(z.looseObject({ key: z.string(), type: z.string() })).max(FIELD_LIMIT);
const common = { profile: z.string(), borrowed: z.boolean() };
const entity = z.string();
const shown = { ...common, key: name, label: upTo(80) };
const description = upTo(500).optional();
const runnable = { ...shown, description, fields: fields.optional(), listed: z.boolean().optional(), run: code };
const handlers = Object.fromEntries(Object.values(LISTENER_METHODS).map((method) => [method, code.optional()]));

const declarationSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('listener'), ...common, entity, ...handlers }),
  z.strictObject({ kind: z.literal('command'), ...runnable }),
  z.strictObject({ kind: z.literal('action'), ...runnable, entity }),
  z.strictObject({ kind: z.literal('tab'), ...shown, entity, show: code }),
  z.strictObject({ kind: z.literal('card'), ...shown, show: code }),
  z.strictObject({ kind: z.literal('settings'), ...common, namespace: name, label: upTo(80), description, fields }),
]);

/** One call of `addCommand` or its like. */
export interface Declared {
  index: number;
  kind: AdditionKind;
  /** Unique in its module and profile. */
  key: string;
  profile: string;
  entity?: string;
  label?: Label;
  description?: Label;
  fields?: z.infer<typeof fields>;
  listed?: boolean;
  namespace?: string;
  /** Settings that another module declares, and this one imports. */
  borrowed: boolean;
  events: EventType[];
  /** Where one of its functions starts. */
  positionOf(method: string): Position | null;
}

function readOne(described: unknown, index: number): Declared {
  const { data, error } = declarationSchema.safeParse(described);
  if (!data) {
    const mistakes = error.issues.slice(0, 5).map(({ path, message }) => [...path, message].join(': '));
    const caller = propertyOf(FUNCTION_NAMES, String(propertyOf(described, 'kind')));
    throw new ExtensionError(`${String(caller)}: ${mistakes.join('; ')}`);
  }
  const positionOf = (method: string): Position | null => code.safeParse(propertyOf(data, method)).data ?? null;
  const events = EVENT_TYPES.filter((type) => positionOf(LISTENER_METHODS[type]));
  if (data.kind === 'listener' && events.length === 0)
    throw new ExtensionError(`addListener needs one of ${Object.values(LISTENER_METHODS).join(', ')}.`);
  const key = 'key' in data ? data.key : `${data.kind} ${data.kind === 'settings' ? data.namespace : index}`;
  return { ...data, key, index, events, positionOf };
}

export function readAdditions(described: unknown): Declared[] {
  if (!Array.isArray(described) || described.length > ADDITION_LIMIT)
    throw new ExtensionError(`A module can add at most ${ADDITION_LIMIT} things.`);
  const all = described.map(readOne);
  const isAlike = (a: Declared, b: Declared): boolean =>
    a.key === b.key && (a.kind === 'settings' || comparableName(a.profile) === comparableName(b.profile));
  const repeated = all.find((each) => all.find((other) => isAlike(each, other)) !== each);
  if (repeated)
    throw new ExtensionError(
      `${FUNCTION_NAMES[repeated.kind]}: ${quoted(repeated.namespace ?? repeated.key)} is used twice in this module.`,
    );
  return all;
}
