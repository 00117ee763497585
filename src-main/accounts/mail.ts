import { FieldstoneError, messageOf } from '../../src-shared/errors';
import type { Smtp } from '../../src-shared/operations/accounts';

const PATIENCE_MS = 10_000;

export async function sendMail(
  { host, port, security, user, password, from }: Smtp,
  to: string,
  subject: string,
  text: string,
): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const transport = createTransport({
    host,
    port,
    secure: security === 'tls',
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    auth: user === '' ? undefined : { user, pass: password ?? '' },
    connectionTimeout: PATIENCE_MS,
    greetingTimeout: PATIENCE_MS,
    socketTimeout: PATIENCE_MS,
    dnsTimeout: PATIENCE_MS,
  });
  try {
    await transport.sendMail({ from, to: { name: '', address: to }, subject, text });
  } catch (error) {
    throw new FieldstoneError('unreachable', `The email could not be sent through ${host}: ${messageOf(error)}`);
  } finally {
    transport.close();
  }
}
