import { describe, expect, it } from 'vitest';
import { withTenureOff, withTenureOn } from '../../src-shared/design/tenure-edits';
import { parseProfile } from '../../src-shared/profile/parse';
import { withDraftRelationship } from '../../src-shared/tenure/relationship';
import { relationshipOf } from '../../src-shared/tenure/roles';
import { countHolders } from '../design/holders';
import { reviewProfile } from '../design/review';
import { entityOf, field, mistakesIn, profileOf } from '../testing/registry';
import { LandOffice, landProfile, owning, RELATIONSHIP } from './testing/land-office';

const keysIn = (profile) => relationshipOf(profile).fields.map(({ key }) => key);
const twoLists = {
  spatialUnits: [{ entity: 'Parcel' }, { entity: 'Farm', lookup: 'farming' }],
  attributes: [
    { lookup: 'types', entity: 'Urban' },
    { lookup: 'farming', entity: 'Rural' },
  ],
};
const attributes = [
  entityOf('Urban', [field('remark')]),
  entityOf('Rural', [field('remark', 'text', { required: true }), field('echo', 'text', { compute: '${remark}' })]),
];

describe('the relationship entity', () => {
  it('has a column for each thing that the settings name, and reads back the same', () => {
    const profile = profileOf(landProfile({ ...twoLists, parties: ['Person', 'Group'] }, attributes));
    expect(keysIn(profile).join(' ')).toBe(
      'person group parcel farm tenure_type farm_tenure_type tenure_share validity_start validity_end remark remark_2 echo supporting_documents transferred_from',
    );
    expect(parseProfile(JSON.parse(JSON.stringify(profile)), 'Again')).toEqual(profile);
    expect(withDraftRelationship(profile, profile)).toBe(profile);
  });

  it('is absent without tenure, or without a party', () => {
    expect(relationshipOf(profileOf(landProfile(null)))).toBeUndefined();
    expect(relationshipOf(profileOf(landProfile({ parties: [] })))).toBeUndefined();
  });

  it('asks for the attributes of the unit’s list alone', async () => {
    const office = await LandOffice.open(twoLists, { entities: attributes });
    const farm = { person: 'Ann', farm: 'F1', farm_tenure_type: 'OWN' };
    expect(await office.refused(farm)).toEqual(['remark: This is required.']);
    expect((await office.record({ ...farm, remark_2: 'wet' })).values.echo).toBe('wet');
    await office.record({ ...owning('Ann', 100), remark: 'dry' });
    const target = { kind: 'field', entity: 'Rural', field: 'remark' } as const;
    expect(countHolders(office.workspace, office.workspace.profiles.get('Test'), target)).toBe(1);
  });

  it('is not made from settings that contradict themselves', () => {
    const validity = { end: { min: '2020-01-01', max: '2010-01-01' } };
    expect(mistakesIn(landProfile({ parties: ['Parcel', 'Nobody', 'Group', 'Group'], lookup: 'x', validity }))).toEqual(
      [
        'tenure › lookup: There is no lookup “x”',
        'tenure › parties: “Parcel” is a spatial unit too',
        'tenure › parties: There is no entity “Nobody”',
        'tenure › parties: “Group” is named twice',
        expect.stringMatching(/^tenure › validity: The lower bound/),
      ],
    );
  });
});

describe('a change of the settings', () => {
  it('keeps the values of a party, a list and attributes that go, through later saves', async () => {
    const office = await LandOffice.open({ ...twoLists, parties: ['Person', 'Group'] }, { entities: attributes });
    const { id, values } = await office.record({ ...owning(null, 60), group: 'Clan', remark: 'dry' });
    office.publish(landProfile({ lookup: 'farming' }, attributes));
    const saved = await office.record({ validity_end: '2040-01-01' }, id);
    expect(saved.values).toEqual({ ...values, validity_end: '2040-01-01' });
    expect(office.holders()).toEqual(['Clan 60 ..2040-01-01']);
    expect([...office.model(RELATIONSHIP).fields.values()].find(({ type }) => type === 'choice')).toMatchObject({
      key: 'farm_tenure_type',
      lookup: 'farming',
    });
    expect(office.publish(landProfile({ lookup: 'farming' }, attributes))).toMatchObject([{ outcome: 'unchanged' }]);
  });

  it('keeps a type whose unit moves to another list', async () => {
    const office = await LandOffice.open({ spatialUnits: [{ entity: 'Parcel' }, { entity: 'Farm' }] });
    const { id } = await office.record({ person: 'Ann', farm: 'F1', tenure_type: 'LEA' });
    office.publish(landProfile({ spatialUnits: twoLists.spatialUnits }));
    expect((await office.record({ tenure_share: 50 }, id)).values.tenure_type).toBe('LEA');
  });

  it('keeps each attribute under its key when a file has them in another order', async () => {
    const office = await LandOffice.open(twoLists, { entities: attributes });
    const { id, values } = await office.record({ ...owning('Ann', 100), remark: 'dry' });
    office.publish(landProfile({ ...twoLists, attributes: twoLists.attributes.toReversed() }, attributes));
    expect(office.model(RELATIONSHIP).entity.tenureRoles.remark).toBe('attribute:Urban:remark');
    expect((await office.record({}, id)).values).toEqual(values);
  });

  it('brings everything back when tenure is turned off and on', async () => {
    const office = await LandOffice.open();
    await office.record(owning('Ann', 100));
    expect(office.publish(landProfile(null))[0].changes).toContain(
      'Tenure is turned off. Its settings and relationships stay.',
    );
    expect([office.model('Parcel').profile.tenure, office.holders()]).toEqual([undefined, []]);
    office.publish(landProfile());
    expect(office.holders()).toEqual(['Ann 100 ..']);
  });

  it('is reviewed against the stored relationships', async () => {
    const office = await LandOffice.open();
    for (const name of ['Ann', 'Ben']) await office.record(owning(name, 50));
    const next = profileOf(landProfile({ multipleParties: false }));
    const review = await reviewProfile(office.workspace, office.workspace.profiles.get('Test'), next);
    expect(review.changes).toEqual([{ text: 'Tenure changes: several parties on one unit.' }]);
    expect(review.failing.count).toBe(2);
  });

  it('leaves no trace in a draft if it is taken back before it is published', () => {
    const plain = profileOf(landProfile(null));
    const on = withTenureOn(plain);
    const chosen = (parties) => ({ ...on.tenure, parties, spatialUnits: [{ entity: 'Parcel' }] });
    const both = withDraftRelationship({ ...on, tenure: chosen(['Person', 'Group']) }, plain);
    const one = withDraftRelationship({ ...both, tenure: chosen(['Person']) }, plain);
    expect(one).toEqual(withDraftRelationship({ ...on, tenure: chosen(['Person']) }, plain));
    expect(withDraftRelationship(withTenureOff(one, plain), plain)).toEqual(plain);
  });
});
