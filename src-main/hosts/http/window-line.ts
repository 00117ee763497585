import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Line } from '../../operations/line';

/** The line of the app in a browser, whose sign-in is a cookie that no script can read. */
export function windowLine(request: FastifyRequest, reply: FastifyReply, { isLocal }: Pick<Line, 'isLocal'>): Line {
  // Cookies are shared among a host's ports, so each app names its own.
  const cookie = `fieldstone-sign-in-${request.socket.localPort}`;
  const settings = { httpOnly: true, sameSite: 'strict', path: '/', secure: request.protocol === 'https' } as const;
  return {
    client: String(Reflect.get(Object(request.query), 'client')),
    kind: 'window',
    isLocal,
    token: request.cookies[cookie],
    onGrant: (grant) =>
      void (grant ? reply.setCookie(cookie, grant.token, settings) : reply.clearCookie(cookie, settings)),
  };
}
