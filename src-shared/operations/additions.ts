import { z } from 'zod';
import type { Values } from '../json';
import type { Lookup } from '../profile/lookup';
import type { Entity } from '../profile/profile';
import type { FieldState, Notice } from './forms';
import { needs } from './operation';

export type AdditionKind = 'listener' | 'command' | 'action' | 'tab' | 'card' | 'settings';

export const ADDITION_LABELS: Record<AdditionKind, string> = {
  listener: 'Listener',
  command: 'Command',
  action: 'Record action',
  tab: 'Record tab',
  card: 'Home card',
  settings: 'Settings',
};

const addressSchema = z.strictObject({
  profile: z.string(),
  file: z.string(),
  key: z.string(),
  /** It changes with the module's code, so that a window fetches again what the old code showed. */
  revision: z.string().optional(),
});
export type AdditionAddress = z.infer<typeof addressSchema>;

/** Something that a module adds to the app. */
export interface Addition {
  address: AdditionAddress;
  kind: AdditionKind;
  label: string;
  description: string;
  entity: string | null;
  /** Its profile and entity, as the user reads them. */
  place: string;
  /** False for a command or an action that only a button runs. */
  listed: boolean;
  hasFields: boolean;
}

export type Cell = string | number | boolean | null | { text: string; entity: string; id: string };

/** A command or an action, with the records and the values that it starts with. */
export interface Launch {
  addition: Addition;
  ids: string[];
  values: Values;
}

/** One piece of what a tab, a card or a result shows. */
export type Block =
  | { type: 'text'; text: string; level?: Notice['level'] }
  | { type: 'heading'; text: string }
  | { type: 'figures'; figures: { label: string; value: string | number | null; unit?: string }[] }
  | { type: 'table'; columns: string[]; rows: Cell[][]; empty?: string }
  | { type: 'button' | 'fields'; label: string; launch: Launch };

/** The fields of a command or a settings section, as the rules have them after some inputs. */
export interface AdditionForm {
  entity: Entity;
  lookups: Lookup[];
  values: Values;
  states: Record<string, FieldState>;
}

export interface RunResult {
  /** What it returned, if that was one sentence. */
  message: string | null;
  blocks: Block[];
  created: number;
  changed: number;
}

const address = addressSchema;
const inputs = z.record(z.string(), z.json());

export const additionOperations = {
  'extensions.additions': needs('signIn').takes({}).reads<Addition[]>(),
  'additions.show': needs('signIn').takes({ address, record: z.string().optional() }).reads<Block[]>(),
  'additions.form': needs('signIn').takes({ address, inputs }).reads<AdditionForm>(),
  'additions.choices': needs('signIn')
    .takes({ address, field: z.string(), search: z.string().max(500), narrowedBy: z.json() })
    .reads<{
      choices: { id: string; name: string; detail: string }[];
      more: boolean;
    }>(),
  'additions.run': needs('signIn')
    .takes({ address, ids: z.array(z.string()), inputs })
    .runs<RunResult>(),
  'additions.saveSettings': needs('extensions').takes({ address, inputs }).gives(),
};
