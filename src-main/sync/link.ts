import { setTimeout as pause } from 'node:timers/promises';
import { FieldstoneError, messageOf, systemCodeOf } from '../../src-shared/errors';
import { propertyOf } from '../../src-shared/json';
import type { Chain } from '../devices/certificates';
import { SYNC_FORMAT_VERSION } from './packet/format';
import { type Hello, helloSchema, PACKET_TYPE, ROUTES } from './protocol';

const TICK_MS = 100;
/** A page can take long to cross a poor link, and to merge. */
const PATIENCE_MS = { hello: 20_000, exchange: 30 * 60_000 };

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'Nothing is being served there.',
  ENOTFOUND: 'Its name could not be looked up. Is this device online?',
  EAI_AGAIN: 'Its name could not be looked up. Is this device online?',
  ENETUNREACH: 'Its network cannot be reached. Is this device online?',
  EHOSTUNREACH: 'Its network cannot be reached. Is this device online?',
  ECONNRESET: 'The connection broke.',
  UND_ERR_SOCKET: 'The connection broke.',
};

/** People leave out the scheme, and paste the address of a page. */
export function readAddress(text: string): string {
  const typed = text.trim();
  const whole = /^[a-z][a-z\d+.-]*:\/\//i.test(typed) ? typed : `http://${typed}`;
  const url = /^https?:\/\/[^\s/]/i.test(whole) && URL.canParse(whole) ? new URL(whole) : undefined;
  if (url) return url.origin + url.pathname.replace(/\/+$/, '');
  const message = 'Give an address such as http://192.168.1.20:8420.';
  throw new FieldstoneError('bad_input', message, [{ field: 'address', message }]);
}

/** The way to another laptop's server, or to a hub. */
export class Link {
  constructor(
    readonly address: string,
    /** Called while waiting. It can throw to give up. */
    private readonly onWait: () => void,
  ) {}

  async hello(enrolment?: { chain: Chain }): Promise<Hello> {
    const body = enrolment && Buffer.from(JSON.stringify(enrolment));
    const reply = jsonIn(
      await this.request(body ? ROUTES.enrol : ROUTES.hello, PATIENCE_MS.hello, body, 'application/json'),
    );
    if (Number(propertyOf(reply, 'formatVersion')) > SYNC_FORMAT_VERSION)
      throw new FieldstoneError(
        'newer_format',
        `${this.address} runs a newer Fieldstone. Update this one to sync with it.`,
      );
    const { data } = helloSchema.safeParse(reply);
    if (!data) throw this.notOurs();
    return data;
  }

  exchange(packet: Buffer): Promise<Buffer> {
    return this.request(ROUTES.exchange, PATIENCE_MS.exchange, packet, PACKET_TYPE);
  }

  wait(milliseconds: number): Promise<void> {
    return this.watching(milliseconds + TICK_MS * 10, (signal) => pause(milliseconds, undefined, { signal }));
  }

  private notOurs(): FieldstoneError {
    return new FieldstoneError('refused', `${this.address} is no Fieldstone server or hub. Check the address.`);
  }

  private async watching<T>(patience: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const stop = new AbortController();
    const until = performance.now() + patience;
    const timer = setInterval(() => {
      try {
        this.onWait();
        if (performance.now() > until)
          throw new FieldstoneError('unreachable', `${this.address} did not answer in time.`);
      } catch (error) {
        stop.abort(error);
      }
    }, TICK_MS);
    try {
      return await work(stop.signal);
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      clearInterval(timer);
    }
  }

  private request(route: string, patience: number, body: Buffer | undefined, type: string): Promise<Buffer> {
    return this.watching(patience, async (signal) => {
      const sent = body && { method: 'POST', body: body as Uint8Array<ArrayBuffer>, headers: { 'content-type': type } };
      const [status, reply] = await fetch(this.address + route, { ...sent, redirect: 'manual', signal })
        .then(async (response) => [response.status, Buffer.from(await response.arrayBuffer())] as const)
        .catch((error: unknown) => {
          const cause = (error instanceof Error && error.cause) || error;
          const why = CAUSES[systemCodeOf(cause)] ?? `${messageOf(cause)}.`;
          throw new FieldstoneError('unreachable', `${this.address} cannot be reached. ${why}`);
        });
      if (status === 200) return reply;
      const message = propertyOf(propertyOf(jsonIn(reply), 'error'), 'message');
      const said = `${this.address} answered: ${typeof message === 'string' ? message : `status ${status}.`}`;
      if (status >= 500 || status === 429) throw new FieldstoneError('unreachable', said);
      throw typeof message === 'string' && status !== 404 ? new FieldstoneError('refused', said) : this.notOurs();
    });
  }
}

function jsonIn(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}
