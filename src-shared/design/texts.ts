import { type Label, labelIn } from '../profile/label';
import type { Profile } from '../profile/profile';
import { roleOf } from '../tenure/roles';
import { settingName } from './setting-names';

const TRANSLATED = new Set([
  'label',
  'hint',
  'description',
  'placeholder',
  'requiredMessage',
  'patternMessage',
  'message',
  'template',
  'layerLabel',
]);
/** These hold data, whatever their properties are called. The units are translated in their own editor. */
const OPAQUE = new Set([
  'default',
  'attributes',
  'otherAttributes',
  'languageNames',
  'prefill',
  'copy',
  'adminUnits',
  'tenureRoles',
]);

export type Way = (string | number)[];

export interface Translatable {
  way: Way;
  place: string;
  label: Label;
}

/** Every text of a profile that can be given per language. */
export function translatables(profile: Profile, language: string): Translatable[] {
  const walk = (node: unknown, way: Way, names: string[]): Translatable[] => {
    if (Array.isArray(node)) return node.flatMap((item: unknown, index) => walk(item, [...way, index], names));
    if (typeof node !== 'object' || node === null || Reflect.get(node, 'active') === false) return [];
    const name = way.length > 0 ? labelIn(Reflect.get(node, 'label') as Label | undefined, language) : '';
    const here = name ? [...names, name] : names;
    return Object.entries(node).flatMap(([setting, value]): Translatable[] => {
      if (OPAQUE.has(setting)) return [];
      if (!TRANSLATED.has(setting)) return walk(value, [...way, setting], here);
      const place = [
        ...(here.length > 0 ? here : ['Profile']),
        ...(setting === 'label' ? [] : [settingName(setting)]),
      ].join(' › ');
      return [{ way: [...way, setting], place, label: value as Label }];
    });
  };
  // A tenure attribute is translated where it is defined.
  const isCopy = ([list, index, part, position]: Way): boolean => {
    const entity = list === 'entities' && part === 'fields' && profile.entities[Number(index)];
    return entity ? roleOf(entity, entity.fields[Number(position)]?.key ?? '')[0] === 'attribute' : false;
  };
  return walk(profile, [], []).filter(({ way }) => !isCopy(way));
}

/** A copy of `node` with the value at `way` replaced. Undefined takes a setting away. */
export function withValueAt<T>(node: T, [step, ...rest]: Way, value: unknown): T {
  if (step === undefined) return value as T;
  if (Array.isArray(node)) return node.with(Number(step), withValueAt(node[Number(step)], rest, value)) as T;
  const next = { ...node, [step]: withValueAt(Reflect.get(Object(node), step), rest, value) };
  return Object.fromEntries(Object.entries(next).filter(([, each]) => each !== undefined)) as T;
}
