import { retyped } from '../../src-shared/design/edits';
import { setActive } from '../../src-shared/design/parts';
import { FieldstoneError } from '../../src-shared/errors';
import { type Field, fieldSchema, type TypeName } from '../../src-shared/fields/catalogue';
import { applyDiff, asStored, type Json, type Values } from '../../src-shared/json';
import { labelSchema, textsOf } from '../../src-shared/profile/label';
import { comparableName, proposeKey, RESERVED } from '../../src-shared/profile/names';
import { quoted } from '../../src-shared/text/wording';
import { isInUse, partsIn, type Shelf } from './shelves';

export function refuseSetting(
  setting: string,
  message: string,
  code: 'duplicate' | 'broken_rule' = 'broken_rule',
): never {
  throw new FieldstoneError(code, `${message} Nothing was changed.`, [{ field: setting, message }]);
}

function firstLabel({ label }: Values): string {
  const parsed = labelSchema.safeParse(label);
  return parsed.success ? (textsOf(parsed.data)[0] ?? '') : refuseSetting('label', 'Give a label.');
}

function typeNamed(type: Json | undefined): TypeName {
  const names = fieldSchema.options.map(({ shape }) => shape.type.value);
  return names.find((name) => name === type) ?? refuseSetting('type', `Give a type. Choose from: ${names.join(', ')}.`);
}

function withState(shelf: Shelf, part: Values, active: Json | undefined): Values {
  if (active === undefined) return part;
  if (active !== null && typeof active !== 'boolean') refuseSetting('active', 'Give true or false.');
  const wanted = active !== false;
  if (shelf.kind !== 'lookup') return setActive(part, wanted);
  if (wanted === isInUse(shelf, part)) return part;
  return { ...part, options: partsIn(part.options).map((option) => setActive(option, wanted)) };
}

/** With the key or code that it was given, or else one that follows from its label. */
function identified(id: Shelf['id'], given: Values, taken: string[]): Values {
  const name = given[id] ?? (id === 'key' ? proposeKey(firstLabel(given), taken) : id === 'code' && firstLabel(given));
  if (typeof name !== 'string') return refuseSetting(id, `Give the ${id} as text.`);
  const comparable = id === 'key' ? comparableName : String;
  if (taken.some((each) => comparable(each) === comparable(name)))
    refuseSetting(id, `${quoted(name)} is taken, by a part that is in use, retired, or in the draft.`, 'duplicate');
  if (id === 'key' && RESERVED.includes(name.toLowerCase())) refuseSetting(id, `The key ${quoted(name)} is reserved.`);
  return { [id]: name, ...applyDiff({}, given) };
}

export function newPart(shelf: Shelf, { active, ...given }: Values, taken: string[]): Values {
  if (given.extension !== undefined) refuseSetting('extension', 'Only an extension can declare a group of its own.');
  const part = identified(shelf.id, given, taken);
  if (shelf.noun === 'field') typeNamed(part.type);
  const { inner } = shelf;
  if (inner) part[inner] ??= [];
  if (inner === 'fields' && Array.isArray(part.fields) && partsIn(part.fields).length === part.fields.length) {
    const keys: string[] = [];
    part.fields = partsIn(part.fields).map((each) => {
      const field = identified('key', each, keys);
      keys.push(String(field.key));
      return field;
    });
  }
  return withState(shelf, part, active);
}

/** Sent settings are set, null takes one away, and the rest stay, as far as a new type has them too. */
export function changedPart(shelf: Shelf, part: Values, { active, ...change }: Values): Values {
  const { id, inner } = shelf;
  const differs = (setting: string): boolean =>
    change[setting] !== undefined && JSON.stringify(change[setting]) !== JSON.stringify(part[setting] ?? null);
  if (differs(id)) refuseSetting(id, `The ${id} never changes, since stored values refer to it.`);
  if (inner && differs(inner)) refuseSetting(inner, `Add, change and delete the ${inner} one by one.`);
  if (differs('extension')) refuseSetting('extension', 'Only an extension can declare a group of its own.');
  const isRetyped = shelf.noun === 'field' && differs('type');
  const base = isRetyped ? (asStored<object>(retyped(part as Field, typeNamed(change.type))) as Values) : part;
  return withState(shelf, applyDiff(base, change), active);
}

/** The parts with one of them at a place, counted from 0. With none it stays where it is, or goes last. */
export function placing(shelf: Shelf, parts: Values[], part: Values, position: Json | undefined): Values[] {
  if (position !== undefined && !(Number.isInteger(position) && Number(position) >= 0))
    refuseSetting('position', 'Give a whole number, from 0.');
  const isIt = (each: Values): boolean => each[shelf.id] === part[shelf.id];
  const at = position === undefined ? parts.findIndex(isIt) : Number(position);
  return parts.filter((each) => !isIt(each)).toSpliced(at < 0 ? parts.length : at, 0, part);
}
