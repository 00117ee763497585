import { describe, expect, it } from 'vitest';
import { LINKED_RELATIONSHIPS } from './claims';
import { holdingsOf } from './holdings';
import { LandOffice, landProfile, owning, RELATIONSHIP } from './testing/land-office';

describe('shares of one type', () => {
  it('never pass 100%, and the refusal names the holders and the days', async () => {
    const office = await LandOffice.open();
    await office.record(owning('Ann', 60, '2019-03-15'));
    await office.record(owning('Ben', 30, null, '2021-12-31'));
    expect(await office.refused(owning('Cy', '10.01', '2020-01-01'))).toEqual([
      'Share: The shares of Ownership in “P1” would come to 100.01% from 2020-01-01 to 2021-12-31. At most 10% is free beside “Ann” (60%, from 2019-03-15 on) and “Ben” (30%, until 2021-12-31).',
    ]);
    await office.record(owning('Cy', 40, '2022-01-01'));
    await office.record({ ...owning('Di', 100), tenure_type: 'LEA' });
    await office.record({ ...owning('Di', 100), parcel: 'P2' });
    expect(office.holders('2022-01-01')).toEqual(['Di 100 ..', 'Ann 60 2019-03-15..', 'Cy 40 2022-01-01..']);
  });

  it('are added day by day, and the last day counts', async () => {
    const office = await LandOffice.open();
    await office.record(owning('Ann', 50, '2000-01-01', '2009-12-31'));
    await office.record(owning('Ben', 50, '2010-01-01'));
    await office.record(owning('Cy', 50));
    expect(await office.refused(owning('Di', 50, null, '2000-01-01'))).toEqual([
      expect.stringContaining('150% on 2000-01-01. Nothing is free'),
    ]);
    await office.record(owning('Di', 50, null, '1999-12-31'));
  });

  it.each([
    [33.34, 33.33, 33.33],
    [100 / 3, 100 / 3, 100 / 3],
    [0.1, 0.2, 99.7],
    [28.6, 35.7, '35.7%'],
  ])('fill the whole with %s, %s and %s', async (...shares) => {
    const office = await LandOffice.open();
    for (const [index, name] of ['Ann', 'Ben', 'Cy'].entries()) await office.record(owning(name, shares[index]));
    expect(await office.refused(owning('Di', 0.000001))).toHaveLength(1);
  });

  it('count an empty share as the whole, and a record not against itself', async () => {
    const office = await LandOffice.open();
    const { id } = await office.record(owning('Ann', null));
    expect(await office.refused(owning('Ben', 1))).toEqual([expect.stringContaining('101%.')]);
    await office.record({ tenure_share: 99 }, id);
    await office.record(owning('Ben', 1));
    expect(await office.refused({ tenure_share: 100 }, id)).toEqual([expect.stringContaining('“Ben”')]);
  });

  it('leave out the bin, and hold when a record comes out of it', async () => {
    const office = await LandOffice.open();
    const { id } = await office.record(owning('Ann', 100));
    await office.delete([id], RELATIONSHIP);
    await office.record(owning('Ben', 100));
    await expect(office.restore([id], RELATIONSHIP)).rejects.toMatchObject({
      details: [{ message: expect.stringContaining('200%') }],
    });
    expect(office.holders()).toEqual(['Ben 100 ..']);
  });

  it('are found through the index of links', async () => {
    const { workspace } = await LandOffice.open();
    const plan = workspace.database.$client.prepare(`EXPLAIN QUERY PLAN ${LINKED_RELATIONSHIPS}`).all('', 1);
    expect(plan.slice(0, 2).map(({ detail }) => detail)).toEqual([
      expect.stringMatching(/^SEARCH links .*links_target/),
      expect.stringMatching(/^SEARCH records USING INTEGER PRIMARY KEY/),
    ]);
  });
});

describe('a relationship', () => {
  const several = {
    parties: ['Person', 'Group'],
    spatialUnits: [{ entity: 'Parcel' }, { entity: 'Farm', lookup: 'farming' }],
  };

  it('has one party, one unit, and a type from that unit’s list', async () => {
    const office = await LandOffice.open(several);
    expect(await office.refused({})).toEqual([
      'Person: Choose the party: “Person” or “Group”.',
      'Parcel: Choose the spatial unit: “Parcel” or “Farm”.',
    ]);
    expect(await office.refused({ ...owning('Ann', 100), group: 'Clan', farm: 'F1' })).toEqual([
      'Group: A relationship has one party. Give only “Person” or “Group”.',
      'Farm: A relationship has one spatial unit. Give only “Parcel” or “Farm”.',
    ]);
    expect(await office.refused({ group: 'Clan', farm: 'F1', tenure_type: 'OWN' })).toEqual([
      expect.stringContaining('Tenure type: This field does not apply'),
      'Farm tenure type: This is required.',
    ]);
    await office.record({ group: 'Clan', farm: 'F1', farm_tenure_type: 'CROP' });
    expect(holdingsOf(office.workspace, office.model('Group'), office.ids.Clan)).toMatchObject([
      { unit: { entity: 'Farm', title: 'F1' }, type: { label: 'Option CROP' }, share: '100' },
    ]);
  });

  it('has a share above nothing, and a period in order and within the bounds', async () => {
    const office = await LandOffice.open({ validity: { start: { min: '1960-01-01' } } });
    expect(await office.refused(owning('Ann', 0, '2020-02-01', '2020-01-31'))).toEqual([
      'Share: A share must be above 0%.',
      'Valid until: It cannot end before it starts, on 2020-02-01.',
    ]);
    expect(await office.refused(owning('Ann', 101, '1959-12-31'))).toEqual([
      expect.stringMatching(/^Share: .*100/),
      'Valid from: The date cannot be before 1960-01-01.',
    ]);
  });

  it('keeps its party and its unit out of the bin', async () => {
    const office = await LandOffice.open(several);
    await office.record(owning('Ann', 100));
    await expect(office.delete([office.ids.Ann], 'Person')).rejects.toThrow('Nothing was deleted');
    await expect(office.delete([office.ids.P1], 'Parcel')).rejects.toThrow('Nothing was deleted');
  });
});

describe('a profile that forbids several parties', () => {
  it('takes one after another, and one with several rights', async () => {
    const office = await LandOffice.open({ multipleParties: false });
    await office.record(owning('Ann', 50, null, '2020-12-31'));
    await office.record({ ...owning('Ann', 50, null, '2020-12-31'), tenure_type: 'LEA' });
    expect(await office.refused(owning('Ben', 50, '2020-12-31'))).toEqual([
      expect.stringContaining('one party on a unit at a time, and “P1” is held by “Ann” (50%, until 2020-12-31)'),
    ]);
    await office.record(owning('Ben', 50, '2021-01-01'));
  });

  it('lets a relationship from before that setting be ended, and not enlarged', async () => {
    const office = await LandOffice.open();
    const { id } = await office.record(owning('Ann', 40));
    await office.record(owning('Ben', 50));
    office.publish(landProfile({ multipleParties: false }));
    expect(await office.refused({ tenure_share: 50 }, id)).toHaveLength(1);
    await office.record({ validity_end: '2020-12-31' }, id);
    expect(office.holders('2021-01-01')).toEqual(['Ben 50 ..']);
  });
});
