import type { FastifyReply, FastifyRequest } from 'fastify';
import { ACCESS_SECONDS, type Grant, REFRESH_SECONDS } from '../../../accounts/sign-ins';
import type { Line } from '../../../operations/line';
import { cookieName, cookieSettings } from '../window-line';

export interface ApiLine extends Line {
  /** What the operation granted. */
  grant?: Grant;
}

/** A page's script could lose a token to another, so a browser gets its tokens only as cookies. */
export const isBrowser = ({ headers }: FastifyRequest): boolean =>
  headers.origin !== undefined || headers['sec-fetch-site'] !== undefined;

/** A browser names the page that makes a write, and any but our own has been turned away by now. */
const mayUseCookies = ({ method, headers }: FastifyRequest): boolean =>
  method === 'GET' || method === 'HEAD' || headers.origin !== undefined;

export const hasCookies = (request: FastifyRequest): boolean =>
  (['access', 'refresh', 'sign-in'] as const).some((kind) => cookieName(request, kind) in request.cookies);

export function refreshCookieOf(request: FastifyRequest): string | undefined {
  return mayUseCookies(request) ? request.cookies[cookieName(request, 'refresh')] : undefined;
}

function tokenOf(request: FastifyRequest): string | undefined {
  const { cookies, headers } = request;
  if (headers.authorization !== undefined) return /^Bearer +(\S+)$/i.exec(headers.authorization)?.[1];
  // Whoever has signed in to the app can also open the API's addresses in that browser.
  return mayUseCookies(request)
    ? (cookies[cookieName(request, 'access')] ?? cookies[cookieName(request, 'sign-in')])
    : undefined;
}

export function apiLine(request: FastifyRequest, reply: FastifyReply): ApiLine {
  const keep = (kind: 'access' | 'refresh', token: string | undefined, path: string, maxAge: number): void => {
    const [name, settings] = [cookieName(request, kind), { ...cookieSettings(request), path }];
    if (token) reply.setCookie(name, token, { ...settings, maxAge });
    else reply.clearCookie(name, settings);
  };
  const line: ApiLine = {
    client: 'api',
    kind: 'api',
    isLocal: false,
    token: tokenOf(request),
    onGrant(grant) {
      line.grant = grant ?? undefined;
      keep('access', grant?.token, '/api', ACCESS_SECONDS);
      keep('refresh', grant?.refreshToken, '/api/auth', REFRESH_SECONDS);
    },
  };
  return line;
}
