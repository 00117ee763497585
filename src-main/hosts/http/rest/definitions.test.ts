import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DEFAULT_RIGHTS } from '../../../../src-shared/accounts/rights';
import { readProfileFile } from '../../../profiles/profile-file';
import { field, lookup } from '../../../testing/registry';
import { PROFILE, refusal, served, THING, THINGS } from '../testing/served';

const FIELDS = `${THING}/fields`;
const DEFINITION = {
  fields: [
    field('name'),
    field('size'),
    field('kind', 'choice', { lookup: 'kinds' }),
    field('why', 'text', { visibleIf: "${kind} = 'B'" }),
  ],
  lookups: [lookup('kinds', 'A', 'B', 'C')],
};
const keys = ({ data }) => data.map((part) => part.key ?? part.code).join(' ');

describe('fields', () => {
  it('are created, listed and changed, each time as a version', async () => {
    const { api, workspace } = await served(DEFINITION);
    const made = await api.post(FIELDS, { label: 'Cost Centre', type: 'integer', min: 1, position: 1 });
    expect(made).toMatchObject({ status: 201, data: { key: 'cost_centre', active: true }, meta: { published: true } });
    expect((await api.create({ cost_centre: 4 })).values).toEqual({ cost_centre: 4 });
    const queries = ['', 'search=CENTRE', 'sort=-key&limit=2&page=2', 'type=choice', 'active=false'];
    expect((await Promise.all(queries.map((query) => api.get(`${FIELDS}?${query}`)))).map(keys)).toEqual([
      'name cost_centre size kind why',
      'cost_centre',
      'name kind',
      'kind',
      '',
    ]);
    const path = `${FIELDS}/cost_centre`;
    const careful = api.with({ 'if-match': made.headers.etag });
    const changed = await careful.patch(path, { label: 'Centre', min: null });
    expect(changed.data).toEqual({ key: 'cost_centre', type: 'integer', label: 'Centre', active: true });
    expect((await careful.patch(path, { label: 'Late' })).status).toBe(412);
    expect((await api.patch(path, changed.data)).meta.published).toBe(false);
    expect(workspace.changes.ofProfile('Test').map(({ source }) => source)).toEqual(['import', 'api', 'api']);
  });

  it('are refused with the setting that is wrong', async () => {
    const { api } = await served(DEFINITION);
    const post = async (body) => refusal(await api.post(FIELDS, { label: 'New', type: 'text', ...body }));
    expect(await post({ key: 'NAME' })).toEqual([409, 'key']);
    expect(await post({ key: 'id' })).toEqual([422, 'key']);
    expect(await post({ key: 'a b' })).toEqual([422, 'key']);
    expect(await post({ label: null })).toEqual([422, 'label']);
    expect(await post({ type: 'wand' })).toEqual([422, 'type']);
    expect(await post({ type: 'choice', lookup: 'none' })).toEqual([422, 'lookup']);
    expect(await post({ visibleIf: '${none} = 1' })).toEqual([422, 'visibleIf']);
    expect((await api.post(FIELDS, { label: 'New', type: 'text', wings: 2 })).error.details[0].message).toContain(
      'wings',
    );
    expect(refusal(await api.patch(`${FIELDS}/name`, { key: 'other' }))).toEqual([422, 'key']);
    expect(refusal(await api.patch(`${PROFILE}/lookups/kinds/options/A`, { code: 'Z' }))).toEqual([422, 'code']);
    expect((await api.get(`${FIELDS}/none`)).status).toBe(404);
  });

  it('change type only when forced, if a value would not convert', async () => {
    const { api } = await served(DEFINITION);
    await api.create({ size: '42' });
    await api.create({ size: '007' });
    const retype = (query) => api.patch(`${FIELDS}/size?${query}`, { type: 'integer' });
    expect((await retype('')).error.details[0].message).toMatch(/^1 value does not convert/);
    expect((await retype('dryRun=true')).meta).toMatchObject({
      published: false,
      warnings: expect.arrayContaining([expect.any(String)]),
    });
    expect((await api.get(`${FIELDS}/size`)).data.type).toBe('text');
    await retype('force=true');
    expect((await api.get(THINGS)).data).toMatchObject([
      { values: { size: 42 }, unchecked: null },
      { values: { size: '007' }, unchecked: expect.stringContaining('did not convert') },
    ]);
  });

  it('keep their data when deleted, unless it is purged', async () => {
    const { api, workspace } = await served(DEFINITION);
    const { id } = await api.create({ name: 'A', size: 'Enormous' });
    const path = `${FIELDS}/size`;
    const size = async () => (await api.get(`${THINGS}/${id}`)).data.values.size;
    expect((await api.get(`${path}/usage`)).data).toEqual({ records: 1, dependants: [] });
    expect((await api.delete(`${path}?data=purge`)).error.details[0].message).toContain('1 record');
    expect([(await api.delete(path)).data, await size()]).toEqual([{ outcome: 'retired', records: 1 }, undefined]);
    expect(refusal(await api.post(THINGS, { values: { size: 'x' } }))).toEqual([422, 'size']);
    await api.patch(path, { active: true });
    expect(await size()).toBe('Enormous');
    await api.patch(`${THINGS}/${id}`, { values: { size: null } });
    expect((await api.delete(path)).data, 'history still holds it').toEqual({ outcome: 'retired', records: 0 });
    expect((await api.delete(`${path}?data=purge`)).data.outcome).toBe('purged');
    expect(JSON.stringify(workspace.changes.ofRecord(id))).not.toContain('Enormous');
    expect([(await api.delete(`${FIELDS}/why`)).data.outcome, keys(await api.get(FIELDS))]).toEqual([
      'removed',
      'name kind',
    ]);
  });

  it('name their dependants before they go, and are never purged from under them', async () => {
    const { api } = await served(DEFINITION);
    const path = `${FIELDS}/kind`;
    for (const reply of [
      await api.post(`${path}/deactivate`),
      await api.patch(path, { active: false }),
      await api.delete(path),
    ])
      expect(reply).toMatchObject({
        status: 409,
        error: { details: [{ message: expect.stringContaining('Thing › why') }] },
      });
    expect((await api.delete(`${path}?data=purge&force=true`)).error.message).toContain('still names this');
    expect((await api.post(`${path}/deactivate?force=true`)).data.active).toBe(false);
  });

  it("all arrive when made side by side, and join the designer's draft", async () => {
    const { api, office, workspace } = await served(DEFINITION);
    await api.create({ name: 'A', size: 'B' });
    const designer = office.withToken('admin');
    const { published, version } = await designer.call('design.open', { profile: 'Test' });
    const draft = structuredClone(published);
    draft.entities[0].fields.push(field('drafted'));
    await designer.call('design.keep', { profile: 'Test', baseVersion: version, draft });
    await Promise.all(['a', 'b', 'c', 'Drafted'].map((label) => api.post(FIELDS, { label, type: 'text' })));
    expect((await api.delete(`${FIELDS}/size?data=purge&force=true`)).error.message).toContain('draft');
    await api.delete(`${FIELDS}/why`);
    const { publisher, designs, profiles } = workspace;
    publisher.publish(designs.nextOf(profiles.get('Test')), workspace.origin('form'));
    expect(keys(await api.get(`${FIELDS}?sort=key`))).toBe('a b c drafted drafted_2 kind name size');
  });

  it('are left to the extension or the tenure settings that decide them', async () => {
    const { api, workspace, extend } = await served(DEFINITION);
    await extend(`import { declareFields } from 'fieldstone';
declareFields({ profile: 'Test', namespace: 'tax', label: 'Tax', entities: ['Thing'], fields: [{ key: 'rate', type: 'integer', label: 'Rate' }] });`);
    const [group] = (await api.get(`${PROFILE}/groups`)).data;
    const path = `${PROFILE}/groups/${group.key}`;
    for (const reply of [
      await api.delete(path),
      await api.patch(`${path}/fields/${group.fields[0].key}`, { label: 'X' }),
    ])
      expect(reply.error.message).toContain('An extension declares');

    workspace.importProfiles(readProfileFile(readFileSync('profiles/rural-agriculture.json'), 'sample'));
    const { key, tenureRoles } = workspace.profiles
      .get('Rural Agriculture')
      .source.entities.find((each) => each.tenureRoles);
    const share = `/api/v1/profiles/Rural_Agriculture/entities/${key}/fields/${Object.keys(tenureRoles).find((each) => tenureRoles[each] === 'share')}`;
    expect(refusal(await api.patch(share, { type: 'text' }))).toEqual([422, 'type']);
    expect(refusal(await api.post(`${share}/deactivate?force=true`))).toEqual([422, 'active']);
    expect(refusal(await api.delete(`${share}?force=true`))).toEqual([422, 'active']);
    expect((await api.patch(share, { label: 'Part' })).data.label).toBe('Part');
  });
});

it('makes a group, attaches it, and deletes it with its data', async () => {
  const { api } = await served(DEFINITION);
  await api.post(`${PROFILE}/groups`, { label: 'Contact', fields: [{ label: 'Phone', type: 'phone' }] });
  const path = `${PROFILE}/groups/contact`;
  expect((await api.post(`${THING}/groups`, { group: 'contact' })).status).toBe(201);
  expect(refusal(await api.post(`${path}/fields`, { key: 'name', label: 'Name', type: 'text' }))).toEqual([409, 'key']);
  await api.post(`${path}/fields`, { label: 'Town', type: 'text' });
  const { id } = await api.create({ name: 'A', phone: '0700123456', town: 'Gulu' });
  expect((await api.get(`${path}/usage`)).data.records).toBe(1);
  expect(refusal(await api.patch(path, { fields: [] }))).toEqual([422, 'fields']);
  expect((await api.delete(path)).data).toEqual({ outcome: 'retired', records: 1 });
  expect((await api.delete(`${path}?data=purge`)).data).toEqual({ outcome: 'purged', records: 1 });
  expect((await api.get(`${THINGS}/${id}/history`)).bytes.toString()).not.toContain('Gulu');
  expect([(await api.get(path)).status, (await api.get(`${THING}/groups`)).data]).toEqual([404, []]);
});

it('makes lookups and options, and retires them without losing a value', async () => {
  const { api } = await served(DEFINITION);
  const crops = await api.post(`${PROFILE}/lookups`, { label: 'Crops', options: [{ label: 'Maize' }] });
  expect(crops.data).toEqual({
    key: 'crops',
    label: 'Crops',
    active: true,
    options: [{ code: 'Maize', label: 'Maize' }],
  });
  expect((await api.post(`${PROFILE}/lookups/crops/deactivate`)).data).toMatchObject({
    active: false,
    options: [{ active: false }],
  });
  expect((await api.delete(`${PROFILE}/lookups/crops`)).data.outcome).toBe('removed');

  const options = `${PROFILE}/lookups/kinds/options`;
  expect(refusal(await api.post(options, { code: 'A', label: 'Again' }))).toEqual([409, 'code']);
  await api.post(options, { label: 'N/A' });
  const { id } = await api.create({ name: 'A', kind: 'N/A' });
  const kind = async () => (await api.get(`${THINGS}/${id}`)).data.values.kind;
  expect((await api.get(`${PROFILE}/lookups/kinds/usage`)).data).toMatchObject({
    records: 1,
    dependants: [{ place: 'Thing › kind' }],
  });
  expect([(await api.delete(`${options}/N%2FA`)).data.outcome, await kind()]).toEqual(['retired', 'N/A']);
  expect(refusal(await api.post(THINGS, { values: { kind: 'N/A' } }))).toEqual([422, 'kind']);
  expect([(await api.delete(`${options}/N%2FA?data=purge`)).data.outcome, await kind()]).toEqual(['purged', undefined]);
  expect((await api.delete(`${PROFILE}/lookups/kinds?data=purge&force=true`)).status).toBe(409);
  expect(keys(await api.get(options))).toBe('A B C');
});

it('asks for three separate rights', async () => {
  const { as, workspace } = await served(DEFINITION);
  const officer = as('officer');
  const allowed = async (right) => {
    workspace.roles.set('officer', { ...DEFAULT_RIGHTS.officer, general: [right] });
    const path = `${FIELDS}/name`;
    return [
      await officer.get(path),
      await officer.patch(path, { hint: 'H' }),
      await officer.delete(`${path}?dryRun=1`),
    ].map(({ status }) => status);
  };
  expect(await allowed('viewDefinitions')).toEqual([200, 403, 403]);
  expect(await allowed('changeDefinitions')).toEqual([403, 200, 403]);
  expect(await allowed('deleteDefinitions')).toEqual([403, 403, 200]);
});
