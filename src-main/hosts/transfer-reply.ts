import { createReadStream, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { Transfer } from '../../src-shared/operations/jobs';
import type { Application } from '../workspace/application';

/** The Content-Disposition of a download. */
export function savedAs(name: string): string {
  const encoded = encodeURIComponent(name.replace(/\p{Cs}/gu, '\uFFFD'));
  return `attachment; filename*=UTF-8''${encoded.replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}`;
}

/** How every host serves a file that the core has made for the window. It can only be saved, never shown. */
export function transferReply(app: Application, file: Transfer): { headers: Record<string, string>; body: Readable } {
  const path = app.workspace.transfers.pathOf(file);
  const headers = {
    'content-type': 'application/octet-stream',
    'content-length': String(statSync(path).size),
    'content-disposition': savedAs(file.name),
    'content-security-policy': "default-src 'none'; sandbox",
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  };
  return { headers, body: createReadStream(path) };
}
