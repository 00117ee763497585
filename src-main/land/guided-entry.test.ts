import { describe, expect, it } from 'vitest';
import { GUIDE } from '../../src-shared/operations/forms';
import { chainOf } from '../../src-shared/tenure/chain';
import { extension } from '../testing/registry';
import { holdingsOf } from './holdings';
import { LandOffice, owning, RELATIONSHIP } from './testing/land-office';

const errorsOf = ({ fields }) =>
  Object.fromEntries(Object.entries(fields).flatMap(([address, { error }]) => (error ? [[address, error]] : [])));

const NO_BEN = extension(
  `validate() {
    if (this.widget('person').text !== 'Ben') return true;
    this.insertErrorNotification('Ben is a minor.');
    return false;
  }
  postSave(record) { this.log('saved ' + record.values.tenure_share); }`,
  'Social Tenure Relationship',
);

describe('a guided entry', () => {
  it('gives each holder a relationship with the same terms and evidence', async () => {
    const office = await LandOffice.open({ parties: ['Person', 'Group'] });
    const deed = { hash: await office.workspace.files.add(Buffer.from('deed')), name: 'deed.pdf', size: 4 };
    const terms = { validity_start: '2020-01-01', supporting_documents: [deed] };
    const form = await office.guided({ Ann: '33.34', Ben: '33.33', Clan: '33.33' }, terms);
    expect((await form.save()).title).toBe('Ann – P1');
    expect(office.holders()).toEqual(['Ann 33.34 2020-01-01..', 'Ben 33.33 2020-01-01..', 'Clan 33.33 2020-01-01..']);
    expect(office.list({}, RELATIONSHIP).map(({ values }) => values)).toMatchObject([terms, terms, terms]);
    expect(office.workspace.editor.waitingDrafts([office.model(RELATIONSHIP)])).toEqual([]);
  });

  it('saves none if one is refused, and says which', async () => {
    const office = await LandOffice.open();
    const form = await office.guided({ Ann: 60, Ben: 50, nobody: null });
    const mark = office.workspace.changes.latest();
    expect((await form.trySave()).status).toBe('refused');
    expect(errorsOf(form)).toEqual({
      'Ben/share': expect.stringContaining('110%'),
      'nobody/party': 'Choose who holds this share.',
      'nobody/share': 'Give the share.',
    });
    expect(office.workspace.changes.latest()).toBe(mark);

    await form.answer({
      [GUIDE]: office.entry({ Ann: 60, Ben: 40 }),
      validity_start: '2020-01-02',
      validity_end: '2020-01-01',
    });
    expect(errorsOf(form)).toEqual({});
    await form.trySave();
    expect(errorsOf(form)).toEqual({ validity_end: 'It cannot end before it starts, on 2020-01-02.' });
    await form.answer({ validity_end: null });
    await form.save();
    expect(office.holders()).toHaveLength(2);
  });

  it('asks for a missing unit in the link that the screen shows', async () => {
    const office = await LandOffice.open({ spatialUnits: [{ entity: 'Farm' }, { entity: 'Parcel' }] });
    const form = await office.guided({ Ann: 100 }, { parcel: null });
    await form.trySave();
    expect(errorsOf(form)).toEqual({ parcel: 'Choose the spatial unit: “Farm” or “Parcel”.' });
  });

  it('runs the extensions for each holder, and postSave only when all are saved', async () => {
    const office = await LandOffice.open({}, { extensions: { 'rules.ts': NO_BEN } });
    const saved = () => office.logged('info').flatMap(({ message }) => message.match(/saved \d+/) ?? []);
    const form = await office.guided({ Ann: 70, Ben: 30 });
    await form.trySave();
    expect(form.notices).toEqual([{ level: 'error', message: 'Ben is a minor.' }]);
    expect([office.holders(), saved()]).toEqual([[], []]);
    await form.answer({ [GUIDE]: office.entry({ Ann: 70, Cy: 30 }) });
    await form.save();
    expect(saved()).toEqual(['saved 70', 'saved 30']);
  });

  it('survives a restart as a draft that the plain form leaves alone', async () => {
    const office = await LandOffice.open();
    const { opened } = await office.guided({ Ann: 70, Ben: 30 });
    await office.restart();
    expect(office.workspace.editor.waitingDrafts([office.model(RELATIONSHIP)])).toMatchObject([
      { entity: '~tenure', title: 'Tenure of P1' },
    ]);
    expect((await office.open({ entity: RELATIONSHIP })).opened.draftFrom).toBeNull();
    const form = await office.open({ entity: RELATIONSHIP, form: opened.form });
    expect(form.opened).toMatchObject({ dirty: true, values: { [GUIDE]: office.entry({ Ann: 70, Ben: 30 }) } });
    await form.save();
    expect(office.holders()).toEqual(['Ann 70 ..', 'Ben 30 ..']);
  });
});

describe('a transfer', () => {
  const on = { validity_start: '2020-03-01' };

  it('ends the old relationship the day before, and leaves the giver the rest', async () => {
    const office = await LandOffice.open();
    const deed = { hash: await office.workspace.files.add(Buffer.from('deed')), name: 'deed.pdf', size: 4 };
    const { id } = await office.record({
      ...owning('Ann', 100, '2000-01-01', '2050-12-31'),
      supporting_documents: [deed],
    });
    expect((await (await office.guided({ Ben: '33.33', Cy: 0.1 }, on, id)).save()).title).toBe('Ben – P1');
    expect(office.holders('2020-02-29')).toEqual(['Ann 100 2000-01-01..2020-02-29']);
    expect(office.holders('2020-03-01')).toEqual([
      'Ben 33.33 2020-03-01..2050-12-31',
      'Cy 0.1 2020-03-01..2050-12-31',
      'Ann 66.57 2020-03-01..2050-12-31',
    ]);
    const all = holdingsOf(office.workspace, office.model('Parcel'), office.ids.P1);
    expect(chainOf(all, '2051-01-01')).toMatchObject([
      { kind: 'end', day: '2050-12-31', holders: { length: 3 } },
      { kind: 'transfer', from: { id }, share: '33.43', to: [{ documents: 0 }, {}], kept: [{ documents: 1 }] },
      { kind: 'start', day: '2000-01-01' },
    ]);
  });

  it('passes a whole unit on where only one party may hold it, and only once', async () => {
    const office = await LandOffice.open({ multipleParties: false });
    const { id } = await office.record(owning('Ann', 100));
    const part = await office.guided({ Ben: 50 }, on, id);
    await part.trySave();
    expect(part.notices[0].message).toMatch(/^The share that “Ann” keeps cannot be saved.*one party/);
    await (await office.guided({ Cy: 100 }, on, id)).save();
    expect(await part.trySave()).toMatchObject({ problems: [{ message: '“Ann – P1” has already been transferred.' }] });
    expect(office.holders()).toEqual(['Ann 100 ..2020-02-29', 'Cy 100 2020-03-01..']);
  });

  it.each([
    [{ Ben: 41 }, '2020-03-01', { 'Ben/share': 'The transfer comes to 41%, and “Ann” holds 40%.' }],
    [{ Ann: 10 }, '2020-03-01', { 'Ann/party': expect.stringContaining('is giving this share') }],
    [{ Ben: 40 }, '2000-01-01', { validity_start: expect.stringContaining('must come after') }],
    [{ Ben: 40 }, '2031-01-01', { validity_start: '“Ann” holds this only until 2030-12-31.' }],
    [{ Ben: 40 }, null, { validity_start: expect.stringContaining('Give the day') }],
    [{ Ben: -5 }, '2020-03-01', { 'Ben/share': expect.stringContaining('0') }],
  ])('of %o on %s is refused, and changes nothing', async (shares, day, errors) => {
    const office = await LandOffice.open();
    const { id } = await office.record(owning('Ann', 40, '2000-01-01', '2030-12-31'));
    const form = await office.guided(shares, { validity_start: day }, id);
    await form.trySave();
    expect(errorsOf(form)).toEqual(errors);
    expect(office.holders()).toEqual(['Ann 40 2000-01-01..2030-12-31']);
  });

  it('leaves the old relationship and its history as they were if an extension refuses', async () => {
    const office = await LandOffice.open({}, { extensions: { 'rules.ts': NO_BEN } });
    const { id } = await office.record(owning('Ann', 100));
    expect((await (await office.guided({ Cy: 50, Ben: 50 }, on, id)).trySave()).status).toBe('refused');
    expect(office.holders()).toEqual(['Ann 100 ..']);
    expect(office.history(id, RELATIONSHIP)).toHaveLength(1);
  });
});
