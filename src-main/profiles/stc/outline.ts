import { type Keyed, withKeys } from './keys';
import type { Lookups } from './lookups';
import type { Note, Notes, Place } from './notes';
import type { Relations } from './relations';
import type { XmlElement } from './xml-tree';

export interface ColumnOutline extends Keyed {
  place: Place;
  note: Note;
}

/** An entity's names and keys. They are settled before any field is read, since fields refer to each other. */
export interface EntityOutline extends Keyed {
  place: Place;
  note: Note;
  columns: ColumnOutline[];
  /** Columns that only serve STDM's database. */
  plumbing: XmlElement[];
}

/** What the readers of one profile share. */
export interface Scope {
  entities: EntityOutline[];
  lookups: Lookups;
  relations: Relations;
}

export const columnType = (column: XmlElement): string => column.text('TYPE_INFO').toUpperCase();

export function outlineEntities(profile: XmlElement, notes: Notes): EntityOutline[] {
  const placed = (item: Keyed, path: string): ColumnOutline => {
    const place = { path, line: item.element.line };
    if (item.keyNote) notes.add(place, item.keyNote);
    return { ...item, place, note: notes.at(place) };
  };
  return inRowOrder(withKeys(profile.children('Entity'), 'entity')).map((entity) => {
    const all = entity.element.grouped('Columns', 'Column');
    const plumbing = all.filter((column) => isPlumbing(column, entity));
    const own = all.filter((column) => !plumbing.includes(column));
    const columns = inRowOrder(withKeys(own, 'field')).map((each) => placed(each, `${entity.name} › ${each.name}`));
    return { ...placed(entity, entity.name), columns, plumbing };
  });
}

function isPlumbing(column: XmlElement, entity: Keyed): boolean {
  const name = column.text('name');
  if (name === 'id') return columnType(column) === 'SERIAL';
  const holdsTenureAttributes = entity.element.flag('editable') === false || entity.name.endsWith('_str_attrs');
  return holdsTenureAttributes && ['social_tenure_relationship_id', 'dummy_custom_str'].includes(name);
}

/** STDM resets the row index of an edited column, so items without one keep their places among the rest. */
function inRowOrder(items: Keyed[]): Keyed[] {
  const row = (item: Keyed): number => item.element.integer('rowindex') ?? -1;
  const numbered = items.filter((item) => row(item) >= 0).sort((a, b) => row(a) - row(b));
  return items.map((item) => (row(item) >= 0 ? (numbered.shift() ?? item) : item));
}
