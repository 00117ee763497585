import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FAULTS } from '../testing/faulty-modules';
import { extension, field, lookup, TestRegistry } from '../testing/registry';

const fields = [field('a'), field('b'), field('seen')];
const sound = extension(`postInit() { this.widget('a').onChange((a) => this.widget('seen').setValue(a && 'yes')); }`);
const summaryOf = async (registry) => (await registry.workspace.inspector.summaries())[0];

it.each(Object.entries(FAULTS))(
  'after %s the other extensions run, and the record saves as unchecked',
  async (_name, [source, message, line]) => {
    const registry = new TestRegistry({ fields, extensions: { 'faulty.ts': source, 'sound.ts': sound } });
    registry.writeFile('../outside.js', 'export {};');
    const form = await registry.open();
    await form.answer({ a: 'typed' });
    const record = await form.save();
    const headless = await registry.submit({ a: 'typed' });
    for (const { values, unchecked } of [record, headless, ...registry.list()]) {
      expect(values).toEqual({ a: 'typed', seen: 'yes' });
      expect(unchecked).toContain('The rules in faulty.ts did not run.');
    }
    expect(registry.logged()[0]).toMatchObject({ file: 'faulty.ts', line, message: expect.stringMatching(message) });
  },
);

it('says so when the engine cannot load, and marks the records until it can', async () => {
  const registry = new TestRegistry({ fields, extensions: { 'sound.ts': sound } });
  const { extensions } = registry.workspace;
  const damaged = WebAssembly.compile(Buffer.from('a damaged file'));
  await expect(damaged).rejects.toThrow('magic word');
  extensions.parts.sandboxes['engine'] = damaged;
  const form = await registry.open();
  expect(form.notices).toMatchObject([{ level: 'warning', message: expect.stringContaining('sound.ts') }]);
  expect(await summaryOf(registry)).toMatchObject({
    state: 'broken',
    error: expect.stringContaining('The engine that runs extensions could not start'),
  });
  const { id, unchecked } = await registry.submit({ a: 'typed' });
  expect(unchecked).toContain('The rules in sound.ts did not run.');

  await extensions.switch('sound.ts', false);
  await extensions.switch('sound.ts', true);
  expect(await registry.submit({ a: 'again' }, { id })).toMatchObject({ values: { seen: 'yes' }, unchecked: null });
});

it('marks the records while the folder cannot be read', async () => {
  const registry = new TestRegistry({ fields });
  const { extensions } = registry.workspace;
  rmSync(extensions.path, { recursive: true });
  writeFileSync(extensions.path, 'a file in its place');
  await extensions.reload();
  const { id, unchecked } = await registry.submit({ a: 'typed' });
  expect(unchecked).toContain('The rules in extensions/ did not run.');

  rmSync(extensions.path);
  await extensions.reload();
  expect((await registry.submit({ a: 'again' }, { id })).unchecked).toBeNull();
});

it('names the imported file in which an error happened', async () => {
  const registry = new TestRegistry({
    fields,
    extensions: {
      'main.ts': `import { check } from './my lib/check';\n${extension('validate() { return check(); }')}`,
      'my lib/check.ts': `\nexport function check(): boolean {\n  throw new Error('deep');\n}`,
    },
  });
  await registry.submit({});
  expect(registry.logged()).toMatchObject([{ file: 'my lib/check.ts', line: 3 }]);
});

it('does not follow a link out of the folder', async () => {
  const registry = new TestRegistry({
    fields,
    extensions: { 'a.ts': `import secret from './linked.json'; console.log(secret);` },
  });
  writeFileSync(join(registry.folder, 'secret.json'), '"secret"');
  symlinkSync(join(registry.folder, 'secret.json'), join(registry.folder, 'extensions', 'linked.json'));
  expect(await summaryOf(registry)).toMatchObject({
    state: 'broken',
    error: expect.stringContaining('outside the extensions folder'),
  });
  expect(registry.logged('info')).toEqual([]);
});

it('stops a module at its third limit, across restarts, until its file changes', async () => {
  const greedy = extension('validate() { const all = []; for (;;) all.push(new ArrayBuffer(1e6)); }');
  const registry = new TestRegistry({ fields, extensions: { 'greedy.ts': greedy } });
  await registry.submit({});
  await registry.submit({});
  await registry.restart();
  expect((await summaryOf(registry)).state).toBe('on');
  await registry.submit({});
  await registry.restart();
  expect((await summaryOf(registry)).state).toBe('stopped');
  const { id, unchecked } = await registry.submit({});
  expect(unchecked).not.toBeNull();
  expect(registry.logged().filter(({ message }) => message.includes('64 MB'))).toHaveLength(3);

  registry.writeFile('greedy.ts', sound);
  await registry.workspace.extensions.reload();
  expect((await summaryOf(registry)).state).toBe('on');
  expect((await registry.submit({}, { id })).unchecked).toBeNull();
});

it('gives an open form its rules back when another form cost them their sandbox', async () => {
  const rules = extension(
    `validate() { if (this.widget('a').value === 'hang') for (;;); return this.widget('b').value !== null; }`,
  );
  const registry = new TestRegistry({ fields, extensions: { 'rules.ts': rules } });
  const form = await registry.open();
  await registry.submit({ a: 'hang' });
  expect((await form.trySave()).status).toBe('refused');
});

it('does not mark records for a module that the user has switched off', async () => {
  const registry = new TestRegistry({ fields, extensions: { 'no.ts': extension('validate() { return false; }') } });
  await registry.workspace.extensions.switch('no.ts', false);
  await registry.restart();
  expect((await registry.submit({})).unchecked).toBeNull();
});

it('points out the profile, entity, field and code that do not exist', async () => {
  const source = `${extension(`
    postInit() { this.addCascadingFieldContext(cascadingFieldCtx('pick', 'pick', ['X'], [['X', 'QQ']])); }
    validate() { return this.widget('typo').value !== null || this.widget('pick').value === 'RR'; }`)}
    @dataContext('Test', 'Nothing') class A extends AbstractEditorExtension {}
    @dataContext('Nowhere', 'Thing') class B extends AbstractEditorExtension {}`;
  const registry = new TestRegistry({
    fields: [field('pick', 'choice', { lookup: 'l' })],
    lookups: [lookup('l', 'X')],
    extensions: { 'names.ts': source },
  });
  expect((await summaryOf(registry)).warnings).toEqual([
    'The profile “Test” has no entity “Nothing”.',
    'There is no profile “Nowhere” in this workspace.',
    'Thing has no field “typo”.',
    '“pick” has no option with the code “RR”.',
    '“pick” has no option with the code “QQ”.',
  ]);
});
