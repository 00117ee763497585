import { sameJson, type Values } from '../../src-shared/json';
import { labelled } from '../forms/form-runner';
import { FormSession } from '../forms/session';
import type { Slot } from '../forms/slot';
import type { FormWorld } from '../forms/world';
import type { EntityModel } from '../profiles/entity-model';
import type { Pair } from './acceptances';

/** Something that a form's rules do to a stored record. */
export interface Effect {
  effect: 'failing' | 'overwritten' | 'filled';
  /** The same for the same effect under another version of the profile. */
  identity: string;
  /** The field's address. */
  field: string | null;
  text: string;
  /** The record that holds the same unique value. */
  other?: string;
  /** A store rule objects. */
  relative?: boolean;
  /** The field is computed from the clock or by chance, so it differs by itself. */
  drifts?: boolean;
}

/** The first of its pair is the record that was tried, or one of its rows. */
export interface Clash extends Pair {
  /** The field's address. */
  field: string;
  text: string;
}

export interface Trial {
  effects: Effect[];
  /** What store rules only warn of. */
  warned: Clash[];
  /** The records and rows beside which store rules refuse it. */
  rivals: string[];
  /** The files of the extensions that did not run. */
  absent: string[];
}

const DRIFTING = /\b(?:today|now|random|uuid)\s*\(/;

/** Opens a stored record, with its rows, under the rules, and says what a save would meet. It writes nothing. */
export function tryRecord(model: EntityModel, id: string, values: Values, world: FormWorld): Trial {
  const ofStore = new Set<string>();
  const [warned, rivals]: [Clash[], string[]] = [[], []];
  const findingsOn: FormWorld['findingsOn'] = (node) => {
    const found = world.findingsOn(node);
    for (const { key, message, warning, others = [] } of found) {
      ofStore.add(message);
      for (const other of others) {
        if (!warning) rivals.push(other.id);
        else
          warned.push({ ids: [node.id, other.id], key, field: node.slot(key).address, text: other.message ?? message });
      }
    }
    return found;
  };
  const session = new FormSession(model, id, values, { ...world, findingsOn });
  try {
    const problems = session.validate();
    const texts = labelled(session, problems);
    const failing = problems.map(({ field, message, duplicate }, index): Effect => {
      const slot = duplicate && field !== null ? session.slotAt(field) : undefined;
      return {
        effect: 'failing',
        // The other holder of a repeated value can differ between two looks.
        identity: `${field} ${duplicate ?? message}`,
        field,
        text: texts[index]?.message ?? message,
        other: slot && session.stateOf(slot).duplicate?.id,
        relative: ofStore.has(message) || (duplicate === true && slot?.node.holder !== undefined),
      };
    });
    const nodes = session.root.tree();
    return {
      effects: [...failing, ...nodes.flatMap((node) => [...node.slots.values()].flatMap(changeOf))],
      warned,
      rivals,
      absent: nodes.flatMap((node) => session.form.guests.failedFor(node)),
    };
  } finally {
    session.close();
  }
}

function changeOf(slot: Slot): Effect[] {
  const { stored, visible, field, address } = slot;
  if (visible && (slot.unreadable || field.type === 'children')) return [];
  const { value } = slot;
  if (sameJson(value, stored)) return [];
  const effect = stored === null ? 'filled' : 'overwritten';
  const was = stored === null ? 'empty' : slot.textOf(stored);
  const text = value === null ? `${slot.title} is cleared.` : `${slot.title}: ${was} → ${slot.textOf(value)}.`;
  return [
    { effect, identity: `${address} ${effect}`, field: address, text, drifts: DRIFTING.test(field.compute ?? '') },
  ];
}
