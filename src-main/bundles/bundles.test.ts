import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { profileText } from '../profiles/profile-file';
import { entityOf, extension, field, lookup, ORIGIN, TestRegistry } from '../testing/registry';
import { addSamples } from '../workspace/samples';
import { importFile } from './import-file';
import { altered, bundleOf, emptyWorkspace, recordsOf, stateOf, take } from './testing/sharing';

const refusing = (word) =>
  extension(
    `validate() { if (this.widget('name').value !== '${word}') return true; this.insertErrorNotification('No ${word}'); return false; }`,
  );
const simple = (rest = {}) => new TestRegistry({ fields: [field('name')], ...rest });
const submit = (workspace, values, profile = 'Test') =>
  workspace.runner.submit(workspace.profiles.model(profile, 'Thing'), values, ORIGIN);
const objections = (...args) =>
  submit(...args).then(
    () => [],
    ({ details }) => details.map(({ message }) => message),
  );
const ALL = { records: [{ entity: 'Thing' }] };

async function rich() {
  const source = new TestRegistry({
    fields: [
      field('name'),
      field('kind', 'choice', { lookup: 'kinds', default: 'A' }),
      field('number', 'code', { parts: [{ kind: 'serial' }] }),
      field('shout', 'text', { compute: "concat(${name}, '!')" }),
      field('token', 'text', { mode: 'read_only', defaultFrom: 'uuid()' }),
      field('pin', 'secret'),
      field('owner', 'user'),
      field('scan', 'file'),
      field('remarks', 'comments'),
      field('parts', 'children', { entity: 'Part' }),
    ],
    entities: [entityOf('Part', [field('size', 'integer')])],
    lookups: [lookup('kinds', 'A', 'B')],
    extensions: {
      'rules.ts': `import './lib/words.json';\n${refusing('bad')}`,
      'lib/words.json': '[]',
      'unused.ts': '',
    },
  });
  const { workspace } = source;
  workspace.users.ensure('Amina');
  const scan = [{ hash: await workspace.files.add(Buffer.from('deed')), name: 'deed.txt', size: 4 }];
  await source.submit({
    name: 'One',
    pin: 'hunter2',
    owner: 'Amina',
    scan,
    remarks: 'Seen',
    parts: [{ size: 1 }, { size: 2 }],
  });
  await source.submit({ name: 'Two', kind: null });
  workspace.views.save(source.model(), 'Bs', { filters: [{ field: 'kind', operator: 'any_of', value: ['B'] }] });
  workspace.settings.update({ columns: { 'Test/Thing': ['kind', 'name'], 'Other/Thing': ['x'] } });
  const bytes = await bundleOf(workspace, {
    ...ALL,
    comment: 'Für alle',
    minAppVersion: '0.1',
    requirements: [{ test: 'count(${Thing}) = 0', message: 'Start empty.' }],
    afterImport: "export default ({ records }) => { records.create('Thing', { name: 'Made' }); };",
  });
  return { source, bytes };
}

describe('a round trip', () => {
  it('gives the same bundle, with records, views, settings and rules that work', async () => {
    const { source, bytes } = await rich();
    const target = emptyWorkspace();
    await take(target, bytes);
    expect(await bundleOf(target)).toEqual(bytes);
    const [one, two, made] = recordsOf(target);
    const { pin: _pin, ...shared } = recordsOf(source.workspace)[0].values;
    expect(one.values).toEqual({ ...shared, owner: target.users.all().find(({ name }) => name === 'Amina').id });
    expect([two.values.kind, made.values.number]).toEqual([undefined, expect.stringMatching(/3$/)]);
    expect(String(await target.files.read(one.values.scan[0].hash))).toBe('deed');
    expect(target.settings.current.columns).toEqual({ 'Test/Thing': ['kind', 'name'] });
    expect(readdirSync(target.extensions.path)).toEqual(['lib', 'rules.ts']);
    expect(await objections(target, { name: 'bad' })).toEqual(['No bad']);
  });

  it('holds for every sample, as a bundle with all its records and as a plain profile', async () => {
    const source = emptyWorkspace();
    await addSamples(source);
    for (const { key, models, source: profile } of source.profiles.all()) {
      const records = models.filter((model) => !model.holder()).map((model) => ({ entity: model.key }));
      const bytes = await bundleOf(source, { records }, key);
      const [target, plain] = [emptyWorkspace(), emptyWorkspace()];
      await take(target, bytes);
      expect(await bundleOf(target, {}, key)).toEqual(bytes);
      await importFile(plain, Buffer.from(profileText(profile)), 'profile.json');
      expect(profileText(plain.profiles.get(key).source)).toBe(profileText(profile));
    }
  }, 60_000);
});

describe('importing', () => {
  it('changes nothing in a preview, without trust, or a second time', async () => {
    const { bytes } = await rich();
    const target = emptyWorkspace();
    const empty = stateOf(target);
    const { bundle } = await take(target, bytes, { dryRun: true });
    expect(bundle.changes).toContain('Adds 2 Thing records');
    expect(bundle.code.map(({ path }) => path)).toEqual([
      'extensions/lib/words.json',
      'extensions/rules.ts',
      'scripts/after-import.ts',
    ]);
    await expect(take(target, bytes, { trust: false })).rejects.toThrow('--trust');
    expect(stateOf(target)).toEqual(empty);
    await take(target, bytes);
    const once = stateOf(target);
    for (const existing of ['update', 'copy'])
      expect((await take(target, bytes, { existing })).outcome).toBe('unchanged');
    expect(stateOf(target)).toEqual(once);
  });

  it('runs no code before it is trusted, and needs no trust where there is none', async () => {
    const plain = await bundleOf(simple().workspace);
    const bytes = altered(plain, {
      'extensions/a.ts': "console.error('ran')",
      'scripts/before-import.ts': "console.error('ran')",
    });
    const target = emptyWorkspace();
    await take(target, bytes, { dryRun: true });
    await expect(take(target, bytes, { trust: false })).rejects.toThrow('holds code');
    expect(target.log.recent()).toEqual([]);
    expect((await take(target, plain, { trust: false })).outcome).toBe('added');
  });

  it.each([
    [
      'a script throws',
      { 'scripts/after-import.ts': "export default () => {\nthrow new Error('Stop');\n}" },
      /after-import\.ts, line 2\): Error: Stop/,
    ],
    [
      'a script breaks a rule',
      { 'scripts/after-import.ts': "export default ({ records }) => records.create('Thing', { name: 'bad' })" },
      /No bad/,
    ],
    [
      'its own extension refuses a record',
      { 'extensions/rules.ts': refusing('Two') },
      /Thing record “Two.*” was refused/,
    ],
    ['an extension does not load', { 'extensions/rules.ts': 'while (true);' }, /did not load/],
  ])('leaves neither rows nor files when %s', async (_name, changes, message) => {
    const { bytes } = await rich();
    const target = emptyWorkspace();
    const before = stateOf(target);
    await expect(take(target, altered(bytes, changes))).rejects.toThrow(message);
    expect(stateOf(target)).toEqual(before);
    expect(target.profiles.all()).toEqual([]);
  });

  it('updates a profile without losing values, and keeps a replaced module in backups', async () => {
    const target = new TestRegistry({
      fields: [field('name'), field('old')],
      extensions: { 'rules.ts': refusing('mine') },
    });
    const { id } = await target.submit({ name: 'Kept', old: 'value' });
    const beforeImport = `export default ({ records }) => {
      for (const id of records.ids('Thing')) records.update('Thing', id, { name: records.get('Thing', id).values.old });
    };`;
    const report = await take(
      target.workspace,
      await bundleOf(simple({ extensions: { 'rules.ts': refusing('theirs') } }).workspace, { beforeImport }),
    );
    expect(report.bundle.changes[0]).toMatch(/^Replaces the extension file rules\.ts/);
    expect(target.whole(id)).toEqual({ name: 'value', old: 'value' });
    expect(await target.refusal({ name: 'theirs' })).toEqual(['No theirs']);
    const backups = join(target.folder, 'backups');
    expect(readFileSync(join(backups, readdirSync(backups)[0], 'rules.ts'), 'utf8')).toBe(refusing('mine'));
  });

  it("leaves another profile's module of the same name alone", async () => {
    const target = emptyWorkspace();
    const other = refusing('other').replace("'Test'", "'Other'");
    writeFileSync(join(target.extensions.path, 'rules.ts'), other);
    const bytes = await bundleOf(simple({ extensions: { 'rules.ts': refusing('bad') } }).workspace);
    await take(target, bytes);
    expect(readFileSync(join(target.extensions.path, 'rules.ts'), 'utf8')).toBe(other);
    expect(await objections(target, { name: 'bad' })).toEqual(['No bad']);
    expect((await take(target, bytes)).outcome).toBe('unchanged');
  });

  it('drops a module that the next version no longer has', async () => {
    const target = emptyWorkspace();
    await take(target, await bundleOf(simple({ extensions: { 'old.ts': refusing('bad') } }).workspace));
    await take(target, await bundleOf(simple({ extensions: { 'new.ts': refusing('bad') } }).workspace));
    expect(await objections(target, { name: 'bad' })).toEqual(['No bad']);
  });

  it('gives a copy records and extensions of its own', async () => {
    const original = simple({
      fields: [field('name'), field('next', 'link', { entity: 'Thing' })],
      extensions: { 'a.ts': `import './b.ts';\n${refusing('a')}`, 'b.ts': refusing('b') },
    });
    const { workspace } = original;
    await original.submit({ name: 'Two', next: (await original.submit({ name: 'One' })).id });
    const bytes = await bundleOf(workspace, ALL);
    original.writeFile('a.ts', refusing('changed'));
    expect((await take(workspace, bytes, { existing: 'copy' })).key).toBe('Test_2');
    const [one, two] = recordsOf(workspace, 'Thing', 'Test_2');
    expect(two.values.next).toBe(one.id);
    expect(recordsOf(workspace).map(({ id }) => id)).not.toContain(one.id);
    expect((await take(workspace, bytes, { existing: 'copy' })).outcome).toBe('unchanged');
    const passedOn = emptyWorkspace();
    await take(passedOn, await bundleOf(workspace, {}, 'Test_2'));
    for (const each of [workspace, passedOn])
      for (const name of ['a', 'b']) expect(await objections(each, { name }, 'Test_2')).toEqual([`No ${name}`]);
    expect(await objections(workspace, { name: 'b' })).toEqual(['No b']);
    expect(await objections(workspace, { name: 'a' })).toEqual([]);
  });
});

describe('links between reference records', () => {
  it('hold in any order, also required ones in a circle', async () => {
    const fields = [field('name'), field('next', 'link', { entity: 'Thing', required: true })];
    const bytes = await bundleOf(new TestRegistry({ fields }).workspace);
    const idOf = (index) => `00000000-0000-7000-8000-00000000000${index}`;
    await fc.assert(
      fc.asyncProperty(fc.array(fc.nat(), { minLength: 1, maxLength: 6 }), async (targets) => {
        const records = targets.map((to, index) => ({
          entity: 'Thing',
          id: idOf(index),
          values: { next: idOf(to % targets.length) },
        }));
        const target = emptyWorkspace();
        await take(target, altered(bytes, { 'records.json': JSON.stringify(records) }));
        for (const { id, values } of records) expect(target.records.stored(id).values).toEqual(values);
      }),
      { numRuns: 12 },
    );
    const dangling = JSON.stringify([{ entity: 'Thing', id: idOf(1), values: { next: idOf(2) } }]);
    await expect(take(emptyWorkspace(), altered(bytes, { 'records.json': dangling }))).rejects.toThrow('was refused');
  });

  it('leave the bundle only through a reference', async () => {
    const definition = {
      fields: [field('name'), field('office', 'link', { entity: 'Office' })],
      entities: [entityOf('Office', [field('name')])],
    };
    const [source, target] = [new TestRegistry(definition), new TestRegistry(definition)];
    await source.submit({ name: 'One', office: (await source.submit({ name: 'Head' }, { entity: 'Office' })).id });
    await expect(bundleOf(source.workspace, ALL)).rejects.toThrow('links to “Head”');
    const references = [{ name: 'head', kind: 'record', within: 'Office', where: "${name} = 'Head'" }];
    const bytes = await bundleOf(source.workspace, { ...ALL, references });
    await expect(take(target.workspace, bytes)).rejects.toMatchObject({
      details: [{ message: expect.stringContaining('has none') }],
    });
    const { id } = await target.submit({ name: 'Head' }, { entity: 'Office' });
    await take(target.workspace, bytes);
    expect(target.list()[0].values.office).toBe(id);
  });
});

describe('requirements and references', () => {
  it('are all checked against the target, each with its own message', async () => {
    const target = simple({ lookups: [lookup('kinds', 'A')] });
    await target.submit({ name: 'Here' });
    const bytes = await bundleOf(simple().workspace, {
      requirements: [
        {
          test: "count(${Thing}[${name} = 'Here']) = 1 and selected(${profiles}, 'Test') and ${kind} = 'A'",
          message: 'Met',
        },
        { test: "${language} = 'fr'", message: 'Use French.' },
      ],
      references: [
        { name: 'kind', kind: 'option', within: 'kinds', key: 'Option A' },
        { name: 'here', kind: 'record', within: 'thing', key: 'Here' },
        { name: 'base', kind: 'profile', key: 'Base', message: 'Import Base first.' },
      ],
    });
    await expect(take(target.workspace, bytes)).rejects.toMatchObject({
      details: [{ message: 'Import Base first.' }, { message: 'Use French.' }],
    });
  });

  it.each([
    [{ requirements: [{ test: '${nothing} = 1', message: 'x' }] }],
    [{ requirements: [{ test: '1 +', message: 'x' }] }],
    [{ references: [{ name: 'a', kind: 'record', key: 'x' }] }],
    [{ minAppVersion: 'soon' }],
    [{ afterImport: 'export default (' }],
  ])('are refused at export where they could never hold: %j', async (details) => {
    await expect(bundleOf(simple().workspace, details)).rejects.toThrow(/not valid|has a mistake/);
  });
});
