import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { profileOf, temporaryFolder } from '../../testing/registry';
import { Application } from '../../workspace/application';
import { UserFolder } from '../../workspace/user-folder';
import { Workspace } from '../../workspace/workspace';
import { dispatch } from '../dispatch';

export const FOUNDER = {
  organisation: 'Sample Office',
  name: 'Sample Admin',
  email: 'admin@example.org',
  password: 'Sample-pass1',
};

/** One window or program, with whatever it has been granted. */
export class Visitor {
  grant = null;
  readonly line;

  constructor(
    private readonly app,
    line = {},
  ) {
    const onGrant = (grant) => {
      this.grant = grant;
      this.line.token = grant?.token;
    };
    this.line = { client: crypto.randomUUID(), kind: 'window', isLocal: true, token: undefined, onGrant, ...line };
  }

  reply(name, input = {}) {
    return dispatch(this.app, this.line, name, input);
  }

  async call(name, input = {}) {
    const { data, error } = await this.reply(name, input);
    if (error) throw Object.assign(new Error(error.message), error);
    return data;
  }

  /** The code of the error, or `ok`. */
  async outcome(name, input = {}) {
    return (await this.reply(name, input)).error?.code ?? 'ok';
  }
}

/** A running app on a new workspace, reached through the operation table as every host reaches it. It runs no jobs. */
export class Office {
  readonly folder = temporaryFolder();
  app;

  static async open(definition = { fields: [{ key: 'name', type: 'text', label: 'Name' }] }) {
    const office = new Office();
    const workspace = Workspace.create(join(office.folder, 'workspace'));
    workspace.importProfiles([{ profile: profileOf(definition), notes: [] }]);
    await workspace.close();
    office.start();
    onTestFinished(() => office.app.close());
    return office;
  }

  start() {
    const desktop = { showFolder: async () => {} };
    this.app = new Application({
      folder: join(this.folder, 'workspace'),
      user: new UserFolder(this.folder),
      desktop,
      jobScript: join(this.folder, 'none.cjs'),
    });
  }

  async restart() {
    await this.app.close();
    this.start();
  }

  get workspace() {
    return this.app.workspace;
  }

  visitor(line = {}) {
    return new Visitor(this.app, line);
  }

  withToken(role) {
    return this.visitor({
      kind: 'api',
      isLocal: false,
      token: this.workspace.accounts.tokens.create(role, role, 'Tester').token,
    });
  }

  /** Registers the organisation. */
  async founder() {
    const admin = this.visitor();
    return { admin, ...(await admin.call('auth.register', FOUNDER)) };
  }

  async invited(admin, role, name = `Sample ${role}`) {
    const account = { email: `${name.replace(/\W/g, '').toLowerCase()}@example.org`, password: 'Another-pass2' };
    const { code } = await admin.call('invites.create', { email: account.email, role });
    const visitor = this.visitor();
    const { user } = await visitor.call('invites.accept', { code, name, password: account.password });
    return { visitor, account, id: user.id };
  }
}
