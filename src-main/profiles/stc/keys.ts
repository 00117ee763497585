import { comparableName, freeKey, keySchema, proposeKey } from '../../../src-shared/profile/names';
import { quoted } from '../../../src-shared/text/wording';
import type { XmlElement } from './xml-tree';

export interface Keyed {
  element: XmlElement;
  /** What the file calls it, and refers to it by. */
  name: string;
  key: string;
  /** Why the key is not simply the name. */
  keyNote?: string;
}

/** An entity's `name` is its database table. The rest of the file knows it by its short name. */
export function nameOf(element: XmlElement): string {
  return (element.tag === 'Entity' && element.text('shortName')) || element.text('name');
}

const plainKey = (name: string): string => name.replace(/\s+/g, '_');

/** Gives each element a distinct key. A made-up key never takes one that a later element has by right. */
export function withKeys(elements: XmlElement[], kind: string): Keyed[] {
  const taken = new Set(elements.map((element) => plainKey(nameOf(element))));
  const seen = new Set<string>();
  return elements.map((element) => {
    const name = nameOf(element);
    const plain = plainKey(name);
    const valid = keySchema.safeParse(plain).success;
    const repeated = seen.has(comparableName(plain));
    seen.add(comparableName(plain));
    if (valid && !repeated) return { element, name, key: plain };

    const others = [...taken].filter((each) => each !== plain);
    const key = valid ? freeKey(plain.slice(0, 120), taken) : proposeKey(name || kind, others);
    taken.add(key);
    const problem = valid ? `An earlier ${kind} is also called ${quoted(name)}` : `${quoted(name)} cannot be a key`;
    const keyNote = `${name ? problem : 'The name is missing'}, so this ${kind} has the key ${quoted(key)}.`;
    return { element, name: name || key, key, keyNote };
  });
}

/** The exact name wins. Files edited by hand may differ from it in case or spacing. */
export function findByName<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const wanted = comparableName(name);
  return items.find((item) => item.name === name) ?? items.find((item) => comparableName(item.name) === wanted);
}
