import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** An outside system, on loopback. */
export class Receiver {
  readonly requests = [];
  answer = (response, _request) => void response.writeHead(204).end();
  private port = 0;
  private readonly server = createServer(async (request, response) => {
    const body = await text(request);
    const received = { path: request.url, headers: request.headers, body, payload: JSON.parse(body) };
    this.requests.push(received);
    this.answer(response.setHeader('connection', 'close'), received);
  });

  get url() {
    return `http://127.0.0.1:${this.port}/in`;
  }

  get payloads() {
    return this.requests.map(({ payload }) => payload);
  }

  answerWith(status, headers = {}) {
    this.answer = (response) => void response.writeHead(status, headers).end();
  }

  /** After a stop, on the same port. */
  async start() {
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.server.address() as { port: number }).port;
    return this;
  }

  async stop() {
    if (!this.server.listening) return;
    const closed = once(this.server.close(), 'close');
    this.server.closeAllConnections();
    await closed;
  }
}

export function isSigned({ headers, body }, secret) {
  const key = Buffer.from(secret.replace('whsec_', ''), 'base64');
  const signed = [headers['webhook-id'], headers['webhook-timestamp'], body].join('.');
  return headers['webhook-signature'] === `v1,${createHmac('sha256', key).update(signed).digest('base64')}`;
}
