import { localDate } from '../../src-shared/fields/calendar';
import { INVITATION_ENDING, SYNC_FILE_ENDING, type syncOperations } from '../../src-shared/operations/sync';
import { accessDenied } from '../accounts/roles';
import { Roster } from '../devices/roster';
import { writeWhole } from '../files/write-whole';
import { readProperty, writeProperty } from '../store/properties';
import { answer } from '../sync/answer';
import { countVisibleConflicts, listConflicts, resolveConflict } from '../sync/conflicts/conflict-list';
import { publishExtensions, renameDevice, revokeDevice } from '../sync/device-admin';
import { canJoin, invite } from '../sync/enrolment';
import { packetFile } from '../sync/packet/read-packet';
import { syncStatus } from '../sync/status';
import { exportChanges, importChanges } from '../sync/sync-files';
import { syncWith } from '../sync/sync-with';
import { joinRegistry } from '../workspace/join-registry';
import { syncSummary } from '../workspace/sync-summary';
import type { Handlers } from './handlers';
import { typedPath } from './workspace';

export const syncHandlers: Handlers<typeof syncOperations> = {
  'sync.status': (_input, { workspace }) => syncStatus(workspace),

  'sync.summary': (_input, { workspace }) => syncSummary(workspace),

  'sync.newDevice'(_input, { workspace: { device, database } }) {
    const { name, was } = device.identity;
    const isNews = was !== undefined && readProperty(database, 'notedDevice') !== device.id;
    return isNews ? { name, tag: device.tag } : null;
  },

  'sync.noteNewDevice'(_input, { app, workspace }) {
    writeProperty(workspace.database, 'notedDevice', workspace.device.id);
    app.changed('accounts');
  },

  'sync.conflictCount': (_input, { workspace, origin }) => countVisibleConflicts(workspace, origin),

  'sync.conflicts': (wanted, { workspace, origin }) => listConflicts(workspace, origin, wanted),

  async 'sync.resolve'({ id, version }, { app, workspace, origin }) {
    await resolveConflict(workspace, id, version, origin);
    app.changed('records', 'profiles', 'accounts');
  },

  async 'sync.export'({ device }, { workspace, origin, watch }) {
    const roster = new Roster(workspace);
    const to = device === undefined ? '' : ` to ${roster.get(device).name}`;
    const name = `${roster.nameOf(workspace.device.id)}${to} ${localDate(new Date())}${SYNC_FILE_ENDING}`;
    const { file, path } = workspace.transfers.create(name);
    return { ...(await exportChanges(workspace, path, { device, origin, watch })), file };
  },

  'sync.import': ({ file }, { workspace, origin, watch, script }) =>
    importChanges(workspace, packetFile(workspace.transfers.pathOf(file), file.name), { origin, watch, script }),

  'sync.with'({ address, enrolHub }, { workspace, origin, watch }) {
    if (enrolHub && origin.role !== 'admin') throw accessDenied('Only an administrator may enrol a hub.');
    return syncWith(workspace, address, { origin, watch, enrolHub });
  },

  async 'sync.invite'({ name, passphrase, administers }, { workspace, origin, watch }) {
    const { file, path } = workspace.transfers.create(name + INVITATION_ENDING);
    return { ...(await invite(workspace, path, { name, passphrase, administers, origin, watch })), file };
  },

  'sync.canJoinHere': (_input, { workspace }) => canJoin(workspace),

  async 'sync.join'({ file, passphrase, parent }, { workspace, watch }) {
    const source = packetFile(workspace.transfers.pathOf(file), file.name);
    const joined = await joinRegistry(workspace, () => typedPath(parent), source, { passphrase, watch });
    workspace.transfers.discard(file.id);
    return joined;
  },

  'sync.rename'({ device, name }, { app, workspace, origin }) {
    renameDevice(workspace, device, name, origin);
    app.changed('accounts');
  },

  'sync.revoke'({ device }, { app, workspace, origin }) {
    revokeDevice(workspace, device, origin);
    app.changed('accounts');
  },

  async 'sync.publishExtensions'(_input, { app, workspace, origin }) {
    const files = await publishExtensions(workspace, origin);
    app.changed('extensions');
    return files;
  },

  async 'sync.answer'({ file }, { workspace, origin, watch }) {
    const request = packetFile(workspace.transfers.pathOf(file), 'What was sent');
    const reply = workspace.transfers.create('answer');
    await writeWhole(reply.path, await answer(workspace, request, { origin, watch }));
    return reply.file;
  },
};
