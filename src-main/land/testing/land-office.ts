import { GUIDE } from '../../../src-shared/operations/forms';
import { entityOf, field, lookup, TestRegistry } from '../../testing/registry';
import { holdingsOf } from '../holdings';

export const RELATIONSHIP = 'social_tenure_relationship';

const named = (key) => entityOf(key, [field('name', 'text', { unique: true })], { title: '${name}' });

export const landProfile = (tenure = {}, entities = []) => ({
  entities: [...['Person', 'Group', 'Parcel', 'Farm'].map(named), ...entities],
  lookups: [lookup('types', { code: 'OWN', label: 'Ownership' }, 'LEA'), lookup('farming', 'OWN', 'CROP')],
  ...(tenure && { tenure: { parties: ['Person'], spatialUnits: [{ entity: 'Parcel' }], lookup: 'types', ...tenure } }),
});

/** A registry with the people Ann, Ben, Cy and Di, the group Clan, the parcels P1 and P2, and the farm F1. */
export class LandOffice extends TestRegistry {
  ids = {};

  static async open(tenure = {}, { entities = [], extensions = {} } = {}) {
    const office = new LandOffice({ ...landProfile(tenure, entities), extensions });
    const names = { Person: ['Ann', 'Ben', 'Cy', 'Di'], Group: ['Clan'], Parcel: ['P1', 'P2'], Farm: ['F1'] };
    for (const [entity, each] of Object.entries(names))
      for (const name of each) office.ids[name] = (await office.submit({ name }, { entity })).id;
    return office;
  }

  record(values, id = undefined) {
    return this.submit(values, { entity: RELATIONSHIP, id });
  }

  refused(values, id = undefined) {
    return this.refusal(values, { entity: RELATIONSHIP, id });
  }

  /** Each holding of P1 in a line. */
  holders(day = undefined) {
    return holdingsOf(this.workspace, this.model('Parcel'), this.ids.P1, day).map(
      ({ party, share, start, end }) => `${party.title} ${share} ${start ?? ''}..${end ?? ''}`,
    );
  }

  entry(shares, from = null) {
    const holders = Object.entries(shares).map(([name, share]) => ({
      id: name,
      field: name === 'Clan' ? 'group' : 'person',
      party: this.ids[name] ?? null,
      share,
    }));
    return { screen: '~tenure', version: 1, unitField: 'parcel', from, holders };
  }

  /** The guided screen, filled in for the ownership of P1. */
  async guided(shares, terms = {}, from = null) {
    const form = await this.open({ entity: RELATIONSHIP, preset: { [GUIDE]: this.entry({ nobody: 100 }, from) } });
    await form.answer({ parcel: this.ids.P1, tenure_type: 'OWN', ...terms, [GUIDE]: this.entry(shares, from) });
    return form;
  }
}

/** A relationship's values for the ownership of P1. */
export const owning = (person, share, start = null, end = null) => ({
  person,
  parcel: 'P1',
  tenure_type: 'OWN',
  tenure_share: share,
  validity_start: start,
  validity_end: end,
});
