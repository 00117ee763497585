import { z } from 'zod';
import { fingerprintOf, isSignedBy, type Keys } from './keys';

export const publicKeysSchema = z.object({
  signer: z.string().regex(/^[\w-]{43}$/),
  recipient: z.string().regex(/^age1[a-z\d]{58}$/),
});

const certificateSchema = publicKeysSchema.extend({
  /** It may publish extensions and revoke devices. */
  administers: z.boolean(),
  signature: z.string().regex(/^[\w-]{86}$/),
});

/** A device's proof of belonging: the registry's first device, and then each one that the one before vouches for. */
export const chainSchema = z.tuple([certificateSchema], certificateSchema).refine((chain) => chain.length <= 200);

export type PublicKeys = z.infer<typeof publicKeysSchema>;
export type Certificate = z.infer<typeof certificateSchema>;
export type Chain = z.infer<typeof chainSchema>;

const statementOf = ({ signer, recipient, administers }: Omit<Certificate, 'signature'>): unknown[] => [
  'certificate',
  signer,
  recipient,
  administers,
];

export function certify(sponsor: Keys, { signer, recipient }: PublicKeys, administers: boolean): Certificate {
  const certificate = { signer, recipient, administers };
  return { ...certificate, signature: sponsor.sign(statementOf(certificate)).toString('base64url') };
}

export const deviceIdOf = ({ signer }: PublicKeys): string => fingerprintOf(signer).slice(0, 12);
export const registryOf = ([first]: Chain): string => fingerprintOf(first.signer).slice(0, 32);
export const ownerOf = (chain: Chain): Certificate => chain.at(-1) ?? chain[0];
export const deviceOf = (chain: Chain): string => deviceIdOf(ownerOf(chain));

/** Whether each certificate is signed by the one before it, and gives no more than that one has. */
export function isSound(chain: Chain): boolean {
  return chain.every((certificate, index) => {
    const sponsor = chain[index - 1] ?? certificate;
    return (
      (sponsor.administers || !certificate.administers) &&
      isSignedBy(sponsor.signer, statementOf(certificate), Buffer.from(certificate.signature, 'base64url'))
    );
  });
}

export const approvalSchema = z.object({ chain: chainSchema, signature: z.string() });

/** An administering device's signature, which travels with what it signs. */
export type Approval = z.infer<typeof approvalSchema>;

export function isApproved(registry: string, statement: unknown[], { chain, signature }: Approval): boolean {
  const { administers, signer } = ownerOf(chain);
  return (
    administers &&
    registryOf(chain) === registry &&
    isSound(chain) &&
    isSignedBy(signer, statement, Buffer.from(signature, 'base64url'))
  );
}
