import { expect, it } from 'vitest';
import { EditQueue } from './edit-queue';

const tick = () => new Promise((resolve) => setImmediate(resolve));

function slowCore() {
  const requests = [];
  const shown = [];
  const queue = new EditQueue({
    send: (edits) =>
      new Promise((resolve, reject) =>
        requests.push({ edits, reject, reply: (values) => resolve({ values, fields: {}, notices: [], dirty: true }) }),
      ),
    receive: (patch) => shown.push(patch.values),
  });
  return { queue, requests, shown };
}

it('keeps a late reply off a field that has been edited since, and sends only its latest input', async () => {
  const { queue, requests, shown } = slowCore();
  void queue.push({ key: 'a', input: 'x' });
  await tick();
  for (const [key, input] of [
    ['a', 'xy'],
    ['b', '1'],
    ['a', 'xyz'],
  ])
    void queue.push({ key, input });
  requests[0].reply({ a: 'X', c: 'computed' });
  await tick();
  expect(shown).toEqual([{ c: 'computed' }]);
  expect(requests[1].edits).toEqual([
    { key: 'b', input: '1' },
    { key: 'a', input: 'xyz' },
  ]);
  requests[1].reply({ a: 'XYZ' });
  await tick();
  expect(shown[1]).toEqual({ a: 'XYZ' });
});

it('delivers an edit that failed before it lets a save go', async () => {
  const { queue, requests } = slowCore();
  const pushed = queue.push({ key: 'a', input: 'x' });
  await tick();
  requests[0].reject(new Error('gone'));
  await expect(pushed).rejects.toThrow('gone');
  const saved = queue.after(async () => requests.length);
  await tick();
  expect(requests[1].edits).toEqual([{ key: 'a', input: 'x' }]);
  requests[1].reply({});
  expect(await saved).toBe(2);
});
