import { finished } from 'node:stream/promises';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type ErrorBody, type ErrorCode, FieldstoneError, messageOf } from '../../../src-shared/errors';
import { propertyOf } from '../../../src-shared/json';
import { explainError } from '../../store/storage-error';

export const STATUSES: Record<ErrorCode, number> = {
  bad_input: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  wrong_method: 405,
  duplicate: 409,
  conflict: 409,
  refused: 409,
  cancelled: 409,
  form_closed: 409,
  stale: 412,
  too_large: 413,
  broken_rule: 422,
  bad_file: 422,
  newer_format: 422,
  too_many: 429,
  internal: 500,
  unreachable: 502,
  storage: 503,
  no_workspace: 503,
  workspace_busy: 503,
};

const DRAIN_MS = 2000;

export const tooLarge = (limit: number): FieldstoneError =>
  new FieldstoneError(
    'too_large',
    `The body is too large. The limit here is ${limit < 2 ** 20 ? `${limit >> 10} KB` : `${limit >> 20} MB`}.`,
  );

export async function sendFailure(reply: FastifyReply, error: ErrorBody): Promise<FastifyReply> {
  const { raw } = reply.request;
  // A client that is still sending would see a broken connection, and never the reason.
  if (!raw.complete && !raw.destroyed)
    await finished(raw.resume(), { signal: AbortSignal.timeout(DRAIN_MS) }).catch(() =>
      reply.header('connection', 'close'),
    );
  if (error.retryAfter !== undefined) reply.header('retry-after', error.retryAfter);
  if (error.code === 'unauthenticated') reply.header('www-authenticate', /* English */ 'Bearer');
  return reply.code(STATUSES[error.code]).type('application/json; charset=utf-8').send({ error });
}

/** Whatever a hook, a parser or the router threw, in the shape of every other error. */
export function sendThrown(error: unknown, request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  const status = Number(propertyOf(error, 'statusCode'));
  if (status === 413) return sendFailure(reply, tooLarge(request.routeOptions.bodyLimit).toBody());
  const message = status === 415 ? 'This Content-Type cannot be read. Send application/json.' : messageOf(error);
  const failure = status < 500 ? new FieldstoneError('bad_input', message) : explainError(error);
  return sendFailure(reply, failure.toBody());
}
