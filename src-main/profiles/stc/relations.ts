import { comparableName } from '../../../src-shared/profile/names';
import { quoted } from '../../../src-shared/text/wording';
import type { Notes } from './notes';
import type { XmlElement } from './xml-tree';

export const ADMIN_UNITS = 'admin_spatial_unit_set';
const TENURE_TABLE = 'social_tenure_relationship';
const RELATION_SETTINGS = ['name', 'parent', 'parentColumn', 'displayColumns', 'showInParent', 'showInChild'];

const says = (element: XmlElement, attribute: string, name: string): boolean =>
  comparableName(element.text(attribute)) === comparableName(name);

/** The relations and associations that columns name, and which of them a column took. */
export class Relations {
  private readonly relations: XmlElement[];
  private readonly associations: XmlElement[];
  private readonly used = new Set<XmlElement>();

  constructor(profile: XmlElement) {
    this.relations = profile.grouped('Relations', 'EntityRelation');
    this.associations = profile.grouped('Associations', 'Association');
    for (const relation of this.relations) relation.ignore('child', 'childColumn', ...RELATION_SETTINGS);
    for (const association of this.associations) association.ignore('name', 'shortName', 'firstParent', 'secondParent');
  }

  /** A column's relation. Its ends identify it where its name is shared or out of date. */
  relationOf(column: XmlElement, entityName: string): XmlElement | undefined {
    return this.take(
      this.relations,
      column.child('Relation'),
      (relation) => says(relation, 'child', entityName) && says(relation, 'childColumn', column.text('name')),
    );
  }

  /** What ties a multiple-select column to its value list. */
  associationOf(column: XmlElement, entityName: string): XmlElement | undefined {
    return this.take(
      this.associations,
      column.child('associationEntity'),
      (each) => says(each, 'secondParent', entityName) && says(each, 'shortName', column.text('name')),
    );
  }

  /** `inTenure` tells whether the tenure settings already cover an entity or value list. */
  noteUnused(notes: Notes, inTenure: (name: string) => boolean): void {
    for (const association of this.associations.filter((each) => !this.used.has(each))) {
      notes.add(
        { path: `${association.text('secondParent')} › ${association.text('shortName')}`, line: association.line },
        `No column uses this multiple selection from ${quoted(association.text('firstParent'))}, so it was left out.`,
      );
    }
    for (const relation of this.relations) {
      if (this.used.has(relation) || this.isPlumbing(relation, inTenure)) continue;
      notes.add(
        { path: `${relation.text('child')} › ${relation.text('childColumn')}`, line: relation.line },
        `No column uses this relation to ${quoted(relation.text('parent'))}, so it was left out.`,
      );
    }
  }

  private take(
    candidates: XmlElement[],
    reference: XmlElement | undefined,
    fits: (candidate: XmlElement) => boolean,
  ): XmlElement | undefined {
    const name = reference?.text('name');
    const named = name ? candidates.filter((each) => each.text('name') === name) : [];
    const found = named.find(fits) ?? named[0] ?? candidates.find(fits);
    if (found) this.used.add(found);
    return found;
  }

  private isPlumbing(relation: XmlElement, inTenure: (name: string) => boolean): boolean {
    const child = relation.text('child');
    if (child === TENURE_TABLE) return inTenure(relation.text('parent'));
    return (
      child === ADMIN_UNITS ||
      child.endsWith('supporting_document') ||
      this.associations.some((association) => says(association, 'shortName', child))
    );
  }
}
