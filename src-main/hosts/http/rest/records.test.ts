import { describe, expect, it } from 'vitest';
import { FIELD_TYPES } from '../../../../src-shared/fields/catalogue';
import { DEFAULT_RIGHTS } from '../../../../src-shared/accounts/rights';
import { jsonValues, layoutOf } from '../../../exports/columns';
import { entityOf, extension, field, lookup } from '../../../testing/registry';
import { PROFILE, refusal, served, THING, THINGS } from '../testing/served';

const PEOPLE = {
  fields: [
    field('name', 'text', { required: true }),
    field('ref', 'text', { unique: true }),
    field('income', 'decimal'),
    field('kind', 'choice', { lookup: 'kinds' }),
    field('pin', 'secret'),
    field('rows', 'children', { entity: 'Row' }),
    field('scans', 'file', { maxCount: 2 }),
    field('plot', 'geometry', { shape: 'point', srid: 32636 }),
  ],
  entities: [entityOf('Row', [field('said'), field('key', 'secret'), field('proof', 'file')])],
  lookups: [lookup('kinds', 'A', 'B')],
};

describe('a record', () => {
  it('is created, read as a JSON export has it, merged into and deleted', async () => {
    const { api, workspace } = await served(PEOPLE);
    const plot = { type: 'Point', coordinates: [32.5, 0.3] };
    const values = {
      name: 'Zoë',
      income: 12.5,
      kind: 'Option A',
      pin: 'hush',
      rows: [{ said: 'x', key: 'hush' }],
      plot,
    };
    const made = await api.post('/api/v1/profiles/test/entities/THING/records?display=true', { values });
    expect([made.status, made.data.values.kind, made.data.display.kind]).toEqual([201, 'A', 'Option A']);
    expect(made.data.values.plot.coordinates[0]).toBeCloseTo(32.5, 6);
    const path = made.headers.location;
    const model = workspace.profiles.model('Test', 'Thing');
    const stored = () => workspace.records.get(model, made.data.id).values;
    const read = await api.get(path);
    expect(read.data.values).toEqual(
      jsonValues(layoutOf(workspace.database, model, { withoutSecrets: true }), stored()),
    );

    const unchanged = await api.patch(path, read.data);
    expect([unchanged.status, unchanged.headers.etag]).toEqual([200, read.headers.etag]);
    const changed = await api.patch(path, { values: { income: null, kind: 'B' } });
    const { income: _cleared, ...rest } = read.data.values;
    expect(changed.data.values).toEqual({ ...rest, kind: 'B' });
    expect(workspace.records.withRows(model, stored())).toMatchObject({
      pin: 'hush',
      rows: [{ values: { key: 'hush' } }],
    });
    const history = await api.get(`${path}/history`);
    expect(history.data).toMatchObject([
      { action: 'update', source: 'api', author: 'admin (API token)' },
      { action: 'create' },
    ]);
    for (const reply of [made, changed, history, await api.get(`${PROFILE}/entities/Row/records?display=1`)])
      expect(reply.bytes.toString()).not.toContain('hush');

    expect((await api.delete(path)).status).toBe(204);
    const after = [api.get(path), api.patch(path, { values: {} }), api.delete(path), api.get(`${path}/history`)];
    expect((await Promise.all(after)).map(({ status }) => status)).toEqual([404, 404, 404, 404]);
    expect((await api.get(THINGS)).meta.total).toBe(0);
  });

  it('is refused with the fields that are wrong, and what an extension said', async () => {
    const { api, extend } = await served(PEOPLE);
    const { id } = await api.create({ name: 'A', ref: 'r1' });
    const patch = async (values) => refusal(await api.patch(`${THINGS}/${id}`, { values }));
    expect(await patch({ name: null })).toEqual([422, 'name']);
    expect(await patch({ colour: 'red' })).toEqual([422, 'colour']);
    expect(await patch({ kind: 'Z' })).toEqual([422, 'kind']);
    expect(refusal(await api.post(THINGS, { values: { name: 'B', ref: 'R1' } }))).toEqual([409, 'ref']);
    expect(refusal(await api.post(THINGS, { name: 'B' }))).toEqual([400, 'values', 'name']);
    expect((await api.post(`${PROFILE}/entities/Row/records`, { values: {} })).status).toBe(409);
    await extend(extension(`validate() { this.insertWarningNotification('Not today.'); return false; }`));
    expect(await api.put(`${THINGS}/by/ref/r1`, { values: { name: 'C' } })).toMatchObject({
      status: 422,
      error: { code: 'broken_rule', details: [{ field: null, message: 'Not today.' }] },
    });
  });

  it('takes one of many writes that were made against the same version', async () => {
    const { api } = await served(PEOPLE);
    const { id, version } = await api.create({ name: 'A' });
    const [path, careful] = [`${THINGS}/${id}`, api.with({ 'if-match': `"${version}"` })];
    const replies = await Promise.all([1, 2, 3, 4, 5].map((income) => careful.patch(path, { values: { income } })));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412, 412]);
    expect((await careful.delete(path)).status).toBe(412);
    expect((await api.with({ 'if-match': '*' }).put(`${THINGS}/by/ref/new`, { values: { name: 'B' } })).status).toBe(
      412,
    );
    const { etag } = (await api.get(path)).headers;
    expect((await api.with({ 'if-match': `"other", W/${etag}` }).delete(path)).status).toBe(204);
  });

  it('is created once by many upserts of one code', async () => {
    const { api } = await served(PEOPLE);
    const path = `${THINGS}/by/ref/${encodeURIComponent('KE/7 é?')}`;
    const replies = await Promise.all([1, 2, 3, 4].map((income) => api.put(path, { values: { name: 'A', income } })));
    expect(replies.map(({ status, meta }) => `${status} ${meta.created}`).sort()).toEqual([
      '200 false',
      '200 false',
      '200 false',
      '201 true',
    ]);
    expect((await api.get(THINGS)).data).toMatchObject([
      { id: (await api.get(path)).data.id, values: { ref: 'KE/7 é?' } },
    ]);
    expect(refusal(await api.put(path, { values: { ref: 'other' } }))).toEqual([422, 'ref']);
    expect(refusal(await api.put(`${THINGS}/by/name/A`, { values: {} }))).toEqual([422, 'name']);
    expect((await api.get(`${THINGS}/by/ref/none`)).status).toBe(404);
  });

  it('reads the same however a program wrote its body', async () => {
    const { api } = await served(PEOPLE);
    const text = '{"values":{"name":"Zoë","income":12345678901234567.25}}';
    const ways = [
      ['application/json', Buffer.from(`\uFEFF${text}\r\n`)],
      ['application/json', Buffer.from(`\uFEFF${text}`, 'utf16le')],
      ['application/json; charset=ISO-8859-1', Buffer.from(text, 'latin1')],
      ['application/x-www-form-urlencoded', Buffer.from(text)],
    ];
    for (const [type, bytes] of ways)
      expect((await api.with({ 'content-type': type }).post(THINGS, bytes)).data.values).toEqual({
        name: 'Zoë',
        income: '12345678901234567.25',
      });
    const broken = [
      Buffer.from(text, 'latin1'),
      '{"values":',
      '[]',
      'null',
      '{"values":{"__proto__":1}}',
      `{"values":{"name":${'['.repeat(5000)}${']'.repeat(5000)}}}`,
    ];
    for (const body of broken) expect((await api.post(THINGS, Buffer.from(body))).error.code).toBe('bad_input');
  });

  it("is never reached through the designer's preview", async () => {
    const { api, office } = await served(PEOPLE);
    await office.withToken('admin').call('design.open', { profile: 'Test' });
    for (const path of ['entities/Thing/records', 'entities/Thing/fields', 'lookups'])
      expect((await api.get(`/api/v1/profiles/~Test/${path}`)).status).toBe(404);
  });
});

describe('a list', () => {
  const TYPES = {
    fields: [
      field('name'),
      field('income', 'decimal'),
      field('born', 'date'),
      field('seen', 'date_time'),
      field('term', 'date_range'),
      field('owns', 'yes_no'),
      field('kind', 'choice', { lookup: 'kinds' }),
      field('kinds', 'multi_choice', { lookup: 'kinds' }),
      field('tags', 'tags'),
      field('kin', 'link', { entity: 'Thing' }),
      field('pin', 'secret'),
      field('page', 'integer'),
      field('a__in'),
    ],
    lookups: [lookup('kinds', 'A', 'B', 'C')],
  };
  async function filled() {
    const { api } = await served(TYPES);
    await api.create({
      name: 'Ann',
      income: 9,
      born: '1990-01-01',
      seen: '2024-03-01T08:00:00Z',
      owns: true,
      kind: 'A',
      kinds: ['A', 'B'],
      term: '2020-01-01/2020-12-31',
      pin: 'x',
      page: 2,
      _keys: { fee: 5 },
    });
    await api.create({
      name: 'Bo, Jr',
      income: 50,
      born: '2000-06-01',
      seen: '2024-03-01T15:00:00Z',
      owns: false,
      kind: 'B',
      tags: ['wet'],
      kin: 'Ann',
      a__in: 'x',
      _keys: { fee: 12.5 },
    });
    await api.create({ name: 'Cé', income: 100, kinds: ['C'] });
    const names = async (query) => {
      const { data, error } = await api.get(`${THINGS}?${encodeURI(query)}`);
      return error?.message ?? data.map(({ values }) => values.name[0]).join('');
    };
    return { api, names };
  }

  it('filters, searches and sorts', async () => {
    const { names } = await filled();
    const expected = {
      '': 'ABC',
      'income__gte=50': 'BC',
      'income__gt=50': 'C',
      'income__lte=50': 'AB',
      'income__lt=50': 'A',
      'income=50.0': 'B',
      'income__in=9,100': 'AC',
      'income__gt=9&income__lt=100': 'B',
      'kind__ne=A': 'BC',
      'kind__ne=A&kind__ne=B': 'C',
      'kind=Option B': 'B',
      'kind__in=A,B': 'AB',
      'kind__isnull=true': 'C',
      'kind__isnull=false': 'AB',
      'name=ce': 'C',
      'name__contains=N': 'A',
      'name__in=Bo\\, Jr,Ann': 'AB',
      'born__lt=2000-06-01': 'A',
      'seen=2024-03-01': 'AB',
      'seen__gt=2024-03-01': '',
      'seen__gt=2024-03-01T12:00:00+03:00': 'B',
      'term=2020-05-05': 'A',
      'term__gte=2021-01-01': '',
      'owns=false': 'B',
      'kinds=B': 'A',
      'kinds__contains=C': 'C',
      'tags=wet': 'B',
      'kin=Ann': 'B',
      'pin__isnull=0': 'A',
      'page__eq=2': 'A',
      'a__in=x': 'B',
      '_keys.fee__gte=6': 'B',
      '_keys.fee__isnull=true': 'C',
      "name=' OR 1=1 --": '',
      'search=jr': 'B',
      'sort=-income': 'CBA',
      'sort=-born': 'BAC',
      'sort=-createdAt': 'CBA',
    };
    const found = {};
    for (const query of Object.keys(expected)) found[query] = await names(query);
    expect(found).toEqual(expected);
  });

  it('names the parameter that it cannot use', async () => {
    const { api } = await filled();
    const queries =
      'wage=1 income__like=1 income__gte=many income= kind=Z name__gte=a pin=x pin__contains=x owns__isnull=maybe sort=wage limit=501 limit=0 limit=a offset=-1 display=perhaps limit=1&limit=2';
    for (const query of queries.split(' '))
      expect(refusal(await api.get(`${THINGS}?${query}`)), query).toEqual([400, query.split('=')[0]]);
  });

  it('takes every operator that it offers for a type', async () => {
    const { api } = await served();
    const { data: types } = await api.get('/api/v1/field-types');
    expect([...types.map(({ type }) => type), 'keys'].sort()).toEqual(Object.keys(FIELD_TYPES).sort());
    const filtersOf = (type) => types.find((each) => each.type === type).filters.join(' ');
    expect(['currency', 'email', 'admin_unit', 'geometry'].map(filtersOf)).toEqual([
      'eq ne in gt gte lt lte isnull',
      'eq ne in contains isnull',
      'eq ne in isnull',
      'isnull',
    ]);
  });

  it('gives each record once over its pages, while others are added and changed', async () => {
    const { api } = await filled();
    const seen = [];
    for (let next = `${THINGS}?limit=2&income__gte=0`; next;) {
      const { data, meta } = await api.get(next);
      seen.push(...data.map(({ values }) => values.name));
      next = meta.next;
      await api.patch(`${THINGS}/${data[0].id}`, { values: { income: 1 } });
      if (seen.length === 2) await api.create({ name: 'Di', income: 1 });
    }
    expect(seen).toEqual(['Ann', 'Bo, Jr', 'Cé', 'Di']);
    expect((await api.get(`${THINGS}?limit=3&page=9`)).meta).toEqual({ total: 4, offset: 24, limit: 3, next: null });
  });
});

describe('attachments', () => {
  const BYTES = Buffer.from([0, 255, 13, 10, 60, 62]);

  it('go up and come down byte for byte, also side by side and in a form', async () => {
    const { api } = await served(PEOPLE);
    const path = `${THINGS}/${(await api.create({ name: 'A' })).id}/attachments`;
    const form = new FormData();
    form.set('file', new Blob(['<script>']), 'page.html');
    const [raw, posted] = await Promise.all([
      api.post(`${path}?name=${encodeURIComponent('C:\\Scans\\titre "é".pdf')}`, BYTES),
      fetch(api.address + path, { method: 'POST', body: form, headers: api.headers }),
    ]);
    expect([raw.status, posted.status]).toEqual([201, 201]);
    expect((await api.get(path)).data.map(({ name }) => name).sort()).toEqual(['page.html', 'titre "é".pdf']);
    expect(await api.get(raw.headers.location)).toMatchObject({
      bytes: BYTES,
      headers: {
        'content-type': 'application/octet-stream',
        'content-disposition': "attachment; filename*=UTF-8''titre%20%22%C3%A9%22.pdf",
      },
    });
    expect(refusal(await api.post(`${path}?name=third`, Buffer.from('3')))).toEqual([422, 'scans']);
    expect(refusal(await api.post(`${path}?name=a&field=name`, BYTES))).toEqual([422, 'name']);
    expect(refusal(await api.post(path, BYTES))).toEqual([400, 'name']);
  });

  it('come down only through a record that holds them, and that the role may view', async () => {
    const { api, as, workspace } = await served(PEOPLE);
    const { data: file } = await api.post(`${THING}/files?name=a.bin`, BYTES);
    const [holder, other] = [
      await api.create({ name: 'A', rows: [{ proof: [file] }] }),
      await api.create({ name: 'B' }),
    ];
    const status = async (client, { id }) => (await client.get(`${THINGS}/${id}/attachments/${file.hash}`)).status;
    const viewer = as('viewer');
    expect([await status(viewer, holder), await status(viewer, other)]).toEqual([200, 404]);
    workspace.roles.set('viewer', { ...DEFAULT_RIGHTS.viewer, entities: { 'Test/Thing': [] } });
    expect(await status(viewer, holder)).toBe(403);
    await api.delete(`${THINGS}/${holder.id}`);
    expect(await status(api, holder)).toBe(404);
  });
});
