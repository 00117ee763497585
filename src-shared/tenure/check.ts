import { orderedBounds } from '../fields/field-type';
import type { ProfileIssue } from '../profile/issue';
import { labelIn } from '../profile/label';
import { activeFields, holderOf, type Profile } from '../profile/profile';
import { quoted } from '../text/wording';

/** What is wrong with the tenure settings themselves, before any entity is made from them. */
export function* checkTenure(profile: Profile): Generator<ProfileIssue> {
  const { tenure, entities, lookups } = profile;
  const at = (setting: string, message: string): ProfileIssue => ({ path: ['tenure', setting], message });
  for (const extra of entities.filter(({ tenureRoles }) => tenureRoles).slice(1))
    yield {
      path: ['entities', entities.indexOf(extra), 'tenureRoles'],
      message: 'Only one entity can hold the tenure relationships',
    };
  if (!tenure) return;
  const { parties, spatialUnits, attributes = [], validity = {} } = tenure;
  const units = spatialUnits.map(({ entity }) => entity);

  const lists = {
    lookup: [tenure.lookup],
    documentLookup: [tenure.documentLookup],
    spatialUnits: spatialUnits.map(({ lookup }) => lookup),
    attributes: attributes.map(({ lookup }) => lookup),
  };
  for (const [setting, keys] of Object.entries(lists))
    for (const key of keys)
      if (key !== undefined && !lookups.some((each) => each.key === key))
        yield at(setting, `There is no lookup ${quoted(key)}`);

  const named = { parties, spatialUnits: units, attributes: attributes.map(({ entity }) => entity) };
  for (const [setting, keys] of Object.entries(named)) {
    for (const [index, key] of keys.entries()) {
      const entity = entities.find((each) => each.key === key);
      const name = quoted(labelIn(entity?.label ?? key, 'en'));
      if (!entity) yield at(setting, `There is no entity ${name}`);
      else if (entity.tenureRoles) yield at(setting, `${name} holds the relationships themselves`);
      else if (setting === 'attributes') {
        if (activeFields(entity).some(({ type }) => type === 'children'))
          yield at(setting, `${name} has child records, which cannot be attributes`);
      } else if (keys.indexOf(key) < index) yield at(setting, `${name} is named twice`);
      else if (setting === 'parties' && units.includes(key)) yield at(setting, `${name} is a spatial unit too`);
      else if (holderOf(profile, key)) yield at(setting, `${name} records are rows of another form. Choose that one`);
    }
  }
  for (const bounds of Object.values(validity))
    for (const message of Object.values(orderedBounds('min', bounds?.min, bounds?.max))) yield at('validity', message);
}
