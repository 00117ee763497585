import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { EVENT_TYPES } from '../../src-shared/extensions/events';
import { ListeningRegistry, REGISTER } from '../events/testing/listening';
import { backOff } from './sender';
import { signedHeaders } from './signature';
import { isSigned, Receiver } from './testing/receiver';

async function setUp(definition = {}) {
  const registry = await ListeningRegistry.with();
  const receiver = await new Receiver().start();
  onTestFinished(() => receiver.stop());
  await registry.submit({ name: 'Before the webhook' });
  const webhooks = () => registry.workspace.events.webhooks;
  const whole = { url: receiver.url, profile: 'test', entities: [], events: [...EVENT_TYPES], ...definition };
  const send = async () => {
    await registry.workspace.events.catchUp();
    await webhooks().sender.sendDue();
  };
  const names = () => receiver.payloads.map(({ data }) => data.values?.name);
  return { registry, receiver, webhooks, send, names, whole, ...webhooks().book.add(whole) };
}

describe('a delivery', () => {
  it('is signed as the Standard Webhooks libraries expect', () => {
    // The test vector that those libraries share.
    const headers = signedHeaders(
      'whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw',
      'msg_p5jXN8AQM9LWM0D4loKWxJek',
      '{"test": 2432232314}',
      1614265330_000,
    );
    expect(headers['webhook-signature']).toBe('v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=');
  });

  it('tells each event since the webhook was added, in order, with GeoJSON and no secret', async () => {
    const { registry, receiver, webhooks, send, secret, id: webhook } = await setUp({ entities: ['thing'] });
    const papers = [await registry.attachment('a.txt', 'a'), await registry.attachment('b.txt', 'b')];
    const spot = { type: 'Point', coordinates: [36.8, -1.3] };
    const { id, version } = await registry.submit({
      name: 'Ŋa',
      pin: 'hush',
      spot,
      rows: [{ values: { item: 'x', code: 'hush' } }],
    });
    await registry.submit({ name: 'B', papers, talk: 'Seen.' }, { id });
    await registry.submit({ text: 'Of another entity' }, { entity: 'Note' });
    await registry.delete([id]);
    await send();
    expect(receiver.payloads).toMatchObject([
      {
        type: 'record.created',
        version: 1,
        data: { profile: 'Test', entity: 'Thing', id, recordVersion: version, user: 'Tester', source: 'form' },
      },
      {
        type: 'record.changed',
        data: { changed: ['name', 'papers', 'talk'], values: { name: 'B' }, previous: { name: 'Ŋa' } },
      },
      { type: 'file.added', data: { field: 'papers', file: papers[0] } },
      { type: 'file.added', data: { file: papers[1] } },
      { type: 'comment.added', data: { comment: { text: 'Seen.' } } },
      { type: 'record.deleted' },
    ]);
    expect(receiver.payloads[0].data.values).toEqual({
      name: 'Ŋa',
      spot,
      rows: [{ id: expect.any(String), values: { item: 'x' } }],
    });
    expect(receiver.requests.filter((request) => !isSigned(request, secret) || request.body.includes('hush'))).toEqual(
      [],
    );
    expect(new Set(receiver.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(6);
    expect(webhooks().list()).toMatchObject([{ state: 'idle', waiting: 0, scope: 'Test › Thing' }]);
    expect(JSON.stringify([webhooks().list(), webhooks().deliveries(webhook)])).not.toContain(secret);
  });

  it('is only for the chosen events, and leaves out values that are too large', async () => {
    const { registry, receiver, send } = await setUp({ events: ['record.changed'] });
    const { id } = await registry.submit({ name: 'A' });
    await registry.submit(
      { talk: Array.from({ length: 11 }, (_, index) => ({ text: `${index}`.padEnd(99_000, 'x') })) },
      { id },
    );
    await send();
    expect(receiver.payloads).toMatchObject([{ type: 'record.changed', data: { id, truncated: true } }]);
    expect(receiver.payloads[0].data.values).toBeUndefined();
  });

  it('holds no value that became secret while it waited, and is skipped if its entity has gone', async () => {
    const { registry, receiver, webhooks, send, id } = await setUp();
    await registry.submit({ text: 'Retired' }, { entity: 'Note' });
    await registry.submit({ name: 'hush', count: 1 });
    await registry.workspace.events.catchUp();
    registry.publish({
      fields: REGISTER.fields.map((each) => (each.key === 'name' ? { ...each, type: 'secret' } : each)),
      entities: REGISTER.entities.slice(0, 1),
    });
    await send();
    expect(receiver.payloads.map(({ data }) => data.values)).toEqual([{ count: 1 }]);
    expect(
      webhooks()
        .deliveries(id)
        .map(({ state }) => state),
    ).toEqual(['delivered', 'skipped']);
  });
});

describe('the outbox', () => {
  it('keeps deliveries in order while the receiver is down, across a restart', async () => {
    const { registry, receiver, webhooks, send, names, id } = await setUp();
    await receiver.stop();
    for (const name of ['A', 'B', 'C']) await registry.submit({ name });
    await send();
    expect(webhooks().list()).toMatchObject([
      { state: 'retrying', waiting: 3, problem: 'The receiver refused the connection.' },
    ]);
    const waiting = webhooks().deliveries(id);
    expect(waiting.map(({ attempts }) => attempts)).toEqual([1, 0, 0]);
    await registry.restart();
    await receiver.start();
    await send();
    expect(names()).toEqual(['A', 'B', 'C']);
    expect(receiver.requests.map(({ headers }) => headers['webhook-id'])).toEqual(
      waiting.map((delivery) => delivery.id),
    );
  });

  it('backs off by elapsed time, whatever the clock says', async () => {
    vi.useFakeTimers({ toFake: ['Date', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { registry, receiver, webhooks, send, id } = await setUp();
    const tries = async () => (await send(), receiver.requests.length);
    receiver.answerWith(500);
    await registry.submit({ name: 'A' });
    expect(await tries()).toBe(1);
    vi.setSystemTime('2090-01-01');
    expect(await tries()).toBe(1);
    vi.setSystemTime('1990-01-01');
    vi.advanceTimersByTime(5000);
    expect(await tries()).toBe(2);
    vi.advanceTimersByTime(5000);
    expect(await tries()).toBe(2);
    webhooks().sender.forgetWait(id);
    expect(await tries()).toBe(3);
    expect(new Set(receiver.requests.map(({ headers, body }) => headers['webhook-id'] + body)).size).toBe(1);
    expect(backOff(5000)).toBeLessThanOrEqual(15 * 60_000);
  });

  it('is sent by one program at a time', async () => {
    const { registry, send, names } = await setUp();
    const other = registry.beside().events;
    for (const name of ['A', 'B', 'C']) await registry.submit({ name });
    await Promise.all([send(), other.catchUp().then(() => other.webhooks.sender.sendDue())]);
    expect(names()).toEqual(['A', 'B', 'C']);
  });

  it('follows no redirect, and lets the first delivery be skipped', async () => {
    const { registry, receiver, webhooks, send, names, id } = await setUp();
    receiver.answerWith(307, { location: '/elsewhere' });
    for (const name of ['A', 'B']) await registry.submit({ name });
    await send();
    expect(webhooks().list()[0].problem).toContain('Redirects are not followed');
    receiver.answerWith(200);
    webhooks().skip(id);
    await send();
    expect(names()).toEqual(['A', 'B']);
    expect(receiver.requests.map(({ path }) => path)).toEqual(['/in', '/in']);
    expect(
      webhooks()
        .deliveries(id)
        .map(({ state }) => state),
    ).toEqual(['delivered', 'skipped']);
  });

  it('pauses when the receiver says that it is gone, and loses nothing meanwhile', async () => {
    const { registry, receiver, webhooks, send, names, id } = await setUp();
    receiver.answerWith(410);
    await registry.submit({ name: 'A' });
    await send();
    receiver.answerWith(200);
    await registry.submit({ name: 'B' });
    webhooks().sender.forgetWait(id);
    await send();
    expect(webhooks().list()).toMatchObject([{ state: 'paused', waiting: 2 }]);
    webhooks().book.set(id, { paused: false });
    await send();
    expect(names()).toEqual(['A', 'A', 'B']);
  });

  it('gives up on a silent receiver, reads no endless reply, and closes with a delivery under way', async () => {
    const { registry, receiver, webhooks, send, id } = await setUp();
    await registry.submit({ name: 'A' });
    await registry.workspace.events.catchUp();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    receiver.answer = () => void vi.advanceTimersByTime(15_000);
    await webhooks().sender.send(id);
    vi.useRealTimers();
    expect(webhooks().list()[0].problem).toBe('The receiver did not answer within 15 seconds.');

    const arrived = new Promise((resolve) => (receiver.answer = resolve));
    const sending = webhooks().sender.send(id);
    await arrived;
    await registry.restart();
    await sending;
    receiver.answer = (response) => void response.writeHead(200).write('and so on');
    await send();
    expect(webhooks().deliveries(id)).toMatchObject([{ state: 'delivered', attempts: 2 }]);
  });
});

describe('an administrator', () => {
  it('sends a test under a new secret, and is told of a wrong clock', async () => {
    const { receiver, webhooks, secret, id } = await setUp();
    const { book, sender } = webhooks();
    const renewed = book.renewSecret(id);
    expect(await sender.test(book.get(id))).toEqual({ delivered: true, result: 'The receiver answered 204.' });
    expect([secret, renewed].map((each) => isSigned(receiver.requests[0], each))).toEqual([false, true]);
    receiver.answerWith(401, { date: new Date(Date.now() + 3_600_000).toUTCString() });
    expect((await sender.test(book.get(id))).result).toMatch(
      /^The receiver answered 401. Its clock and this device’s differ by \d+ minutes/,
    );
    expect(webhooks().deliveries(id)).toMatchObject([
      { type: 'webhook.test', state: 'failed' },
      { state: 'delivered' },
    ]);
  });

  it('is told what is wrong with a webhook, which is then not stored', async () => {
    const { receiver, webhooks, whole } = await setUp();
    const refusal = (change) => {
      try {
        return webhooks().book.add({ ...whole, ...change });
      } catch (error) {
        return error.details[0]?.message ?? error.message;
      }
    };
    for (const url of [
      '',
      'http://',
      'http://a b',
      receiver.url.replace('http', 'ftp'),
      receiver.url.slice('http://'.length),
    ])
      expect(refusal({ url })).toContain('starts with https:// or http://');
    expect(refusal({ url: receiver.url.replace('//', '//me:word@') })).toContain('cannot hold a name or a password');
    expect(refusal({ url: receiver.url + 'x'.repeat(2000) })).toContain('at most 2,000');
    expect(refusal({ events: [] })).toBe('Choose at least one event.');
    expect(refusal({ entities: ['Nope'] })).toContain('has no entity “Nope”');
    expect(webhooks().list()).toHaveLength(1);
  });
});
