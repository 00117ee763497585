import { readFileSync } from 'node:fs';
import { type AddressInfo, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { createSecureContext } from 'node:tls';
import type { FastifyInstance } from 'fastify';
import { FieldstoneError, messageOf, systemCodeOf } from '../../../src-shared/errors';
import type { ServerSettings } from '../../../src-shared/operations/serving';
import { decodeText } from '../../files/decode-text';
import { isLoopback } from './own-site';

function refuse(message: string): never {
  throw new FieldstoneError('refused', message);
}

function readPem(path: string, noun: string): string {
  try {
    return decodeText(readFileSync(path.replace(/^"(.*)"$/, '$1')), path).text.replace(/\r\n?/g, '\n');
  } catch (error) {
    return refuse(`The TLS ${noun} ${path} cannot be read (${systemCodeOf(error) || messageOf(error)}).`);
  }
}

/** The certificate and key, or null for plain HTTP. It refuses settings that would send passwords over a network in the clear. */
export function tlsOf({ host, tlsCert, tlsKey, insecure }: ServerSettings): { cert: string; key: string } | null {
  if (!tlsCert && !tlsKey) {
    if (isLoopback(host) || insecure) return null;
    refuse(
      `Other computers can reach ${host}, so serving there needs TLS. Give a certificate and its key, or allow plain HTTP, in which anyone on the network can read passwords and records.`,
    );
  }
  if (!tlsCert || !tlsKey) refuse('TLS needs both a certificate and its key.');
  const tls = { cert: readPem(tlsCert, 'certificate'), key: readPem(tlsKey, 'key') };
  try {
    createSecureContext(tls);
    return tls;
  } catch (error) {
    return refuse(
      `The TLS certificate ${tlsCert} and the key ${tlsKey} cannot be used. They must be PEM files that belong together, with no passphrase (${messageOf(error)}).`,
    );
  }
}

/** Returns the port that it has. */
export async function listen(server: FastifyInstance, host: string, port: number): Promise<number> {
  try {
    await server.listen({ host, port });
    return (server.server.address() as AddressInfo).port;
  } catch (error) {
    await server.close();
    const code = systemCodeOf(error);
    if (code === 'EADDRINUSE') refuse(`Port ${port} is in use. Choose another.`);
    if (code === 'EACCES') refuse(`The system does not let Fieldstone use port ${port}. Choose one above 1023.`);
    if (/^(EADDRNOTAVAIL|ENOTFOUND|EAI_|EINVAL|EAFNOSUPPORT)/.test(code))
      refuse(`${host} is not an address of this computer.`);
    throw error;
  }
}

type Where = Pick<ServerSettings, 'host' | 'port'>;

/** A name that has two addresses would get two servers. */
export const hostOf = ({ host }: Where): string =>
  host.replace(/^localhost$/i, '127.0.0.1').replace(/^\[(.*)\]$/, '$1');

/** Returns the address that others can be given. */
export async function listenAt(server: FastifyInstance, where: Where, hasTls: boolean): Promise<string> {
  const host = hostOf(where);
  const port = await listen(server, host, where.port);
  const name = host === '0.0.0.0' || host === '::' ? hostname() : isIPv6(host) ? `[${host}]` : host;
  return `${hasTls ? 'https' : 'http'}://${name}:${port}`;
}
