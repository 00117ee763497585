import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { deflateRawSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { FieldstoneError } from '../../src-shared/errors';
import { verifyWorkspace } from '../backups/verify';
import { stateOf } from '../bundles/testing/sharing';
import { designerOf, fieldTarget, retire } from '../design/testing/designer';
import { listTemplates, saveTemplate } from '../documents/templates';
import { templateOf, text } from '../documents/testing/printing';
import { Keys } from '../devices/keys';
import { UNWATCHED } from '../jobs/watch';
import { seal } from '../sealed/seal';
import { expectClear, mutatedJson, mutatedText, runs, withinLimits } from '../testing/mutations';
import { entityOf, extension, field, lookup, ORIGIN } from '../testing/registry';
import { publishExtensions } from './device-admin';
import { fileLock } from './outgoing';
import { encodeChanges } from './packet/change-frames';
import { FRAMES, packetStatement } from './packet/format';
import { packetBytes, SignedPacket } from './packet/read-packet';
import { syncStatus } from './status';
import { importChanges } from './sync-files';
import { ACTING, fleet } from './testing/fleet';

const FIELDS = [
  field('name', 'text', { unique: true }),
  field('kind', 'choice', { lookup: 'kinds' }),
  field('number', 'code', { parts: [{ kind: 'serial' }] }),
  field('next', 'link', { entity: 'Thing' }),
  field('scan', 'file'),
  field('place', 'geometry', { shape: 'point', srid: 4326 }),
  field('parts', 'children', { entity: 'Part' }),
];
const PROFILE = {
  fields: FIELDS,
  entities: [entityOf('Part', [field('size', 'integer')])],
  lookups: [lookup('kinds', 'A', 'B')],
};

/** A file with each kind of change, for a laptop that has edited one of its records meanwhile. */
async function sample() {
  const [sender, reader] = await fleet(PROFILE);
  const { workspace } = sender;
  const { id } = await sender.submit({ name: 'One', parts: [{ size: 1 }] });
  await reader.take(await sender.file());
  await sender.take(await reader.file());
  await reader.edit(id, { name: 'Mine' });

  await sender.edit(id, { name: 'Theirs', kind: 'B', parts: [{ size: 2 }] });
  const scan = [{ hash: await workspace.files.add(Buffer.from('deed')), name: 'deed.txt', size: 4 }];
  const two = await sender.submit({ name: 'Two', next: id, scan, place: 'POINT (36.8 -1.3)' });
  await sender.delete([(await sender.submit({ name: 'Three', next: two.id })).id]);
  const designer = designerOf(sender);
  await designer.publish(retire(fieldTarget('kind')));
  await designer.run('purge', { target: fieldTarget('kind') });
  saveTemplate(workspace, workspace.profiles.get('Test'), templateOf([text({ value: 'name' })]), ORIGIN);
  workspace.users.ensure('Another');
  workspace.accounts.tickets.issue('recovery', { user: workspace.users.all()[0].id });
  workspace.roles.set('viewer', workspace.roles.rightsOf('officer'));
  sender.writeFile('rules.ts', extension(''));
  await publishExtensions(workspace, ORIGIN);
  return { sender: workspace, reader, bytes: readFileSync(await sender.file('Second')) };
}

/** The head, and each change on its own with its data read, so that a mutation can reach any value in them. */
async function contentsOf(bytes, { device }) {
  const packet = await SignedPacket.check(packetBytes(bytes, 'sample'));
  const { head, items } = await packet.open({ identities: [new Keys(device.identity.registrySeed).identity] }, null);
  const contents = { head, attachments: [], changes: [] };
  for await (const { attachment, changes = [] } of items) {
    if (attachment) contents.attachments.push(attachment);
    for (const change of changes) {
      const [told, data] = encodeChanges([change])
        .toString()
        .split('\n')
        .map((line) => JSON.parse(line));
      contents.changes.push({ told, data });
    }
  }
  return contents;
}

function frame(type, content) {
  const packed = deflateRawSync(content ?? '');
  const start = Buffer.alloc(5, type);
  start.writeUInt32BE(packed.length, 1);
  return Buffer.concat([start, packed]);
}

const framesOf = ({ head, attachments, changes }) =>
  Buffer.concat([
    frame(FRAMES.head, JSON.stringify(head)),
    ...attachments.map((attachment) => frame(FRAMES.attachment, attachment)),
    ...changes.map(({ told, data }) => frame(FRAMES.changes, `${JSON.stringify(told)}\n${JSON.stringify(data)}`)),
  ]);

/** As a device of the registry would write them, if it had a fault. */
async function signed(frames, sound, sender) {
  const envelope = sound.subarray(0, sound.indexOf('\n') + 1);
  const body = Buffer.concat([envelope, await buffer(seal([frames], fileLock(sender)))]);
  return Buffer.concat([
    body,
    sender.device.keys.sign(packetStatement(createHash('sha256').update(body).digest('hex'))),
  ]);
}

/** Whether it was refused, which must change nothing. */
async function isRefused({ workspace }, bytes) {
  const before = stateOf(workspace);
  const error = await withinLimits(() =>
    importChanges(workspace, packetBytes(bytes, 'stick.fssync'), ACTING).then(
      () => null,
      (refusal) => refusal,
    ),
  );
  if (!error) return false;
  expectClear(error, FieldstoneError);
  expect(stateOf(workspace)).toEqual(before);
  return true;
}

async function expectUsable(laptop) {
  const { workspace } = laptop;
  const { problems } = await verifyWorkspace(workspace, UNWATCHED);
  expect(problems.filter(({ kind }) => kind !== 'attachment')).toEqual([]);
  for (const profile of workspace.profiles.all()) listTemplates(workspace, profile);
  for (const model of workspace.profiles.allModels())
    for (const { id } of workspace.list.page(model, {}, 0, 50)) workspace.history().of(model, id);
  workspace.roles.rightsOf('viewer');
  laptop.conflicts();
  syncStatus(workspace);
  await laptop.file();
}

const mutatedBytes = (bytes, words) =>
  mutatedText([bytes.toString('latin1')], /[^]{1,4}/g, words).map((mutated) => Buffer.from(mutated, 'latin1'));

it('refuses a sync file with mutated bytes, and changes nothing', async () => {
  const { reader, bytes } = await sample();
  await fc.assert(
    fc.asyncProperty(mutatedBytes(bytes, ['\n', '"formatVersion":2,']), async (mutated) => {
      fc.pre(!mutated.equals(bytes));
      expect(await isRefused(reader, mutated)).toBe(true);
    }),
    runs(40),
  );
  expect(await isRefused(reader, bytes)).toBe(false);
});

it('refuses a signed profile, template, role, user or code that it could not use, and keeps no attachment', async () => {
  const { sender, reader, bytes } = await sample();
  const contents = await contentsOf(bytes, sender);
  const faults = {
    profile: (data) => (data.entities[0].fields[0].type = 'hologram'),
    '@template': (data) => (data.template.body = 'text'),
    '@role': (data) => (data.rights.records = ['fly']),
    '@user': (data) => (data.role = 'king'),
    '@ticket': (data) => (data.row.code = null),
  };
  for (const [kind, spoil] of Object.entries(faults)) {
    const changes = structuredClone(contents.changes);
    spoil(changes.find(({ told: [{ action, each }] }) => (each[0].record ?? action).startsWith(kind)).data);
    expect(await isRefused(reader, await signed(framesOf({ ...contents, changes }), bytes, sender)), kind).toBe(true);
  }
  expect(await isRefused(reader, await signed(framesOf(contents), bytes, sender))).toBe(false);
});

it('merges mutated frames under a sound signature and carries on, or refuses them and changes nothing', async () => {
  const { sender, reader, bytes } = await sample();
  const contents = await contentsOf(bytes, sender);
  const { head, changes } = contents;
  const frames = fc.oneof(
    mutatedBytes(framesOf(contents), ['\xff\xff\xff\xff', 'C\0\0\0\0']),
    mutatedJson(head).map((mutated) => framesOf({ ...contents, head: mutated })),
    ...changes.map((change, index) =>
      mutatedJson(change).map((mutated) => framesOf({ ...contents, changes: changes.with(index, mutated) })),
    ),
  );
  const outcomes = new Set();
  let target = await reader.copy();
  await fc.assert(
    fc.asyncProperty(frames, async (mutated) => {
      const refused = await isRefused(target, await signed(mutated, bytes, sender));
      outcomes.add(refused ? 'error' : 'result');
      if (refused) return;
      await expectUsable(target);
      await target.workspace.close();
      target = await reader.copy();
    }),
    runs(40),
  );
  expect([...outcomes].toSorted()).toEqual(['error', 'result']);
});
