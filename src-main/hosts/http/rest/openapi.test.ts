import SwaggerParser from '@apidevtools/swagger-parser';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { field, lookup } from '../../../testing/registry';
import { served } from '../testing/served';
import { ROUTES } from './routes/table';

it('is valid OpenAPI to an independent validator, and has every route once', async () => {
  const { stranger } = await served();
  const document = JSON.parse((await stranger.get('/api/openapi.json')).bytes);
  await SwaggerParser.validate(structuredClone(document), { resolve: { external: false } });
  const ids = Object.values(document.paths).flatMap((methods) =>
    Object.values(methods).map((each) => each.operationId),
  );
  expect([...new Set(ids)].sort()).toEqual(ROUTES.map(({ id }) => id).sort());
  const page = (await stranger.get('/api/docs')).bytes.toString();
  const links = [...page.matchAll(/href="#([^"]+)"/g)].map(([, id]) => id);
  expect([...ids, ...links].filter((id) => !page.includes(`id="${id}"`))).toEqual([]);
  expect(page).not.toMatch(/<script|https?:\/\//);
});

it('describes what every read really gives', async () => {
  const { api } = await served({
    fields: [field('ref', 'text', { unique: true }), field('scan', 'file')],
    entity: { groups: [{ group: 'extra' }] },
    fieldGroups: [{ key: 'extra', label: 'Extra', fields: [field('kind', 'choice', { lookup: 'kinds' })] }],
    lookups: [lookup('kinds', 'A')],
  });
  const { id } = await api.create({ ref: 'r', kind: 'A' });
  await api.post(`/api/v1/profiles/Test/entities/Thing/records/${id}/attachments?name=a`, Buffer.from('a'));
  const names = { profile: 'Test', entity: 'Thing', id, value: 'r', group: 'extra', lookup: 'kinds', code: 'A' };
  for (const route of ROUTES.filter(
    ({ method, data, id: name }) => method === 'GET' && data !== 'file' && name !== 'getInvitation',
  )) {
    const path = route.path.replace(
      /\{(\w+)\}/g,
      (_all, name) => names[name] ?? (route.path.includes('{group}') ? 'kind' : 'ref'),
    );
    const reply = JSON.parse((await api.get(path)).bytes);
    expect(z.object({ data: route.data, ...(route.meta && { meta: route.meta }) }).parse(reply), route.id).toEqual(
      reply,
    );
    expect([reply.data].flat(), route.id).not.toEqual([]);
  }
});
