import type { Tenure } from '../../../src-shared/profile/tenure';
import { quoted } from '../../../src-shared/text/wording';
import { DATE, readBounds } from './bounds';
import { findByName } from './keys';
import type { Note, Notes } from './notes';
import type { Scope } from './outline';
import type { XmlElement } from './xml-tree';

// STDM fixes both names, and the file mentions the second only as a value list.
const TENURE_TYPES = 'check_tenure_type';
const DOCUMENT_TYPES = 'check_social_tenure_relationship_document_type';

export function readTenure(element: XmlElement, scope: Scope, notes: Notes): Tenure {
  const noteAt = ({ line }: XmlElement): Note => notes.at({ path: 'Social tenure', line });
  const present = (found: { key: string } | undefined, name: string, at: XmlElement): string | undefined => {
    if (!found) noteAt(at)(`${quoted(name)} is not in the profile, so the tenure setting that names it was left out.`);
    return found?.key;
  };
  const entityKey = (name: string, at: XmlElement): string | undefined =>
    present(findByName(scope.entities, name), name, at);
  const entityKeys = (setting: string): string[] => [
    ...new Set(element.list(setting).flatMap((name) => entityKey(name, element) ?? [])),
  ];
  const pairs = (group: string, tag: string, setting: string): { entity: string; lookup: string; at: XmlElement }[] =>
    element.grouped(group, tag).flatMap((at) => {
      const entity = entityKey(at.text(setting), at);
      const list = at.text('tenureTypeList');
      const lookup = present(scope.lookups.find(list), list, at);
      return entity && lookup ? [{ entity, lookup, at }] : [];
    });

  const lookup = tenureTypes(element, scope, noteAt(element));
  const spatialUnits: Tenure['spatialUnits'] = entityKeys('spatialUnit').map((entity) => ({ entity }));
  for (const mapping of pairs('SpatialUnitTenureMappings', 'Mapping', 'spatialUnit')) {
    const unit = spatialUnits.find(({ entity }) => entity === mapping.entity);
    if (!unit) noteAt(mapping.at)(`${quoted(mapping.entity)} is not a spatial unit, so it has no tenure types.`);
    else if (mapping.lookup !== lookup) unit.lookup = mapping.lookup;
  }
  const parties = entityKeys('party').filter((key) => {
    const isUnit = spatialUnits.some(({ entity }) => entity === key);
    if (isUnit) noteAt(element)(`${quoted(key)} is both a party and a spatial unit. It stays a spatial unit.`);
    return !isUnit;
  });
  const attributes = pairs('CustomAttributes', 'TenureEntity', 'entity').map(({ at: _at, ...pair }) => pair);
  const multipleParties = element.flag('supportsMultipleParties');
  const documentLookup = scope.lookups.find(DOCUMENT_TYPES)?.key;
  const validity = readValidity(element, noteAt);
  const layerLabel = element.text('layerDisplay');
  return {
    parties,
    spatialUnits,
    lookup,
    ...(multipleParties !== undefined && { multipleParties }),
    ...(documentLookup && { documentLookup }),
    ...(validity && { validity }),
    ...(attributes.length > 0 && { attributes }),
    ...(layerLabel && { layerLabel }),
  };
}

/** Whether the settings name this entity or value list as a party, a spatial unit or a list of tenure types. */
export function tenureCovers(tenure: Tenure | undefined, name: string, scope: Scope): boolean {
  const key = (findByName(scope.entities, name) ?? scope.lookups.find(name))?.key;
  if (!tenure || !key) return false;
  const units = tenure.spatialUnits.flatMap(({ entity, lookup }) => [entity, lookup]);
  return [tenure.lookup, ...tenure.parties, ...units].includes(key);
}

function tenureTypes(element: XmlElement, scope: Scope, note: Note): string {
  const name = element.text('tenureTypeList') || TENURE_TYPES;
  const lookup = scope.lookups.find(name);
  if (lookup) return lookup.key;
  note(`The list of tenure types ${quoted(name)} is missing, so an empty one was added.`);
  return scope.lookups.add(name, []).key;
}

function readValidity(element: XmlElement, noteAt: (element: XmlElement) => Note): Tenure['validity'] {
  const validity = element.child('Validity');
  const start = validity?.child('Start');
  const end = validity?.child('End');
  if (!start && !end) return undefined;
  return {
    ...(start && { start: readBounds(start, DATE, noteAt(start)) }),
    ...(end && { end: readBounds(end, DATE, noteAt(end)) }),
  };
}
