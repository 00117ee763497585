import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { generateX25519Identity, identityToRecipient } from 'age-encryption';
import { expect, it } from 'vitest';
import { seal, unseal } from './seal';

const plain = randomBytes(200_000);

it('opens with its passphrase, however the accents were typed, and with no other', async () => {
  const sealed = await buffer(seal([plain], { passphrase: 'Côte d’Ivoire' }));
  expect(plain.equals(await buffer(unseal([sealed], { passphrase: 'Côte d’Ivoire'.normalize('NFD') })))).toBe(true);
  await expect(buffer(unseal([sealed], { passphrase: 'other' }))).rejects.toMatchObject({ reason: 'wrong_key' });
});

it('notices a changed byte and a missing end', async () => {
  const identities = [await generateX25519Identity()];
  const sealed = await buffer(seal([plain], { recipients: [await identityToRecipient(identities[0])] }));
  const changed = Buffer.from(sealed);
  changed[100_000] ^= 1;
  for (const bad of [changed, sealed.subarray(0, -1), sealed.subarray(0, 40), Buffer.alloc(0)])
    await expect(buffer(unseal([bad], { identities }))).rejects.toMatchObject({ reason: 'damaged' });
});

it('reads little more than its consumer has taken', async () => {
  let read = 0;
  function* endless() {
    for (;;) yield ((read += 1), plain);
  }
  const recipients = [await identityToRecipient(await generateX25519Identity())];
  let taken = 0;
  for await (const _chunk of seal(endless(), { recipients })) if ((taken += 1) === 10) break;
  expect(read).toBeLessThan(10);
});
