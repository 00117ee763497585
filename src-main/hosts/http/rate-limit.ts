import type { FastifyReply, FastifyRequest } from 'fastify';
import { counted } from '../../../src-shared/text/wording';
import type { Caller } from '../../accounts/accounts';
import { sendFailure } from './failure';
import { RATE_LIMITS } from './limits';

const WINDOW_MS = 60_000;

/** Counts requests by the minute. All counts start again together, so that they cannot pile up. */
export class RateLimit {
  private readonly counts = new Map<string, number>();
  private since = performance.now();

  constructor(readonly perCaller = RATE_LIMITS.caller) {}

  /** Returns false once it has refused the request. */
  async admits(request: FastifyRequest, reply: FastifyReply, caller: Caller | undefined): Promise<boolean> {
    const now = performance.now();
    if (now - this.since >= WINDOW_MS) {
      this.counts.clear();
      this.since = now;
    }
    const [key, limit] = caller ? [caller.id, this.perCaller] : [request.ip, RATE_LIMITS.stranger];
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    const retryAfter = Math.ceil((this.since + WINDOW_MS - now) / 1000);
    reply.headers({
      'ratelimit-limit': limit,
      'ratelimit-remaining': Math.max(0, limit - count),
      'ratelimit-reset': retryAfter,
    });
    if (count <= limit) return true;
    const message = `The limit is ${counted(limit, 'request')} a minute. Try again in ${counted(retryAfter, 'second')}.`;
    await sendFailure(reply, { code: 'too_many', message, details: [], retryAfter });
    return false;
  }
}
