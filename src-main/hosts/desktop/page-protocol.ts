import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { Readable } from 'node:stream';
import { protocol, type Session } from 'electron';
import type { Line } from '../../operations/line';
import type { Application } from '../../workspace/application';
import { attachmentReply } from '../attachment-reply';
import { builtPath } from '../out-folder';
import { developmentServer, pageHeaders } from '../page-policy';
import { transferReply } from '../transfer-reply';

const SCHEME = 'fieldstone';
export const PAGE_URL = `${SCHEME}://app/`;

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Call it before Electron is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

async function pageFile(request: Request): Promise<{ body: Uint8Array<ArrayBuffer>; type: string }> {
  // The URL parser has resolved any `..`, and the path is not decoded, so it stays inside the folder.
  const { pathname, search } = new URL(request.url);
  const development = developmentServer();
  if (development) {
    const response = await fetch(development + pathname + search, {
      headers: { accept: request.headers.get('accept') ?? '*/*' },
    });
    return { body: new Uint8Array(await response.arrayBuffer()), type: response.headers.get('content-type') ?? '' };
  }
  const path = join(builtPath('renderer'), pathname === '/' ? 'index.html' : pathname);
  return { body: await readFile(path), type: CONTENT_TYPES[extname(path)] ?? 'application/octet-stream' };
}

/** Serves the page from its own origin, which `file:` would not give it. */
export function servePage(session: Session, core: Application, line: Line): void {
  session.protocol.handle(SCHEME, async (request) => {
    try {
      const { pathname } = new URL(request.url);
      const [, id, name = ''] = /^\/transfers\/([^/]+)\/([^/]+)$/.exec(pathname) ?? [];
      if (/^\/(transfers|files)\//.test(pathname) && !core.workspace.accounts.identify(line.token).caller)
        return new Response('Sign in first.', { status: 401 });
      if (id) {
        const { body, headers } = transferReply(core, { id, name: decodeURIComponent(name) });
        return new Response(Readable.toWeb(body) as ReadableStream, { headers });
      }
      const [, hash] = /^\/files\/(\w+)$/.exec(pathname) ?? [];
      if (hash) {
        const { body, ...head } = await attachmentReply(core, hash);
        return new Response(body, head);
      }
      const { body, type } = await pageFile(request);
      return new Response(body, { headers: { ...pageHeaders(), 'content-type': type } });
    } catch {
      return new Response('Not found', { status: 404 });
    }
  });
}
