import type { Field } from '../../../../src-shared/fields/catalogue';
import type { Profile } from '../../../../src-shared/profile/profile';
import { readStc } from '../read-stc';

type Attributes = Record<string, string | number>;

export function tag(name: string, attributes: Attributes = {}, ...children: string[]): string {
  const escaped = (value: string | number): string => String(value).replace(/[&<"]/g, (c) => `&#${c.charCodeAt(0)};`);
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return [`<${name}${written.join('')}>`, ...children, `</${name}>`].join('\n');
}

export const column = (name: string, type: string, attributes: Attributes = {}, ...children: string[]): string =>
  tag('Column', { name, TYPE_INFO: type, ...attributes }, ...children);

export const entity = (shortName: string, attributes: Attributes = {}, ...columns: string[]): string =>
  tag('Entity', { shortName, ...attributes }, tag('Columns', {}, ...columns));

export const valueList = (name: string, ...options: [code: string, value: string][]): string =>
  tag(
    'ValueLists',
    {},
    tag('ValueList', { name }, ...options.map(([code, value]) => tag('CodeValue', { code, value }))),
  );

export const relation = (attributes: Attributes): string => tag('Relations', {}, tag('EntityRelation', attributes));

export const configuration = (...contents: string[]): string =>
  tag('Configuration', { version: '1.3' }, tag('Profile', { name: 'Village_Land' }, ...contents));

export interface Imported {
  profile: Profile;
  /** Those of the first entity. */
  fields: Field[];
  /** Each as `place: message`. */
  notes: string[];
}

export function importProfile(...contents: string[]): Imported {
  const [result] = readStc(configuration(...contents), 'configuration.stc');
  if (!result) throw new Error('The configuration gave no profile.');
  const { profile, notes } = result;
  return {
    profile,
    fields: profile.entities[0]?.fields ?? [],
    notes: notes.map(({ place, message }) => `${place}: ${message}`),
  };
}

export const importColumns = (...columns: string[]): Imported => importProfile(entity('Person', {}, ...columns));
