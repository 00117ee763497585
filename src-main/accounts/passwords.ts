import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { passwordProblem } from '../../src-shared/accounts/password-rules';
import { FieldstoneError } from '../../src-shared/errors';

/** One of OWASP's settings for scrypt: that which takes 32 MB. A hash names its own, so they can be raised. */
const COST = { log: 15, r: 8, p: 3 };
const STORED = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([\w-]+)\$([\w-]+)$/;

function derive(password: string, salt: Buffer, { log, r, p }: typeof COST): Promise<Buffer> {
  // The same letters can be typed as different code points on another keyboard.
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, 32, { N: 2 ** log, r, p, maxmem: 2 ** 29 }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

/** Refuses a password that does not meet the rules. */
export async function hashPassword(password: string): Promise<string> {
  const problem = passwordProblem(password);
  if (problem) throw new FieldstoneError('broken_rule', problem, [{ field: 'password', message: problem }]);
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return `$scrypt$ln=${COST.log},r=${COST.r},p=${COST.p}$${salt.toString('base64url')}$${key.toString('base64url')}`;
}

/** With no hash it takes as long, so that the time does not tell whether an account exists. */
export async function isPassword(password: string, stored: string | null | undefined): Promise<boolean> {
  const [, log = COST.log, r = COST.r, p = COST.p, salt = '', key = ''] = STORED.exec(stored ?? '') ?? [];
  const derived = await derive(password, Buffer.from(salt, 'base64url'), {
    log: Number(log),
    r: Number(r),
    p: Number(p),
  });
  const expected = Buffer.from(key, 'base64url');
  return expected.length === derived.length && timingSafeEqual(expected, derived);
}
