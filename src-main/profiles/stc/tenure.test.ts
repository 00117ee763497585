import { expect, it } from 'vitest';
import { entity, importProfile, relation, tag, valueList } from './testing/configuration';

it('keeps every tenure setting', () => {
  const { profile, notes } = importProfile(
    ...['Person', 'Savings group', 'House', 'Farm', 'lease_attrs'].map((name) => entity(name)),
    ...['check_tenure_type', 'check_lease', 'check_social_tenure_relationship_document_type'].map((name) =>
      valueList(name),
    ),
    relation({ child: 'social_tenure_relationship', parent: 'Savings group' }),
    tag(
      'SocialTenure',
      {
        party: 'Person, Savings group',
        spatialUnit: 'House,Farm',
        tenureTypeList: 'check_tenure_type',
        supportsMultipleParties: 'False',
        layerDisplay: 'Rights',
      },
      tag(
        'Validity',
        {},
        tag('Start', { minimum: '1960-01-01', maximum: '2040-01-01' }),
        tag('End', { minimum: '1970-01-01' }),
      ),
      tag(
        'SpatialUnitTenureMappings',
        {},
        tag('Mapping', { spatialUnit: 'House', tenureTypeList: 'check_tenure_type' }),
        tag('Mapping', { spatialUnit: 'Farm', tenureTypeList: 'check_lease' }),
      ),
      tag('CustomAttributes', {}, tag('TenureEntity', { tenureTypeList: 'check_lease', entity: 'lease_attrs' })),
    ),
  );
  expect(profile.tenure).toEqual({
    parties: ['Person', 'Savings_group'],
    spatialUnits: [{ entity: 'House' }, { entity: 'Farm', lookup: 'check_lease' }],
    lookup: 'check_tenure_type',
    multipleParties: false,
    documentLookup: 'check_social_tenure_relationship_document_type',
    validity: { start: { min: '1960-01-01', max: '2040-01-01' }, end: { min: '1970-01-01' } },
    attributes: [{ lookup: 'check_lease', entity: 'lease_attrs' }],
    layerLabel: 'Rights',
  });
  expect(notes).toEqual([]);
});

it('survives names that lead nowhere, and reports them', () => {
  const { profile, notes } = importProfile(
    entity('Person'),
    tag('SocialTenure', { party: 'Person,Clan', spatialUnit: '' }),
  );
  expect(profile.tenure).toEqual({ parties: ['Person'], spatialUnits: [], lookup: 'check_tenure_type' });
  expect(notes).toEqual([expect.stringContaining('tenure types'), expect.stringContaining('“Clan”')]);
});
