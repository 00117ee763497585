import type { FastifyRequest } from 'fastify';
import { FieldstoneError, messageOf } from '../../../../src-shared/errors';
import { digitsOf } from '../../../../src-shared/fields/exact-number';
import { tooLarge } from '../failure';
import { BODY_LIMITS } from '../limits';
import type { SentFile } from './route';

const DEPTH_LIMIT = 64;

function refuse(message: string): never {
  throw new FieldstoneError('bad_input', message);
}

function bytesOf({ body, headers }: FastifyRequest): Buffer<ArrayBuffer> {
  if ((headers['content-encoding'] ?? 'identity') !== 'identity') refuse('Send the body without compression.');
  return Buffer.isBuffer(body) ? (body as Buffer<ArrayBuffer>) : Buffer.alloc(0);
}

/** In the encoding that it names or is marked with, else UTF-8. Guessing could garble a name, so nothing is guessed. */
function textOf(bytes: Buffer, contentType = ''): string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const encoding = marked ?? /charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return refuse(`The body cannot be read as ${encoding}. Send UTF-8, or name its charset in Content-Type.`);
  }
}

function inspect(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > DEPTH_LIMIT) refuse(`The body is nested more than ${DEPTH_LIMIT} deep.`);
  if (Object.hasOwn(value, '__proto__')) refuse('“__proto__” cannot be a key.');
  for (const each of Object.values(value)) inspect(each, depth + 1);
}

/** A field's number that JavaScript would round is passed on as its digits, which number fields read exactly. */
function parseExactly(text: string): unknown {
  const digits = new Map<unknown, Record<string, string>>();
  return JSON.parse(text, function (this: unknown, key, value: unknown, context?: { source?: string }) {
    const source = context?.source;
    if (typeof value === 'number' && source && digitsOf(source) !== digitsOf(value))
      digits.set(this, { ...digits.get(this), [key]: source });
    return key === 'values' && digits.has(value) ? { ...(value as object), ...digits.get(value) } : value;
  });
}

/** Whatever its Content-Type says, since many tools get that wrong. No body at all is an empty object. */
export function readJson(request: FastifyRequest): unknown {
  const text = textOf(bytesOf(request), request.headers['content-type']);
  if (text.trim() === '') return {};
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    refuse(`The body is not JSON: ${messageOf(error)}`);
  }
  inspect(value, 0);
  return /[\d.]{16}/.test(text) ? parseExactly(text) : value;
}

async function filePartOf(bytes: Buffer<ArrayBuffer>, contentType: string): Promise<SentFile> {
  const form = await new Response(bytes, { headers: { 'content-type': contentType } })
    .formData()
    .catch(() => refuse('The multipart body cannot be read.'));
  const [file, other] = [...form.values()];
  if (file === undefined || typeof file === 'string' || other !== undefined)
    refuse('Send one part, which is the file. Give anything else in the query.');
  return { name: file.name, bytes: Buffer.from(await file.arrayBuffer()) };
}

/** The body itself, or the one part of a multipart body. */
export async function readFile(request: FastifyRequest): Promise<SentFile> {
  const { 'content-type': type = '' } = request.headers;
  const bytes = bytesOf(request);
  const file = /^multipart\/form-data/i.test(type) ? await filePartOf(bytes, type) : { name: undefined, bytes };
  if (file.bytes.length > BODY_LIMITS.file) throw tooLarge(BODY_LIMITS.file);
  return file.bytes.length > 0 ? file : refuse('The file is empty. Send its bytes as the body.');
}
