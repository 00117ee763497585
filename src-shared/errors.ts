export type ErrorCode =
  | 'bad_input'
  | 'bad_file'
  | 'not_found'
  | 'broken_rule'
  | 'duplicate'
  | 'conflict'
  | 'stale'
  | 'form_closed'
  | 'no_workspace'
  | 'workspace_busy'
  | 'newer_format'
  | 'storage'
  | 'unreachable'
  | 'refused'
  | 'cancelled'
  | 'unauthenticated'
  | 'forbidden'
  | 'too_many'
  | 'too_large'
  | 'wrong_method'
  | 'internal';

/** One thing that is wrong. `field` is a field's key or a place in a file, or null for the whole. */
export interface Problem {
  field: string | null;
  message: string;
}

export interface ErrorBody {
  code: ErrorCode;
  message: string;
  details: Problem[];
  /** For `too_many`: the seconds to wait. */
  retryAfter?: number;
}

/** A failure that a user can act on: the message says what happened, where, and what to do. */
export class FieldstoneError extends Error {
  override name = 'FieldstoneError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: Problem[] = [],
  ) {
    super(message);
  }

  toBody(): ErrorBody {
    return { code: this.code, message: this.message, details: this.details };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or SQLite error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string {
  const code = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : '';
}
