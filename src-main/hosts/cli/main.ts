import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { description, version } from '../../../package.json';
import { noteDamage } from '../../backups/damage';
import { DamagedDatabase, explainError } from '../../store/storage-error';
import { initWorkspace } from '../../workspace/init';
import { addAccountCommands } from './account-commands';
import { addBackupCommands } from './backup-commands';
import { addCheckCommands } from './check-commands';
import { addDocumentCommands } from './document-commands';
import { addExportCommands } from './export-commands';
import { addExtensionCommands } from './extension-commands';
import { addHubCommand } from './hub-command';
import { addImportCommands } from './import-commands';
import { addKeyCommands } from './key-commands';
import { openApp, type OpenOptions } from './open-app';
import { addProfileCommands } from './profile-commands';
import { restoreOffer } from './restore-command';
import { addServeCommand } from './serve-command';
import { addSyncCommands } from './sync-commands';
import { Terminal } from './terminal';
import { addUnitCommands } from './unit-commands';
import { addWebhookCommands } from './webhook-commands';

const FAILURE = 1;
const WRONG_USAGE = 2;

function readPort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

async function main(): Promise<void> {
  const program = new Command('fieldstone')
    .description(`${description}. With no command, it opens the app.`)
    .version(version)
    .exitOverride()
    .helpCommand(true)
    .showHelpAfterError('Run "fieldstone --help" for the commands.')
    // Wrong usage is repeated in the error, and may hold the password of a database.
    .configureOutput({ outputError: (text, write) => write(text.replace(/(postgres(?:ql)?:\/\/).*/g, '$1…')) })
    .configureHelp({ showGlobalOptions: true })
    .option('--workspace <dir>', "the workspace (default: FIELDSTONE_WORKSPACE, else the user's data folder)")
    .option('--extensions <dir>', "another extensions folder than the workspace's own")
    .option('--json', 'print one JSON value')
    .option('--browser', 'open the app in a browser, not in a window')
    .option('--port <number>', 'the port of the browser app, serve or hub (0 takes any free one)', readPort)
    .option('--no-open', 'print the address, and do not start a browser');
  const terminal = new Terminal(program);

  program.action((options: OpenOptions) => {
    if (program.args.length > 0) program.error(`error: unknown command '${program.args[0]}'`);
    return openApp(terminal, options);
  });
  program
    .command('init')
    .description('create a workspace')
    .option('--samples', 'with sample profiles, invented records and example extensions')
    .action(async ({ samples = false }: { samples?: boolean }) => {
      await initWorkspace(terminal.folder, { samples });
      terminal.result({ workspace: terminal.folder }, [`Created a workspace in ${terminal.folder}`]);
    });
  addProfileCommands(program, terminal);
  addImportCommands(program, terminal);
  addExportCommands(program, terminal);
  addCheckCommands(program, terminal);
  addDocumentCommands(program, terminal);
  addExtensionCommands(program, terminal);
  addServeCommand(program, terminal);
  addAccountCommands(program, terminal);
  addWebhookCommands(program, terminal);
  addUnitCommands(program, terminal);
  addKeyCommands(program, terminal);
  addSyncCommands(program, terminal);
  addHubCommand(program, terminal);
  addBackupCommands(program, terminal);
  // Set last, so that the commands do not inherit it. The action above names the stray word.
  program.allowExcessArguments();

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
      return;
    }
    const failure = explainError(error);
    const details = failure.details.map(({ field, message }) => `  ${field ? `${field}: ` : ''}${message}`);
    terminal.warn([failure.message, ...details].join('\n'));
    if (failure instanceof DamagedDatabase) {
      noteDamage(terminal.folder, failure.found);
      terminal.warn(restoreOffer(terminal.folder));
    }
    if (terminal.json) terminal.result({ error: failure.toBody() }, []);
    process.exitCode = FAILURE;
  }
}

void main();
