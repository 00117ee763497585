import type { Application } from '../workspace/application';

const PICTURES: [signature: RegExp, type: string][] = [
  [/^ffd8ff/, 'image/jpeg'],
  [/^89504e470d0a1a0a/, 'image/png'],
  [/^47494638/, 'image/gif'],
  [/^52494646.{8}57454250/, 'image/webp'],
];

export interface AttachmentReply {
  status: number;
  headers: Record<string, string>;
  body: Buffer<ArrayBuffer> | string;
}

/** How every host serves an attachment. Only what is a plain picture by its content is shown. All else can only be saved. */
export async function attachmentReply(app: Application, hash: string): Promise<AttachmentReply> {
  const body = await app.workspace.files.read(hash);
  if (!body)
    return { status: 404, headers: { 'content-type': 'text/plain' }, body: 'This file is missing from the workspace.' };
  const start = body.toString('hex', 0, 12);
  const picture = PICTURES.find(([signature]) => signature.test(start))?.[1];
  const headers = {
    'content-type': picture ?? 'application/octet-stream',
    'content-security-policy': "default-src 'none'; sandbox",
    'x-content-type-options': 'nosniff',
    'cache-control': 'private, no-cache',
    ...(!picture && { 'content-disposition': 'attachment' }),
  };
  return { status: 200, headers, body };
}
