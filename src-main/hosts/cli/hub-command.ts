import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_SERVER } from '../../../src-shared/operations/serving';
import type { Terminal } from './terminal';

interface HubFlags {
  database: string;
  port?: number;
  host: string;
  registry?: string;
  tlsCert?: string;
  tlsKey?: string;
}

function readRegistry(text: string): string {
  if (!/^[\da-f]{32}$/i.test(text))
    throw new InvalidArgumentError('Give the 32 letters and digits that "fieldstone sync status" prints.');
  return text.toLowerCase();
}

async function runHub(terminal: Terminal, flags: HubFlags): Promise<void> {
  const { host, port = DEFAULT_SERVER.port, tlsCert = '', tlsKey = '' } = flags;
  const [{ Hub }, { serveHub }] = await Promise.all([import('../../hub/hub'), import('../http/hub-server')]);
  const report = (message: string): void => terminal.warn(`${new Date().toISOString()} ${message}`);
  const hub = await Hub.open(flags.database, { registry: flags.registry, report });
  try {
    const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
    const { database, registry, isEnrolled, hasPostgis } = await hub.describe();
    const { address, close } = await serveHub(hub, { host, port, tlsCert, tlsKey, report });
    if (registry === null)
      terminal.warn('The first registry that asks can take this hub. Give --registry to keep it for yours.');
    if (!hasPostgis)
      terminal.warn('The views hold shapes as GeoJSON. For geometry, run CREATE EXTENSION postgis, and start again.');
    terminal.result({ address, registry, enrolled: isEnrolled, postgis: hasPostgis }, [
      `The hub is at ${address}`,
      `Its database is ${database}.`,
      isEnrolled
        ? `It belongs to the registry ${registry}.`
        : `To enrol it, run "fieldstone sync with ${address} --enrol-hub" on a device.`,
    ]);
    await stopped;
    await close();
  } finally {
    await hub.close();
  }
}

export function addHubCommand(program: Command, terminal: Terminal): void {
  program
    .command('hub')
    .description(`keep a registry's changes in PostgreSQL, and serve them on port ${DEFAULT_SERVER.port} unless --port`)
    .addOption(
      new Option('--database <url>', 'such as postgres://USER:PASSWORD@HOST/DATABASE')
        .env('FIELDSTONE_DATABASE')
        .makeOptionMandatory(),
    )
    .option('--host <address>', 'the address to listen on', DEFAULT_SERVER.host)
    .option('--registry <id>', 'the only registry that may enrol it', readRegistry)
    .option('--tls-cert <file>', 'the certificate, as PEM')
    .option('--tls-key <file>', 'its private key, as PEM')
    .action((_own: unknown, command: Command) => runHub(terminal, command.optsWithGlobals<HubFlags>()));
}
