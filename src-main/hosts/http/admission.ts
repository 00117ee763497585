import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function refuse(reply: FastifyReply, status: number, message: string): FastifyReply {
  if (reply.request.url.startsWith('/app/'))
    return reply.code(status).send({ error: { code: 'refused', message, details: [] } });
  return reply.code(status).type('text/plain; charset=utf-8').send(message);
}

/**
 * Any web page can send requests to a loopback port. So the Host must be ours (against DNS rebinding), the
 * Origin must be ours (against other pages), and the caller must hold the secret (against other users).
 */
export function admission(secret: string): (request: FastifyRequest, reply: FastifyReply) => Promise<unknown> {
  const isSecret = (text: unknown): boolean =>
    typeof text === 'string' && timingSafeEqual(digest(text), digest(secret));
  return async (request, reply) => {
    const port = request.socket.localPort;
    const { host, origin } = request.headers;
    if (host !== `127.0.0.1:${port}` && host !== `localhost:${port}`)
      return refuse(reply, 403, 'This is not the address of the app.');
    const mustNameOrigin = request.method !== 'GET' && request.method !== 'HEAD';
    if (origin === undefined ? mustNameOrigin : origin !== `http://${host}`) {
      return refuse(reply, 403, 'Only the app itself may call the app.');
    }
    // Cookies are shared among a host's ports, so each app names its own.
    const cookie = `fieldstone-${port}`;
    if (isSecret(Reflect.get(Object(request.query), 'key'))) {
      reply.setCookie(cookie, secret, { httpOnly: true, sameSite: 'strict', path: '/' });
    } else if (!isSecret(request.cookies[cookie])) {
      return refuse(reply, 401, 'Open the whole address that Fieldstone printed when it started.');
    }
    return undefined;
  };
}
