import { randomBytes } from 'node:crypto';
import { copyFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { entityOf, field, temporaryFolder } from '../testing/registry';
import { Workspace } from '../workspace/workspace';
import { answer, helloOf } from './answer';
import { readAddress } from './link';
import { packetBytes } from './packet/read-packet';
import { ROUTES } from './protocol';
import { syncStatus } from './status';
import { syncWith } from './sync-with';
import { ACTING, fleet, Laptop } from './testing/fleet';

const DEFINITION = {
  fields: [field('name'), field('scan', 'file'), field('rows', 'children', { entity: 'Row' })],
  entities: [entityOf('Row', [field('note')])],
};
const limit = { changes: 4, bytes: 2 ** 20 };

/** Answers for a laptop over a link that breaks whenever `breaks` says so, after the request has been merged. */
async function poorLink({ workspace }, breaks = (_count) => false) {
  const link = { address: '', requests: 0, bytes: 0 };
  const server = createServer(async (request, response) => {
    if (request.url === ROUTES.hello) return response.end(JSON.stringify(helloOf(workspace)));
    const body = await buffer(request);
    link.bytes += body.length;
    const reply = await buffer(await answer(workspace, packetBytes(body, 'The request'), { ...ACTING, limit }));
    if (breaks((link.requests += 1))) return response.write(reply.subarray(0, 100), () => response.destroy());
    response.end(reply);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  link.address = `127.0.0.1:${(server.address() as { port: number }).port}`;
  return link;
}

async function busyPair() {
  const laptops = await fleet(DEFINITION);
  for (const laptop of laptops)
    for (let count = 0; count < 6; count += 1) {
      const scan = [{ hash: await laptop.workspace.files.add(randomBytes(50_000)), name: 'scan.jpg', size: 50_000 }];
      await laptop.submit({ name: `Plot ${count}`, scan, rows: [{ note: 'One' }, { note: 'Two' }] });
    }
  return laptops;
}

it('exchanges both ways in pages, over a link that keeps breaking', async () => {
  const [a, b] = await busyPair();
  const { address } = await poorLink(a, (count) => count % 3 === 0);
  const { received } = await syncWith(b.workspace, address, { ...ACTING, limit, retryAfter: [0] });
  expect(received).toMatchObject({ created: 6, attachments: 6, waiting: 0 });
  expect(a.data()).toEqual(b.data());
  for (const { workspace } of [a, b]) expect(syncStatus(workspace).others).toMatchObject([{ unsent: 0 }]);
});

it('keeps whole records when the link stays down, and the next sync sends only the rest', async () => {
  const [a, b] = await busyPair();
  const first = await poorLink(a, (count) => count >= 3);
  await expect(syncWith(b.workspace, first.address, { ...ACTING, limit, retryAfter: [] })).rejects.toThrow(
    'The connection broke. What has been exchanged is kept',
  );
  for (const laptop of [a, b]) expect([laptop.list().length, laptop.list({}, 'Row').length]).toEqual([10, 20]);
  const second = await poorLink(a);
  const { sent } = await syncWith(b.workspace, second.address, { ...ACTING, limit });
  expect([sent.changes, sent.attachments]).toEqual([6, 2]);
  expect(a.data()).toEqual(b.data());
});

it.each([0, 1])('lets laptop %i notice that its whole disk was put back, and loses nothing', async (which) => {
  const laptops = await fleet(DEFINITION);
  const [lost, other] = [laptops[which], laptops[1 - which]];
  const old = join(temporaryFolder(), 'old.db');
  await lost.workspace.database.$client.backup(old);
  await lost.submit({ name: 'Sent' });
  await other.take(await lost.file());
  await lost.workspace.close();
  copyFileSync(old, join(lost.folder, 'fieldstone.db'));
  rmSync(join(lost.folder, '.sequence'));
  lost.workspace = Workspace.open(lost.folder);
  await lost.submit({ name: 'Since' });
  await syncWith(laptops[1].workspace, (await poorLink(laptops[0])).address, ACTING);
  expect([lost.list().length, lost.data()]).toEqual([2, other.data()]);
});

it('sends nothing to a laptop of another registry', async () => {
  const [laptop, stranger] = [new Laptop(DEFINITION), new Laptop(DEFINITION)];
  const link = await poorLink(stranger);
  await expect(syncWith(laptop.workspace, link.address, ACTING)).rejects.toThrow('is from another registry');
  expect(link.bytes).toBe(0);
});

it('reads an address as people type it', () => {
  expect([' 10.0.0.5:8420/ ', 'HTTPS://Hub.example.org/lands/#/home'].map(readAddress)).toEqual([
    'http://10.0.0.5:8420',
    'https://hub.example.org/lands',
  ]);
  for (const wrong of ['', 'ftp://x', 'two words']) expect(() => readAddress(wrong)).toThrow('Give an address');
});
