import {
  createHash,
  createPrivateKey,
  createPublicKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
  sign,
  verify,
} from 'node:crypto';
import { bech32 } from '@scure/base';

// How PKCS #8 and SPKI begin for these curves (RFC 8410). The key's 32 bytes follow.
const ED25519_SECRET = Buffer.from('302e020100300506032b657004220420', 'hex');
const ED25519_PUBLIC = Buffer.from('302a300506032b6570032100', 'hex');
const X25519_SECRET = Buffer.from('302e020100300506032b656e04220420', 'hex');

export const newSeed = (): string => randomBytes(32).toString('base64url');

const secretKey = (start: Buffer, bytes: Buffer): KeyObject =>
  createPrivateKey({ key: Buffer.concat([start, bytes]), format: 'der', type: 'pkcs8' });

const publicBytes = (key: KeyObject): Buffer =>
  createPublicKey(key).export({ format: 'der', type: 'spki' }).subarray(-32);

/** An Ed25519 key to sign with, and an X25519 key to open sealed files with, both from one secret seed. */
export class Keys {
  constructor(private readonly seed: string) {}

  private derived(purpose: string): Buffer {
    return Buffer.from(
      hkdfSync('sha256', Buffer.from(this.seed, 'base64url'), '', /* English */ `fieldstone ${purpose}`, 32),
    );
  }

  /** The public half of the signing key. */
  get signer(): string {
    return publicBytes(secretKey(ED25519_SECRET, this.derived('signing'))).toString('base64url');
  }

  /** The public half of the sealing key, as age spells it. */
  get recipient(): string {
    return bech32.encodeFromBytes('age', publicBytes(secretKey(X25519_SECRET, this.derived('sealing'))));
  }

  get identity(): string {
    return bech32.encodeFromBytes('age-secret-key-', this.derived('sealing')).toUpperCase();
  }

  /** `statement` starts with a word that says what is signed, so that no signature can stand for another thing. */
  sign(statement: unknown[]): Buffer {
    return sign(null, Buffer.from(JSON.stringify(statement)), secretKey(ED25519_SECRET, this.derived('signing')));
  }
}

export function isSignedBy(signer: string, statement: unknown[], signature: Uint8Array): boolean {
  const der = Buffer.concat([ED25519_PUBLIC, Buffer.from(signer, 'base64url')]);
  const key = createPublicKey({ key: der, format: 'der', type: 'spki' });
  return verify(null, Buffer.from(JSON.stringify(statement)), key, signature);
}

export const fingerprintOf = (signer: string): string => createHash('sha256').update(signer).digest('hex');
