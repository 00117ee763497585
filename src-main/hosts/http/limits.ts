import { ATTACHMENT_LIMIT } from '../../../src-shared/fields/attachments';

/** In bytes. */
export const BODY_LIMITS = {
  /** For what needs no sign-in. */
  open: 64 * 2 ** 10,
  json: 4 * 2 ** 20,
  file: ATTACHMENT_LIMIT,
};

/** Requests a minute. */
export const RATE_LIMITS = {
  /** For each user or API token. */
  caller: 300_000,
  /** For each address, of those that come with no valid sign-in. */
  stranger: 600,
};
