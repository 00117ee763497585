import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { fieldstone } from '../e2e/support/program';
import { startServer } from '../e2e/support/rest-server';
import { Client, THINGS } from '../src-main/hosts/http/testing/served';
import { extension, field, profileOf, temporaryFolder } from '../src-main/testing/registry';

const CLIENTS = 50;
const SECONDS = 30;
const COUNTERS = 10;

const PROFILE = profileOf({
  fields: [
    field('code', 'code', { parts: [{ kind: 'serial' }] }),
    field('name', 'text', { required: true }),
    field('ref', 'text', { unique: true }),
    field('count', 'integer'),
  ],
});

test(`${CLIENTS} clients write and read for ${SECONDS} s`, async () => {
  const home = temporaryFolder();
  const env = { FIELDSTONE_HOME: join(home, 'user'), FIELDSTONE_WORKSPACE: join(home, 'workspace') };
  const run = (...args) => fieldstone(args, env).stdout.trim();
  run('init');
  writeFileSync(join(home, 'profile.json'), JSON.stringify(PROFILE));
  run('profile', 'import', join(home, 'profile.json'));
  writeFileSync(
    join(home, 'workspace/extensions/rules.ts'),
    extension(`validate() { return this.widget('name').value !== 'x'; }`),
  );
  // They all share one token, which is the hardest case for the rate limit.
  const token = run('token', 'create', '--role', 'officer');
  const server = await startServer(env);
  onTestFinished(() => server.stop());
  const api = new Client(server.address).bearing(token);

  const [times, errors, written] = [{}, [], new Map()];
  const timed = async (name, statuses, request) => {
    const start = performance.now();
    const reply = await request.catch((error) => ({ status: 0, error }));
    (times[name] ??= []).push(performance.now() - start);
    if (!statuses.includes(reply.status)) errors.push(`${name}: ${reply.status} ${reply.error?.message}`);
    return reply;
  };
  const counters = [];
  for (let index = 0; index < COUNTERS; index += 1) counters.push((await api.create({ name: 'Counter', count: 0 })).id);
  const [increments, upserted] = [counters.map(() => 0), new Map()];

  const start = performance.now();
  const work = async (client) => {
    for (let round = 0; performance.now() - start < SECONDS * 1000; round += 1) {
      const name = `Client ${client}, round ${round}`;
      const { data } = await timed('create', [201], api.post(THINGS, { values: { name } }));
      await timed('change', [200], api.patch(`${THINGS}/${data?.id}`, { values: { count: round } }));
      written.set(data?.id, { name, count: round, code: data?.values.code });
      // Clients race to add one to the same records, and to create the same ones.
      const counter = (client + round) % COUNTERS;
      const path = `${THINGS}/${counters[counter]}`;
      const read = await timed('get', [200], api.get(path));
      const careful = api.with({ 'if-match': read.headers?.etag ?? '' });
      const added = await timed(
        'change with If-Match',
        [200, 412],
        careful.patch(path, { values: { count: read.data?.values.count + 1 } }),
      );
      if (added.status === 200) increments[counter] += 1;
      const { status } = await timed('upsert', [200, 201], api.put(`${THINGS}/by/ref/R${round}`, { values: { name } }));
      upserted.set(round, (upserted.get(round) ?? 0) + Number(status === 201));
      await timed('list', [200], api.get(`${THINGS}?limit=20&sort=-createdAt`));
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, (_, client) => work(client)));
  const seconds = (performance.now() - start) / 1000;
  // It gets no chance to tidy up, so only what was stored before its reply counts.
  await server.stop('SIGKILL');
  run('export', 'Test', 'Thing', join(home, 'all.json'));
  const stored = new Map(
    JSON.parse(readFileSync(join(home, 'all.json'), 'utf8')).map(({ id, values }) => [id, values]),
  );

  const lost =
    [...written].filter(([id, values]) => !isDeepStrictEqual(stored.get(id), values)).length +
    counters.filter((id, index) => stored.get(id).count !== increments[index]).length;
  const repeated = stored.size - new Set([...stored.values()].map(({ code }) => code)).size;
  const requests = Object.values(times).flat().length;
  console.log(
    `\n${CLIENTS} clients for ${seconds.toFixed(1)} s: ${requests} requests, ${(requests / seconds).toFixed(0)} a second`,
  );
  for (const [name, all] of Object.entries(times)) {
    const at = (share) =>
      all
        .toSorted((a, b) => a - b)
        [Math.floor(all.length * share)].toFixed(0)
        .padStart(5);
    console.log(`  ${name.padEnd(22)} median ${at(0.5)} ms   99th percentile ${at(0.99)} ms`);
  }
  console.log(`  ${stored.size} records, ${errors.length} errors, ${lost} lost writes, ${repeated} repeated codes`);
  expect({ errors: errors.slice(0, 5), lost, repeated }).toEqual({ errors: [], lost: 0, repeated: 0 });
  expect([new Set(upserted.values()), stored.size]).toEqual([new Set([1]), written.size + upserted.size + COUNTERS]);
});
