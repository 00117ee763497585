import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { DEFAULT_SERVER } from '../../../../src-shared/operations/serving';
import { Office } from '../../../operations/testing/office';
import { serveWorkspace } from '../shared-server';

export const PROFILE = '/api/v1/profiles/Test';
export const THING = `${PROFILE}/entities/Thing`;
export const THINGS = `${THING}/records`;

/** A program that calls a server. It sends exactly the headers that it is given, which `fetch` would not. */
export class Client {
  constructor(
    readonly address,
    readonly headers = {},
  ) {}

  with(headers) {
    return new Client(this.address, { ...this.headers, ...headers });
  }

  bearing(token) {
    return this.with({ authorization: `Bearer ${token}` });
  }

  async send(method, path, body = undefined) {
    const sent = body === undefined || Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body));
    const headers = {
      ...(sent && { 'content-type': 'application/json', 'content-length': sent.length }),
      ...this.headers,
    };
    const response = await new Promise((resolve, reject) =>
      request(this.address + path, { method, headers }, resolve)
        .on('error', reject)
        .end(sent),
    );
    const bytes = await buffer(response);
    const json = /json/.test(response.headers['content-type']) ? JSON.parse(bytes.toString()) : {};
    const cookie = response.headers['set-cookie']?.map((each) => each.split(';')[0]).join('; ');
    return { status: response.statusCode, headers: response.headers, bytes, cookie, ...json };
  }

  get = (path) => this.send('GET', path);
  post = (path, body = undefined) => this.send('POST', path, body);
  put = (path, body) => this.send('PUT', path, body);
  patch = (path, body) => this.send('PATCH', path, body);
  delete = (path) => this.send('DELETE', path);

  async create(values, path = THINGS) {
    const { data, error } = await this.post(path, { values });
    if (error) throw new Error(JSON.stringify(error));
    return data;
  }
}

/** A real server on loopback, over a new workspace with the profile `Test`. */
export async function served(definition = undefined, options = {}) {
  const office = await Office.open(definition);
  const pageFolder = join(office.folder, 'page');
  mkdirSync(pageFolder);
  writeFileSync(join(pageFolder, 'index.html'), 'The app');
  const server = await serveWorkspace(office.app, { ...DEFAULT_SERVER, port: 0, pageFolder, ...options });
  onTestFinished(() => server.close());
  const stranger = new Client(server.address);
  const as = (role) => stranger.bearing(office.workspace.accounts.tokens.create(role, role, 'Tester').token);
  const extend = async (source) => {
    writeFileSync(join(office.workspace.extensions.path, 'rules.ts'), source);
    await office.workspace.extensions.reload();
  };
  return { office, workspace: office.workspace, server, stranger, as, extend, api: as('admin') };
}

/** A failure in brief: its status, and the fields that it names. */
export const refusal = ({ status, error }) => [status, ...(error?.details.map(({ field }) => field) ?? [])];
