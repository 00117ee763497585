import { FieldstoneError } from '../../../src-shared/errors';

async function ask(message: string): Promise<string> {
  const { default: password } = await import('@inquirer/password');
  try {
    return await password({ message, mask: true }, { output: process.stderr });
  } catch {
    throw new FieldstoneError('cancelled', 'It was cancelled, and nothing was changed.');
  }
}

/** From `FIELDSTONE_PASSPHRASE`, or else from the terminal, where a new one is asked for twice. */
export async function readPassphrase({ isNew = false } = {}): Promise<string> {
  const given = process.env.FIELDSTONE_PASSPHRASE;
  if (given) return given;
  if (!process.stdin.isTTY)
    throw new FieldstoneError(
      'bad_input',
      'A passphrase is needed. Set FIELDSTONE_PASSPHRASE, or run this in a terminal.',
    );
  const passphrase = await ask(isNew ? 'Choose a passphrase:' : 'Passphrase:');
  if (passphrase === '') throw new FieldstoneError('bad_input', 'The passphrase is empty, so nothing was changed.');
  if (isNew && (await ask('Once more:')) !== passphrase)
    throw new FieldstoneError('bad_input', 'The two passphrases differ, so nothing was changed.');
  return passphrase;
}
