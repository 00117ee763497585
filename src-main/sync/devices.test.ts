import {
  copyFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { UNWATCHED } from '../jobs/watch';
import { writeProperty } from '../store/properties';
import { extension, field, ORIGIN, temporaryFolder } from '../testing/registry';
import { Workspace } from '../workspace/workspace';
import { publishExtensions, revokeDevice } from './device-admin';
import { invite, join as joinRegistry } from './enrolment';
import { packetFile } from './packet/read-packet';
import { PublishedExtensions } from './published-extensions';
import { syncStatus } from './status';
import { ACTING, fleet, Laptop, meet } from './testing/fleet';

const CODED = {
  fields: [
    field('name'),
    field('code', 'code', { parts: [{ kind: 'text', text: 'NRB' }, { kind: 'serial' }] }),
    field('scan', 'file'),
  ],
};
const codeOn = async (laptop) => (await laptop.submit({ name: 'Plot' })).values.code;
const refusing = (name) => extension(`validate() { return this.widget('name').value !== '${name}'; }`);
const ADMIN = { name: 'Sample administrator', email: 'admin@example.org', role: 'admin', password: '$hash' } as const;

describe('enrolment', () => {
  it('gives a new device the profiles, extensions, accounts, records and attachments, and a tag of its own', async () => {
    const a = new Laptop({ ...CODED, extensions: { 'rules.ts': refusing('Nobody') } });
    a.workspace.users.open(ADMIN);
    a.workspace.accounts.setSecurity({ organisation: 'Lands', idleMinutes: 5, address: null, smtp: null });
    const hash = await a.workspace.files.add(Buffer.from('deed'));
    const first = await a.submit({ name: 'Amina', scan: [{ hash, name: 'deed.pdf', size: 4 }] });
    const path = join(temporaryFolder(), 'invitation');
    await invite(a.workspace, path, { ...ACTING, name: 'Kasarani', passphrase: 'open sesame' });
    expect(readFileSync(path, 'latin1')).not.toMatch(/Amina|Kasarani/);
    expect(syncStatus(a.workspace).others).toMatchObject([{ name: 'Kasarani', kind: 'invitation', lastSeen: null }]);

    const [b, twin] = [new Laptop(null), new Laptop(null)];
    const joinOn = ({ workspace }, passphrase = 'open sesame') =>
      joinRegistry(() => workspace, packetFile(path), { passphrase, watch: UNWATCHED });
    await expect(joinOn(b, 'open barley')).rejects.toThrow('not the passphrase');
    await expect(joinOn(a)).rejects.toThrow('in use');
    const { tag } = await joinOn(b);
    expect(b.data()).toEqual(a.data());
    expect([b.workspace.accounts.security.organisation, String(await b.workspace.files.read(hash))]).toEqual([
      'Lands',
      'deed',
    ]);
    await expect(b.submit({ name: 'Nobody' })).rejects.toThrow();
    expect([first.values.code, await codeOn(a), await codeOn(b)]).toEqual(['NRB/001', 'NRB/002', `NRB/${tag}/001`]);

    // The same file on one more laptop makes one more device.
    await joinOn(twin);
    await twin.submit({ name: 'Twin', code: 'OLD/1' });
    await meet(a, b, twin);
    expect(a.list()).toHaveLength(4);
    expect(syncStatus(a.workspace).others.map(({ kind }) => kind)).toEqual(['laptop', 'laptop']);
  });
});

describe('a file', () => {
  it('for one device holds what it is not known to have, until its answer says so', async () => {
    const [a, b, c] = await fleet(CODED, ['Second', 'Third']);
    await meet(a, b, c);
    await a.take(await b.file());
    const lacks = () => syncStatus(a.workspace).others.find(({ name }) => name === 'Second');
    await codeOn(a);
    await a.file('Second');
    expect(lacks()).toMatchObject({ unsent: 1, isOnItsWay: true });
    // That file never arrives, and the next makes up for it.
    await codeOn(a);
    const next = await a.file('second');
    expect(await b.take(next)).toMatchObject({ changes: 2, created: 2 });
    expect(await b.take(next)).toMatchObject({ changes: 0 });
    // Changes, and word of who has them, travel through others.
    expect(await c.take(await b.file('Third'))).toMatchObject({ created: 2 });
    await a.take(await c.file(a.workspace.device.id));
    expect(lacks()).toMatchObject({ unsent: 0, lastSeen: expect.any(String) });
    expect(syncStatus(a.workspace).own.unsent).toBe(0);
  });

  it('is refused, with nothing changed, if it is damaged, cut short, from another registry or of a newer format', async () => {
    const [a, b] = await fleet(CODED);
    const hash = await a.workspace.files.add(Buffer.from('deed'));
    await a.submit({ name: 'Amina', scan: [{ hash, name: 'deed.pdf', size: 4 }] });
    const good = readFileSync(await a.file());
    const path = join(temporaryFolder(), 'stick.fssync');
    const before = b.workspace.changes.vector();
    const refusal = (bytes) => (
      writeFileSync(path, bytes),
      b.take(path).then(
        () => 'taken',
        ({ message }) => message,
      )
    );
    for (let at = 40; at < good.length; at += 37) {
      const altered = Buffer.from(good);
      altered[at] ^= 4;
      expect(await refusal(altered)).toMatch(/stick.fssync (is damaged|was made by a newer)/);
      expect(await refusal(good.subarray(0, at))).toMatch('stick.fssync is damaged');
    }
    expect(await refusal(Buffer.concat([good, Buffer.from('\n')]))).toMatch('is damaged');
    expect(await refusal('')).toMatch('is not a Fieldstone sync file');
    expect(await refusal(readFileSync(await new Laptop(CODED).file()))).toMatch('is from another registry');
    expect(
      await refusal(Buffer.from(good.toString('latin1').replace('"formatVersion":1', '"formatVersion":2'), 'latin1')),
    ).toMatch('newer Fieldstone');
    expect([b.workspace.changes.vector(), b.workspace.files.has(hash)]).toEqual([before, false]);
    expect(await refusal(good)).toBe('taken');
  });
});

describe('carrying on as a new device', () => {
  async function expectAllKept(laptops, count) {
    await meet(...laptops);
    const codes = laptops[0].list().map(({ values }) => values.code);
    expect([codes.length, new Set(codes).size, laptops[0].conflicts()]).toEqual([count, count, []]);
  }

  it('in a copied folder, but not in one that is moved', async () => {
    const a = new Laptop(CODED);
    await codeOn(a);
    const { id } = a.workspace.device;
    const copy = await a.copy();
    await a.workspace.close();
    const moved = join(temporaryFolder(), 'moved');
    renameSync(a.folder, moved);
    a.workspace = Workspace.open((a.folder = moved));
    expect([a.workspace.device.id, await codeOn(a)]).toEqual([id, 'NRB/002']);
    expect(await codeOn(copy)).toMatch(/^NRB\/\d\w{4}\/001$/);
    await expectAllKept([a, copy], 3);
    expect(syncStatus(a.workspace).others).toMatchObject([{ copyOf: syncStatus(a.workspace).own.name }]);
  });

  it.each(['folder', 'database', 'disk'])('after an older %s has been put back', async (what) => {
    const [a, b] = await fleet(CODED);
    const { id } = await a.submit({ name: 'Before' });
    const old = temporaryFolder();
    await a.workspace.close();
    cpSync(a.folder, old, { recursive: true, preserveTimestamps: true });
    a.workspace = Workspace.open(a.folder);
    await a.edit(id, { name: 'Sent before the loss' });
    await b.take(await a.file());
    const was = a.workspace.device.id;
    await a.workspace.close();
    if (what === 'folder') cpSync(old, a.folder, { recursive: true, preserveTimestamps: true });
    else copyFileSync(join(old, 'fieldstone.db'), join(a.folder, 'fieldstone.db'));
    // A whole disk leaves no trace on itself.
    if (what === 'disk') rmSync(join(a.folder, '.sequence'));
    a.workspace = Workspace.open(a.folder);
    expect(a.workspace.device.id === was).toBe(what === 'disk');
    const after = await a.submit({ name: 'After' });
    await a.edit(after.id, { name: 'After, and edited' });
    if (what === 'disk') await expect(b.take(await a.file())).rejects.toThrow('was put back to an older state');
    await a.take(await b.file());
    expect(a.workspace.device.id).not.toBe(was);
    await expectAllKept([a, b], 2);
    expect(
      b
        .list()
        .map(({ values }) => values.name)
        .sort(),
    ).toEqual(['After, and edited', 'Sent before the loss']);
    expect(b.history(id)).toHaveLength(2);
  });
});

describe('extensions', () => {
  const fileOn = (laptop) => readFileSync(join(laptop.folder, 'extensions', 'rules.ts'), 'utf8');

  it('travel only once an administering device has published them', async () => {
    const [a, b, c] = await fleet({ ...CODED, extensions: { 'rules.ts': refusing('One'), 'old.ts': '' } }, [
      'Second',
      'Third',
    ]);
    expect(readdirSync(join(b.folder, 'extensions'))).toEqual([]);
    expect(await publishExtensions(a.workspace, ORIGIN)).toEqual(['old.ts', 'rules.ts']);
    await meet(a, b, c);
    b.writeFile('rules.ts', refusing('Local'));
    await expect(publishExtensions(b.workspace, ORIGIN)).rejects.toThrow('Only an administrator’s device');
    // Nor does it count if the officer's laptop signs it by itself.
    const files = [{ name: 'rules.ts', hash: await b.workspace.files.add(Buffer.from(refusing('Local'))) }];
    const approval = b.workspace.device.approve(['extensions', files.map(({ name, hash }) => [name, hash])]);
    new PublishedExtensions(b.workspace).log({ files, approval } as never, ORIGIN);
    await meet(a, b, c);
    expect([fileOn(a), fileOn(c)]).toEqual([refusing('One'), refusing('One')]);

    a.writeFile('rules.ts', refusing('Two'));
    rmSync(join(a.folder, 'extensions', 'old.ts'));
    await publishExtensions(a.workspace, ORIGIN);
    expect((await b.take(await a.file())).extensions).toEqual(['old.ts', 'rules.ts']);
    await expect(b.submit({ name: 'Two' })).rejects.toThrow();
    const [kept] = readdirSync(join(b.folder, 'backups')).filter((name) => name.startsWith('extensions'));
    expect(readFileSync(join(b.folder, 'backups', kept, 'rules.ts'), 'utf8')).toBe(refusing('Local'));
    expect(existsSync(join(b.folder, 'extensions', 'old.ts'))).toBe(false);
  });
});

describe('a revoked device', () => {
  it('can neither send nor read, nor can a copy of it, and its earlier work stays', async () => {
    const [a, b, c] = await fleet(CODED, ['Stolen', 'Third']);
    const invited = await b.enrol('Invited by it');
    await codeOn(b);
    await meet(a, b, c, invited);
    expect(() => revokeDevice(c.workspace, 'Stolen', ORIGIN)).toThrow('Only an administrator’s device');
    revokeDevice(a.workspace, 'Stolen', ORIGIN);
    await meet(a, c, invited);
    const copy = await b.copy();
    for (const thief of [b, copy]) {
      await codeOn(thief);
      await expect(c.take(await thief.file())).rejects.toThrow('has been revoked');
      await expect(thief.take(await c.file())).rejects.toThrow('is not sealed for this device');
    }
    expect(c.list()).toHaveLength(1);
  });
});

describe('accounts', () => {
  it('merge part by part, and two roles for one user become a conflict', async () => {
    const a = new Laptop(CODED);
    const { id } = a.workspace.users.open({ ...ADMIN, role: 'officer' });
    const b = await a.enrol('Second');
    a.workspace.users.update(id, { role: 'supervisor' });
    b.workspace.users.update(id, { role: 'viewer', password: '$new' });
    b.workspace.roles.set('viewer', { general: [], records: [], entities: {} });
    await meet(a, b);
    expect([a.workspace.users.get(id).password, a.workspace.roles.rightsOf('viewer').records]).toEqual(['$new', []]);
    expect(a.conflicts()).toMatchObject([{ kind: 'setting', title: 'The user Sample administrator', label: 'Role' }]);
    await b.resolve(b.conflicts()[0], 'supervisor');
    await meet(a, b);
    expect([a.workspace.users.get(id).role, a.conflicts()]).toEqual(['supervisor', []]);
  });

  it('of one name that were opened on two laptops both stay', async () => {
    const [a, b] = await fleet(CODED);
    a.workspace.users.open(ADMIN);
    b.workspace.users.open({ ...ADMIN, email: 'other@example.org' });
    await meet(a, b);
    const names = a.workspace.users.accounts().flatMap(({ name, email }) => (email ? name : []));
    expect(names).toEqual(['Sample administrator', 'Sample administrator (2)']);
  });

  it('can be opened on one laptop with an invitation from another, whose mail password stays there', async () => {
    const [a, b] = await fleet(CODED);
    const smtp = {
      host: 'mail.example.org',
      port: 25,
      security: 'none',
      user: 'x',
      password: 'secret',
      from: 'a@example.org',
    };
    writeProperty(a.workspace.database, 'security', { organisation: 'Lands', idleMinutes: 0, address: null, smtp });
    const { code } = a.workspace.accounts.tickets.issue('invitation', { email: 'new@example.org', role: 'officer' });
    await meet(a, b);
    expect(b.workspace.accounts.tickets.check(code, ['invitation']).email).toBe('new@example.org');
    expect([a, b].map(({ workspace }) => workspace.accounts.security.smtp)).toEqual([smtp, null]);
  });
});
