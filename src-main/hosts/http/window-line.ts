import type { CookieSerializeOptions } from '@fastify/cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Line } from '../../operations/line';

/** Cookies are shared among a host's ports, so each app names its own. */
export const cookieName = (request: FastifyRequest, kind: 'sign-in' | 'access' | 'refresh'): string =>
  `fieldstone-${kind}-${request.socket.localPort}`;

export function cookieSettings({ protocol, headers }: FastifyRequest): CookieSerializeOptions {
  // Behind a proxy, only the page knows that it has TLS.
  const secure = protocol === 'https' || headers.origin?.startsWith('https:');
  return { httpOnly: true, sameSite: 'strict', path: '/', secure };
}

/** The line of the app in a browser, whose sign-in is a cookie that no script can read. */
export function windowLine(request: FastifyRequest, reply: FastifyReply, { isLocal }: Pick<Line, 'isLocal'>): Line {
  const [cookie, settings] = [cookieName(request, 'sign-in'), cookieSettings(request)];
  return {
    client: String(Reflect.get(Object(request.query), 'client')),
    kind: 'window',
    isLocal,
    token: request.cookies[cookie],
    onGrant: (grant) =>
      void (grant ? reply.setCookie(cookie, grant.token, settings) : reply.clearCookie(cookie, settings)),
  };
}
