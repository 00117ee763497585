import { BlockList, isIP } from 'node:net';
import { hostname } from 'node:os';
import type { FastifyRequest } from 'fastify';
import { quoted } from '../../../src-shared/text/wording';
import { accessDenied } from '../../accounts/roles';

export function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[(.*)\]$/, '$1').toLowerCase();
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return isIP(bare) ? loopback.check(bare, isIP(bare) === 6 ? 'ipv6' : 'ipv4') : bare === 'localhost';
}

function parsed(address: string): URL | undefined {
  try {
    return new URL(address);
  } catch {
    return undefined;
  }
}

export interface Site {
  /** What it listens on. */
  host: string;
  hasTls: boolean;
  /** Further names by which it is reached. */
  names: string[];
  /** The workspace's address, as an administrator has set it. It can be a proxy's. */
  address(): string | null | undefined;
}

/**
 * Any web page can send requests here. So the Host must be ours, against a name that was rebound to this computer,
 * and an Origin must be ours, against other pages. A bare IP address cannot be rebound, and a certificate proves a name.
 */
export function ownSiteOnly({ host, hasTls, names, address }: Site): (request: FastifyRequest) => Promise<void> {
  const ofComputer = isLoopback(host) ? [] : [hostname(), `${hostname()}.local`];
  const known = new Set(['localhost', host, ...ofComputer, ...names].map((name) => name.toLowerCase()));
  return async ({ headers }) => {
    const asked = parsed(`${hasTls ? 'https' : 'http'}://${headers.host ?? ''}`);
    const name = asked?.hostname ?? '';
    const isKnown = hasTls || known.has(name) || isIP(name.replace(/^\[|\]$/g, '')) !== 0;
    if (!isKnown && parsed(address() ?? '')?.hostname !== name) {
      throw accessDenied(
        `This server does not answer to the name ${quoted(name)}. An administrator can make it the workspace's address, or serve with --allow-host.`,
      );
    }
    const { origin } = headers;
    if (origin === undefined || origin === asked?.origin) return;
    // A proxy in front may have taken the TLS off.
    const isProxied =
      (names.includes(name) && origin === `https://${headers.host}`) || origin === parsed(address() ?? '')?.origin;
    if (!isProxied) throw accessDenied('A page of another site may not call this server.');
  };
}

/** A browser sends a cookie whoever asks it to, and says who did only in the Origin, which `ownSiteOnly` has checked. */
export function requireOwnPage({ method, headers }: FastifyRequest): void {
  if (method !== 'GET' && method !== 'HEAD' && headers.origin === undefined)
    throw accessDenied('A cookie allows a write only from a page of this server. A program sends a token instead.');
}
