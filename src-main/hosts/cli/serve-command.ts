import { type Command, InvalidArgumentError } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import { DEFAULT_SERVER } from '../../../src-shared/operations/serving';
import { DamagedDatabase } from '../../store/storage-error';
import { Application } from '../../workspace/application';
import { ensureWorkspace } from '../../workspace/init';
import { isWorkspace } from '../../workspace/workspace';
import { RATE_LIMITS } from '../http/limits';
import { isLoopback } from '../http/own-site';
import { builtPath, jobScript } from '../out-folder';
import type { Terminal } from './terminal';

interface ServeOptions {
  port?: number;
  host: string;
  tlsCert?: string;
  tlsKey?: string;
  insecure?: boolean;
  allowHost?: string[];
  rateLimit: number;
}

function readRate(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Give a whole number, from 1.');
  return Number(text);
}

async function serve(terminal: Terminal, options: ServeOptions): Promise<void> {
  const { folder, extensionsFolder, user } = terminal;
  const {
    host,
    port = DEFAULT_SERVER.port,
    tlsCert = '',
    tlsKey = '',
    insecure = false,
    allowHost,
    rateLimit,
  } = options;
  const isPlain = !tlsCert && !tlsKey;
  if (isPlain && !insecure && !isLoopback(host)) {
    throw new FieldstoneError(
      'refused',
      `Other computers can reach ${host || 'every address'}, so serving there needs TLS. Give --tls-cert and --tls-key, or --insecure to let anyone on the network read passwords and records.`,
    );
  }
  const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  if (!isWorkspace(folder)) terminal.warn(`There is no workspace in ${folder}, so an empty one is created.`);
  await ensureWorkspace(folder, user);
  // No window of this app is on this computer, so none may ask for its desktop.
  const desktop = { showFolder: async (): Promise<void> => {} };
  const app = new Application({ folder, extensionsFolder, user, desktop, jobScript: jobScript() });
  try {
    if (app.damage !== null) throw new DamagedDatabase(app.damage);
    const { serveWorkspace } = await import('../http/shared-server');
    await app.workspace.extensions.ready();
    const settings = { host, port, tlsCert, tlsKey, insecure, allowHost, rateLimit };
    const server = await serveWorkspace(app, { ...settings, pageFolder: builtPath('renderer') });
    const { address } = server;
    app.announce(address);
    if (isPlain && !isLoopback(host))
      terminal.warn('There is no TLS: anyone on the network can read passwords, tokens and records.');
    if (!app.workspace.accounts.security) {
      const who = isLoopback(host) ? 'any user of this computer' : 'anyone who can reach this address';
      terminal.warn(`This workspace has no administrator yet. Until someone registers, ${who} can become one.`);
    }
    const docs = `${address}/api/docs`;
    terminal.result({ address, docs }, [`Fieldstone is at ${address}`, `Its REST API is described at ${docs}`]);
    await stopped;
    await server.close();
  } finally {
    await app.close();
  }
}

export function addServeCommand(program: Command, terminal: Terminal): void {
  program
    .command('serve')
    .description(`serve the app and the REST API, on port ${DEFAULT_SERVER.port} unless --port`)
    .option('--host <address>', 'the address to listen on', DEFAULT_SERVER.host)
    .option('--tls-cert <file>', 'the certificate, as PEM')
    .option('--tls-key <file>', 'its private key, as PEM')
    .option('--insecure', 'allow plain HTTP off loopback')
    .option('--allow-host <names...>', 'further names by which it is reached over plain HTTP')
    .option('--rate-limit <number>', 'requests a minute, for each user or token', readRate, RATE_LIMITS.caller)
    .action((_own: unknown, command: Command) => serve(terminal, command.optsWithGlobals<ServeOptions>()));
}
