import { describe, expect, it, vi } from 'vitest';
import { extension, field, lookup, TestRegistry } from '../testing/registry';

const fields = [
  field('a'),
  field('b'),
  field('n', 'integer'),
  field('sum', 'decimal', { scale: 2 }),
  field('pick', 'choice', { lookup: 'letters' }),
  field('day', 'date'),
];
const withRules = (body, more = {}) =>
  new TestRegistry({
    fields,
    lookups: [lookup('letters', 'X', 'Y', 'Z')],
    extensions: { 'rules.ts': extension(body), ...more },
  });
const said = (registry) => registry.logged('info').map((entry) => entry.message);

describe('hooks', () => {
  it('run postInit, then each handler once with the current value, then on each real change', async () => {
    const registry = withRules(`postInit() {
      this.log('init ' + this.isUpdateMode());
      this.widget('a').onChange((value, previous) => this.log(value + ' after ' + previous));
      if (!this.isUpdateMode()) this.widget('a').setValue('first');
    }`);
    const form = await registry.open();
    await form.answer({ a: 'second' });
    await form.answer({ a: 'second ' });
    await registry.open({ record: (await form.save()).id });
    expect(said(registry)).toEqual([
      'init false',
      'first after first',
      'second after first',
      'init true',
      'second after second',
    ]);
  });

  it('carry text of any length and script, through more different calls than are remembered', async () => {
    const registry = withRules(`postInit() { this.widget('a').onChange((value) => this.widget('b').setHint(value)); }`);
    const form = await registry.open();
    const many = Array.from({ length: 220 }, (_, index) => `Ñ ${index}`);
    for (const a of [...many, many[0], many.at(-1), '土'.repeat(5440), '😀'.repeat(9000), '12']) {
      await form.answer({ a });
      expect(form.fields.b.hint).toBe(a.slice(0, 2000));
    }
  });

  it("take STDM's spellings, and give postSave the record and the one before", async () => {
    const registry = withRules(`post_init() { this.log(this.user.name); }
      post_save(record, previous) { this.log([record.values, previous && previous.values]); }`);
    const { id } = await registry.submit({ a: 'one' });
    await registry.submit({ a: 'two' }, { id });
    expect(said(registry)).toEqual(['Tester', '[{"a":"one"},null]', 'Tester', '[{"a":"two"},{"a":"one"}]']);
  });

  it('block a save with their message, or with their name if they give none', async () => {
    const registry = withRules(`async validate() {
      await null;
      if (this.widget('a').value === 'loud') this.insertWarningNotification('Too loud.');
      return this.widget('a').value === 'fine';
    }`);
    expect(await registry.refusal({ a: 'loud' })).toEqual(['Too loud.']);
    expect(await registry.refusal({ a: 'quiet' })).toEqual(['The extension rules.ts does not accept this record.']);
    expect((await registry.submit({ a: 'fine' })).unchecked).toBeNull();
  });

  it('block a save again when the same message is still waiting to be shown', async () => {
    const registry = withRules(
      `postInit() { this.insertErrorNotification('No.'); } validate() { this.insertErrorNotification('No.'); return false; }`,
    );
    expect(await registry.refusal({})).toEqual(['No.']);
  });

  it('run for every class, in file-name order, and once though one module imports another', async () => {
    const logs = (name) => extension(`postInit() { this.log('${name}'); }`);
    const registry = withRules(`postInit() { this.log('rules'); }`, {
      'B.js': `import './a'; import { word } from './lib/words.js';\n${extension(`postInit() { this.log(word); }`)}`,
      'a.ts': logs('a'),
      'lib/words.ts': `export const word: string = 'b';`,
      'notes.txt': 'Not a module.',
      'z.js': `import { AbstractEditorExtension, dataContext } from 'fieldstone';
        dataContext('test', 'THING')(class extends AbstractEditorExtension { a = this.widget('a'); postInit() { this.log('z'); } });`,
    });
    await registry.open();
    expect(said(registry)).toEqual(['a', 'b', 'rules', 'z']);
  });

  it('keep the state of two open forms apart', async () => {
    const registry = withRules(
      `count = 0; postInit() { this.widget('a').onChange(() => this.widget('n').setValue(++this.count)); }`,
    );
    const [one, two] = [await registry.open(), await registry.open()];
    await one.answer({ a: 'x' });
    await one.answer({ a: 'y' });
    await two.answer({ a: 'z' });
    expect([one.values.n, two.values.n]).toEqual([3, 2]);
  });
});

describe('a widget', () => {
  it('changes how its field shows', async () => {
    const registry = withRules(`postInit() {
      const a = this.widget('a');
      a.setLabel('Name'); a.setHint('In full'); a.setPrefix('$'); a.setSuffix('kg'); a.setRequired(true); a.setEnabled(false);
      this.widget('pick').setOptions(['Z', 'X']);
      for (const level of ['Info', 'Success', 'Warning', 'Error']) this['insert' + level + 'Notification'](level);
    }`);
    const form = await registry.open();
    expect(form.fields.a).toMatchObject({
      label: 'Name',
      hint: 'In full',
      prefix: '$',
      suffix: 'kg',
      required: true,
      enabled: false,
    });
    expect(form.fields.pick.options).toEqual(['Z', 'X']);
    expect(form.notices.map(({ level }) => level)).toEqual(['info', 'success', 'warning', 'error']);
  });

  it("gives a choice's code and text, takes the noise off a sum, and takes a Date", async () => {
    const registry = withRules(`validate() {
      const pick = this.widget('pick');
      this.widget('a').setValue(pick.value + '/' + pick.text + '/' + this.widget('b').value);
      this.widget('sum').setValue(0.1 + 0.2 + 0.705);
      this.widget('day').setValue(new Date(2024, 1, 29, 23, 30));
    }`);
    expect((await registry.submit({ pick: 'Y' })).values).toEqual({
      a: 'Y/Option Y/null',
      pick: 'Y',
      sum: 1.01,
      day: '2024-02-29',
    });
  });

  it('blocks the save while it has an error', async () => {
    const registry = withRules(
      `postInit() { const n = this.widget('n'); n.onChange((value) => n.setError(value % 2 ? 'Even only.' : null)); }`,
    );
    const form = await registry.open();
    await form.answer({ n: 3 });
    expect(form.fields.n).toMatchObject({ error: 'Even only.', errorIsUrgent: true });
    expect((await form.trySave()).status).toBe('refused');
    await form.answer({ n: 4 });
    expect((await form.save()).values).toEqual({ n: 4 });
  });

  it('keeps a hidden value until the save, and brings it back when shown', async () => {
    const registry = withRules(
      `postInit() { this.widget('b').setRequired(true); this.widget('a').onChange((a) => this.widget('b').setVisible(a !== 'hide')); }`,
    );
    const form = await registry.open();
    await form.answer({ b: 'kept', a: 'hide' });
    await form.answer({ a: 'show' });
    expect(form.values.b).toBe('kept');
    await form.answer({ a: 'hide' });
    expect((await form.save()).values).toEqual({ a: 'hide' });
  });
});

describe('with no screen', () => {
  const registry = () =>
    withRules(`postInit() {
      this.widget('sum').setEnabled(false);
      this.widget('n').onChange((n) => { this.widget('sum').setValue(n && n * 2); this.widget('a').setVisible(n !== 0); });
      this.widget('b').onChange((b) => this.widget('pick').setOptions(b ? ['X'] : null));
    }`);

  it('fills in what is computed, and takes the same value or a blank', async () => {
    const rules = registry();
    for (const sum of [null, '4.0']) expect((await rules.submit({ sum, n: 2 })).values).toEqual({ n: 2, sum: 4 });
  });

  it.each([
    [{ n: 2, sum: 5 }, 'sum: The rules make this “4”, not “5”.'],
    [{ a: 'x', n: 0 }, 'a: This field does not apply, given the other answers, so it cannot hold “x”.'],
    [{ b: 'x', pick: 'Y' }, 'pick: “Option Y” does not go with the other answers.'],
  ])('refuses %j, which the rules would alter', async (values, message) => {
    expect(await registry().refusal(values)).toEqual([message]);
  });
});

describe('a cascade', () => {
  const levels = ['l1', 'l2', 'l3', 'l4'];
  const registry = () =>
    new TestRegistry({
      fields: levels.map((key) => field(key, 'choice', { lookup: key })),
      lookups: [lookup('l1', 'A', 'B', 'C'), ...levels.slice(1).map((key) => lookup(key, 'A', 'B'))],
      extensions: {
        'cascade.ts': extension(`postInit() {
          this.addCascadingFieldContext(cascadingFieldCtx('l3', 'l4', ['A', 'B'], [['A'], ['B']]));
          this.addCascadingFieldContext(cascadingFieldCtx('l1', 'l2', ['A', 'B', 'C'], [['A'], ['B'], ['A', 'B']]));
          this.addCascadingFieldContext(cascadingFieldCtx('l2', 'l3', ['A', 'B'], [['A'], ['B']]));
        }`),
      },
    });
  const all = { l1: 'A', l2: 'A', l3: 'A', l4: 'A' };

  it('reopens with all its levels, keeps those that still fit, and clears all below one that does not', async () => {
    const rules = registry();
    const form = await rules.open({ record: (await rules.submit(all)).id });
    expect(form.values).toMatchObject(all);
    expect(form.fields.l4.options).toEqual(['A']);
    await form.answer({ l1: 'C' });
    expect(form.values).toMatchObject({ ...all, l1: 'C' });
    await form.answer({ l1: 'B' });
    expect(form.values).toMatchObject({ l1: 'B', l2: null, l3: null, l4: null });
    expect(form.fields.l3.options).toEqual([]);
  });

  it('shows a stored choice that no longer fits as a problem, and does not drop it', async () => {
    const rules = registry();
    await rules.workspace.extensions.switch('cascade.ts', false);
    const { id } = await rules.submit({ l1: 'A', l2: 'B' });
    await rules.workspace.extensions.switch('cascade.ts', true);
    const form = await rules.open({ record: id });
    expect(form.values.l2).toBe('B');
    expect(form.fields.l2).toMatchObject({
      error: '“Option B” does not go with the other answers.',
      errorIsUrgent: true,
    });
  });
});

it('looks up other records, but not those in the bin', async () => {
  const registry = withRules(`validate() {
    if (this.widget('a').value !== 'ask') return;
    const found = this.records.find('thing', { pick: 'Option X' });
    this.log([this.records.count('Thing'), found.map((each) => each.values.n), this.records.get('Thing', found[0].id).values.n, this.records.get('Thing', 'none')]);
  }`);
  await registry.submit({ pick: 'X', n: 1 });
  await registry.submit({ pick: 'Y', n: 2 });
  const binned = await registry.submit({ pick: 'X', n: 3 });
  await registry.delete([binned.id]);
  await registry.submit({ a: 'ask' });
  expect(said(registry)).toEqual(['[2,[1],1,null]']);
});

it('reloads when a file that it imports is saved, and an open form keeps what was typed', async () => {
  const registry = withRules('', {
    'sign.ts': `import { sign } from './lib/sign';\n${extension(`postInit() { this.widget('a').setPrefix(sign); }`)}`,
    'lib/sign.ts': `export const sign = '$';`,
  });
  registry.workspace.extensions.watch();
  const form = await registry.open();
  await form.answer({ a: 'typed' });
  registry.writeFile('lib/sign.ts', Buffer.from(`\uFEFFexport const sign = '€';\r\n`, 'utf16le'));
  await vi.waitFor(async () => {
    await form.answer({});
    expect(form.fields.a.prefix).toBe('€');
  }, 30_000);
  expect((await form.save()).values).toEqual({ a: 'typed' });
});
