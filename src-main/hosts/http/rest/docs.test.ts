import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { addSamples } from '../../../workspace/samples';
import { BODY_LIMITS, RATE_LIMITS } from '../limits';
import { served } from '../testing/served';

const PAGE = readFileSync('docs/rest.md', 'utf8');

it('answers each example in the docs as they say', async () => {
  const { api, workspace } = await served();
  await addSamples(workspace);
  const examples = [...PAGE.matchAll(/```http\n(\w+) (\S+)\n(?:([\w-]+): (.*)\n)?(.*\n)?\n(\d+)\n(.*)\n```/g)];
  expect(examples.length).toBe(PAGE.split('```http').length - 1);
  let last = {};
  for (const [, method, path, header, value, body, status, reply] of examples) {
    const filled = (text) => text.replace(/\{(id|etag)\}/, (_all, name) => last[name]);
    const client = api.with(header && { [header]: filled(value) });
    const answer = await client.send(method, filled(path), body && Buffer.from(body.trim()));
    const shown = JSON.parse(reply, (_key, each) => (each === '…' ? expect.any(String) : each));
    expect(answer, `${method} ${path}`).toMatchObject({ status: Number(status), ...shown });
    if (answer.data?.id) last = { id: answer.data.id, etag: answer.headers.etag };
  }
});

it('has the true limits in the docs', () => {
  const { json, open, file } = BODY_LIMITS;
  const rates = Object.values(RATE_LIMITS).map((rate) => `ver ${rate.toLocaleString('en')} `);
  for (const text of [`over ${json >> 20} MB (${open >> 10} KB`, `over ${file >> 20} MB`, ...rates])
    expect(PAGE).toContain(text);
});
