import { messageOf, systemCodeOf } from '../../src-shared/errors';
import type { Attempt } from '../../src-shared/operations/webhooks';
import { counted } from '../../src-shared/text/wording';
import { signedHeaders } from './signature';

const TIME_LIMIT_MS = 15_000;
/** Receivers commonly refuse a signature whose time is further off than this. */
const TOLERANCE_MINUTES = 5;

const NO_NAME = 'The receiver’s name could not be looked up. Is this device online?';
const NO_ROUTE = 'The receiver’s network cannot be reached. Is this device online?';
const BROKE_OFF = 'The receiver closed the connection.';
const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'The receiver refused the connection.',
  ECONNRESET: BROKE_OFF,
  UND_ERR_SOCKET: BROKE_OFF,
  ENOTFOUND: NO_NAME,
  EAI_AGAIN: NO_NAME,
  ENETUNREACH: NO_ROUTE,
  EHOSTUNREACH: NO_ROUTE,
};

function verdictOn({ ok, status, headers }: Response): string {
  const answer = `The receiver answered ${status}.`;
  if (ok) return answer;
  if (status >= 300 && status < 400) return `${answer} Redirects are not followed: give the final address.`;
  const minutes = Math.round(Math.abs(Date.parse(headers.get('date') ?? '') - Date.now()) / 60_000);
  return minutes > TOLERANCE_MINUTES
    ? `${answer} Its clock and this device’s differ by ${counted(minutes, 'minute')}.`
    : answer;
}

/** One signed try. The reply's body is never read. Null if one of `signals` called it off. */
export async function post(
  { url, secret }: { url: string; secret: string },
  id: string,
  body: string,
  signals: AbortSignal[],
): Promise<(Attempt & { status?: number }) | null> {
  const request = new AbortController();
  const abort = (): void => request.abort();
  const timer = setTimeout(abort, TIME_LIMIT_MS);
  for (const signal of signals) signal.addEventListener('abort', abort);
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'user-agent': 'Fieldstone', ...signedHeaders(secret, id, body) },
      body,
      redirect: 'manual',
      signal: request.signal,
    });
    response.body?.cancel().catch(() => {});
    return { delivered: response.ok, status: response.status, result: verdictOn(response) };
  } catch (error) {
    if (signals.some(({ aborted }) => aborted)) return null;
    if (request.signal.aborted)
      return { delivered: false, result: `The receiver did not answer within ${TIME_LIMIT_MS / 1000} seconds.` };
    const cause = (error instanceof Error && error.cause) || error;
    return {
      delivered: false,
      result: CAUSES[systemCodeOf(cause)] ?? `It could not be sent: ${messageOf(cause).trim().slice(0, 200)}.`,
    };
  } finally {
    clearTimeout(timer);
    for (const signal of signals) signal.removeEventListener('abort', abort);
  }
}
