import type { Command } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import type { Watch } from '../../jobs/watch';
import { listConflicts, resolveConflict } from '../../sync/conflicts/conflict-list';
import { publishExtensions, renameDevice, revokeDevice } from '../../sync/device-admin';
import { canJoin, invite, join } from '../../sync/enrolment';
import { packetFile } from '../../sync/packet/read-packet';
import { syncStatus } from '../../sync/status';
import { type Acting, exportChanges, importChanges } from '../../sync/sync-files';
import { syncWith } from '../../sync/sync-with';
import { isWorkspace, Workspace } from '../../workspace/workspace';
import { jobScript } from '../out-folder';
import { interruptible } from './interruptible';
import { readPassphrase } from './passphrase';
import { conflictLines, mergeLines, packLine, statusLines } from './sync-wording';
import type { Terminal } from './terminal';

function addExchanges(sync: Command, terminal: Terminal): void {
  const acting = <T>(workspace: Workspace, work: (acting: Acting) => Promise<T>): Promise<T> =>
    interruptible(terminal.watch(), (watch: Watch) =>
      work({ origin: workspace.origin('sync'), watch, script: jobScript() }),
    );
  const print = (report: object, warnings: string[], lines: string[]): void => {
    for (const warning of warnings) terminal.warn(warning);
    terminal.result(report, lines);
  };

  sync
    .command('invite')
    .description('write an invitation, with which a new device joins')
    .argument('<file>')
    .requiredOption('--device <name>', "the new device's name")
    .option('--admin', 'it may also publish extensions and revoke devices')
    .action((file: string, { device: name, admin: administers }: { device: string; admin?: boolean }) =>
      terminal.withWorkspace(async (workspace) => {
        const passphrase = await readPassphrase({ isNew: true });
        const report = await acting(workspace, (each) =>
          invite(workspace, file, { ...each, name, passphrase, administers }),
        );
        print({ file, device: name, ...report }, report.warnings, [
          `Wrote the invitation ${file} for ${name}, with ${packLine(report)}.`,
        ]);
      }),
    );
  sync
    .command('join')
    .description('create a workspace from an invitation')
    .argument('<file>')
    .action(async (file: string) => {
      const { folder } = terminal;
      const source = packetFile(file);
      let workspace = isWorkspace(folder) ? Workspace.open(folder) : undefined;
      try {
        if (workspace && !canJoin(workspace))
          throw new FieldstoneError(
            'refused',
            `${folder} holds a workspace that is in use. Name a new folder with --workspace.`,
          );
        const passphrase = await readPassphrase();
        const open = (): Workspace => (workspace ??= Workspace.create(folder));
        const report = await interruptible(terminal.watch(), (watch) => join(open, source, { passphrase, watch }));
        const joined = `${folder} is now the device ${report.name}, whose codes have the tag ${report.tag}.`;
        print({ workspace: folder, ...report }, report.warnings, [joined, ...mergeLines(report)]);
      } finally {
        await workspace?.close();
      }
    });
  sync
    .command('export')
    .description('write a sync file')
    .argument('<file>')
    .option('--device <name>', 'only what this device is not known to have (default: everything)')
    .action((file: string, { device }: { device?: string }) =>
      terminal.withWorkspace(async (workspace) => {
        const report = await acting(workspace, (each) => exportChanges(workspace, file, { ...each, device }));
        print({ file, ...report }, report.warnings, [`Wrote ${file}, with ${packLine(report)}.`]);
      }),
    );
  sync
    .command('import')
    .description('merge a sync file')
    .argument('<file>')
    .action((file: string) =>
      terminal.withWorkspace(async (workspace) => {
        const report = await acting(workspace, (each) => importChanges(workspace, packetFile(file), each));
        print(report, report.warnings, mergeLines(report));
      }),
    );
  sync
    .command('with')
    .description("exchange changes with another laptop's server, or with a hub")
    .argument('<url>')
    .option('--enrol-hub', "make a new hub this registry's (one on this computer needs no flag)")
    .action((url: string, options: { enrolHub?: boolean }) =>
      terminal.withWorkspace(async (workspace) => {
        const enrolHub = options.enrolHub ?? /^(\w+:\/\/)?(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(\/|$)/i.test(url);
        const { sent, received } = await acting(workspace, (each) => syncWith(workspace, url, { ...each, enrolHub }));
        const lines = [`Sent ${packLine(sent)}.`, ...mergeLines(received)];
        print({ sent, received }, [...sent.warnings, ...received.warnings], lines);
      }),
    );
}

function addConflicts(sync: Command, terminal: Terminal): void {
  sync
    .command('conflicts')
    .description('list the open conflicts, each with every competing value')
    .action(() =>
      terminal.withWorkspace((workspace) => {
        const conflicts = listConflicts(workspace, {});
        terminal.result(conflicts, conflictLines(conflicts, workspace.settings.current));
      }),
    );
  sync
    .command('resolve')
    .description('let one value of a conflict stand')
    .argument('<conflict>', 'its id')
    .argument('<value>', "the value's number in the list, or its version")
    .action((id: string, which: string) =>
      terminal.withWorkspace(async (workspace) => {
        const conflict = listConflicts(workspace, {}).find((each) => each.id === id);
        const chosen = conflict?.values.find(({ version }, index) => [version, String(index + 1)].includes(which));
        if (conflict && !chosen)
          throw new FieldstoneError('bad_input', `Give a number from 1 to ${conflict.values.length}.`);
        await resolveConflict(workspace, id, chosen?.version ?? which, workspace.origin('sync'));
        terminal.result({ id, ...chosen }, [`${conflict?.title}, ${conflict?.label}: ${chosen?.text || 'empty'}`]);
      }),
    );
}

function addDevices(sync: Command, terminal: Terminal): void {
  sync
    .command('status')
    .description('list the devices, what each lacks, and when it was last seen')
    .action(() =>
      terminal.withWorkspace((workspace) => {
        const status = syncStatus(workspace);
        terminal.result(status, statusLines(status, workspace.settings.current));
      }),
    );
  sync
    .command('rename')
    .description('give a device another name')
    .argument('<device>', 'its name, tag or id')
    .argument('<name>')
    .action((which: string, name: string) =>
      terminal.withWorkspace((workspace) => {
        if (name.trim() === '') throw new FieldstoneError('bad_input', 'Give the device a name.');
        const was = renameDevice(workspace, which, name.trim(), workspace.origin('sync'));
        terminal.result({ was, name: name.trim() }, [`${was} is now called ${name.trim()}.`]);
      }),
    );
  sync
    .command('revoke')
    .description('stop exchanging with a device, for good')
    .argument('<device>', 'its name, tag or id')
    .action((which: string) =>
      terminal.withWorkspace((workspace) => {
        const revoked = revokeDevice(workspace, which, workspace.origin('sync'));
        terminal.result({ revoked }, [`Revoked ${revoked}. The other devices hear of it when they next sync.`]);
      }),
    );
  sync
    .command('publish')
    .description("publish this device's extensions, which every device then runs")
    .action(() =>
      terminal.withWorkspace(async (workspace) => {
        const files = await publishExtensions(workspace, workspace.origin('sync'));
        terminal.result({ files }, [
          files.length > 0 ? `Published: ${files.join(', ')}.` : 'These extensions are published already.',
        ]);
      }),
    );
}

export function addSyncCommands(program: Command, terminal: Terminal): void {
  const sync = program.command('sync').description('exchange changes with the other devices of a registry');
  addExchanges(sync, terminal);
  addConflicts(sync, terminal);
  addDevices(sync, terminal);
}
