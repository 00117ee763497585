import type { Field } from '../../src-shared/fields/catalogue';
import { type Entity, type Section, sectionsAround } from '../../src-shared/profile/profile';

export interface Part {
  section: Section;
  blocks: Block[];
  /** The keys of all its fields, at any depth. */
  keys: string[];
}

/** A field, or sections that show together: one heading, or a set of tabs or pages. */
export type Block = { field: Field } | { appearance: NonNullable<Section['appearance']>; parts: Part[] };

export const isSet = (appearance: Section['appearance']): boolean => appearance === 'tab' || appearance === 'page';

/** Arranges fields in their sections. A section stands where its first field does. */
export function layoutOf(entity: Entity, fields: Field[]): Block[] {
  const top: Block[] = [];
  const parts = new Map<Section, Part>();
  for (const field of fields) {
    let blocks = top;
    for (const section of sectionsAround(entity, field.section)) {
      let part = parts.get(section);
      if (!part) {
        const { appearance = 'heading' } = section;
        const last = blocks.at(-1);
        part = { section, blocks: [], keys: [] };
        parts.set(section, part);
        if (last && 'parts' in last && last.appearance === appearance && isSet(appearance)) last.parts.push(part);
        else blocks.push({ appearance, parts: [part] });
      }
      part.keys.push(field.key);
      blocks = part.blocks;
    }
    blocks.push({ field });
  }
  return top;
}
