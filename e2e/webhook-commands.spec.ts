import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test } from '@playwright/test';
import { isSigned, Receiver } from '../src-main/webhooks/testing/receiver';
import { PROGRAM } from './support/program';

test('the command line delivers with no app open, and a kill loses nothing', async ({}, info) => {
  const [workspace, home, file] = ['workspace', 'home', 'farmers.csv'].map((name) => info.outputPath(name));
  cpSync(process.env.SAMPLE_WORKSPACE, workspace, { recursive: true });
  writeFileSync(file, 'first_name,last_name\nA,Sample\nB,Sample\nC,Sample\n');
  let child;
  // The receiver is in this process, which must stay free to answer.
  const run = async (...args) => {
    const env = { ...process.env, FIELDSTONE_HOME: home };
    child = spawn(process.execPath, [PROGRAM, '--workspace', workspace, '--json', ...args], { env });
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
    return { status, stderr, result: JSON.parse(stdout || 'null') };
  };
  const receiver = await new Receiver().start();
  try {
    const added = await run(
      'webhook',
      'add',
      receiver.url,
      'rural agriculture',
      'farmer',
      '--events',
      'record.created',
    );
    await receiver.stop();
    expect(await run('import', 'Rural Agriculture', 'Farmer', file)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('3 deliveries wait'),
    });

    await receiver.start();
    receiver.answer = (response) => void (receiver.requests.length === 2 ? child.kill('SIGKILL') : response.end());
    await run('webhook', 'send');
    expect(await run('webhook', 'send')).toMatchObject({ status: 0, result: [{ id: added.result.id, waiting: 0 }] });
    expect(receiver.payloads.map(({ data }) => data.values.first_name)).toEqual(['A', 'B', 'B', 'C']);
    expect(new Set(receiver.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(3);
    expect(receiver.requests.every((request) => isSigned(request, added.result.secret))).toBe(true);
  } finally {
    await receiver.stop();
  }
});
