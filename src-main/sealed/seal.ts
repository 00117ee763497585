import { webcrypto } from 'node:crypto';
import type * as Age from 'age-encryption';
import { FieldstoneError, messageOf, systemCodeOf } from '../../src-shared/errors';

/** Who can open what is sealed: whoever knows a passphrase, or holds the secret of one of some public keys. */
export type Lock = { passphrase: string } | { recipients: string[] };
export type Key = { passphrase: string } | { identities: string[] };

type Bytes = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** OWASP's setting for scrypt. It takes 128 MB, and holds its thread for about half a second. */
const SCRYPT_LOG = 17;

/** Why something could not be opened. */
export class Unopened extends Error {
  constructor(readonly reason: 'wrong_key' | 'damaged') {
    super(reason);
  }
}

function loadAge(): Promise<typeof Age> {
  // Node 18 has it only as a module.
  if (!('crypto' in globalThis)) Object.assign(globalThis, { crypto: webcrypto });
  return import('age-encryption');
}

/** Node's own `toWeb` reads far ahead of its consumer. */
function streamOf(bytes: Bytes): ReadableStream<Uint8Array> {
  const source = (async function* () {
    yield* bytes;
  })();
  return new ReadableStream({
    async pull(controller) {
      const next = await source.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: async () => void (await source.return()),
  });
}

async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

// The same letters can be typed as different code points on another keyboard.
const normal = (passphrase: string): string => passphrase.normalize('NFKC');

/** Encrypts and authenticates in the age format (age-encryption.org/v1), a piece at a time. */
export async function* seal(plain: Bytes, lock: Lock): AsyncGenerator<Uint8Array> {
  const encrypter = new (await loadAge()).Encrypter();
  if ('passphrase' in lock) {
    encrypter.setPassphrase(normal(lock.passphrase));
    encrypter.setScryptWorkFactor(SCRYPT_LOG);
  } else for (const recipient of lock.recipients) encrypter.addRecipient(recipient);
  yield* chunksOf(await encrypter.encrypt(streamOf(plain)));
}

/** Every piece that it gives is authentic, but only its end shows that none is missing. It throws `Unopened`. */
export async function* unseal(sealed: Bytes, key: Key): AsyncGenerator<Uint8Array> {
  const decrypter = new (await loadAge()).Decrypter();
  if ('passphrase' in key) decrypter.addPassphrase(normal(key.passphrase));
  else for (const identity of key.identities) decrypter.addIdentity(identity);
  try {
    yield* chunksOf(await decrypter.decrypt(streamOf(sealed)));
  } catch (error) {
    if (error instanceof FieldstoneError || /^E[A-Z]+$/.test(systemCodeOf(error))) throw error;
    throw new Unopened(messageOf(error).startsWith('no identity matched') ? 'wrong_key' : 'damaged');
  }
}
