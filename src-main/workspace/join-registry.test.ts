import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { UNWATCHED } from '../jobs/watch';
import { syncHandlers } from '../operations/sync';
import { invite } from '../sync/enrolment';
import { packetFile } from '../sync/packet/read-packet';
import { ACTING, fleet } from '../sync/testing/fleet';
import { field, temporaryFolder, TestRegistry } from '../testing/registry';
import { joinRegistry } from './join-registry';
import { isWorkspace, Workspace } from './workspace';

const THINGS = { fields: [field('name')] };
const passphrase = 'sample words for a test';

it('a workspace that is in use joins in a new folder, of which Cancel leaves nothing', async () => {
  const [first] = await fleet(THINGS, []);
  await first.submit({ name: 'Amina' });
  const [parent, path] = [temporaryFolder(), join(temporaryFolder(), 'second.fsinvite')];
  await invite(first.workspace, path, { ...ACTING, name: 'Second', passphrase });
  mkdirSync(join(parent, 'Registry'));
  const used = new TestRegistry(THINGS);
  const folder = join(parent, 'Registry 2');
  const joinWith = (watch) => joinRegistry(used.workspace, () => parent, packetFile(path), { passphrase, watch });

  const cancelOnceMade = () => {
    if (isWorkspace(folder)) throw new Error('Cancelled');
  };
  await expect(joinWith(cancelOnceMade)).rejects.toThrow('Cancelled');
  expect(readdirSync(parent)).toEqual(['Registry']);

  expect(await joinWith(UNWATCHED)).toMatchObject({ name: 'Second', created: 1, newFolder: folder });
  const joined = Workspace.open(folder);
  expect([joined.device.registry, used.list()]).toEqual([first.workspace.device.registry, []]);
  await joined.close();
});

it('a copy tells of its new name until that is noted, and a copy of it does so again', async () => {
  const call = (name, { workspace }) => syncHandlers[name]({}, { workspace, app: { changed() {} } });
  const [first] = await fleet(THINGS, []);
  const copy = await first.copy();
  const { tag } = copy.workspace.device;
  expect([call('sync.newDevice', first), call('sync.newDevice', copy)]).toEqual([
    null,
    { name: `First (copy ${tag})`, tag },
  ]);
  call('sync.noteNewDevice', copy);
  expect(call('sync.newDevice', copy)).toBeNull();
  expect(call('sync.newDevice', await copy.copy())).not.toBeNull();
});
