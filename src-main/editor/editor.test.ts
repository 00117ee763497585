import { describe, expect, it } from 'vitest';
import { extension, field, TestRegistry } from '../testing/registry';

const fields = [field('a'), field('b'), field('n', 'integer'), field('twice', 'integer')];
const rules = extension(`postInit() {
  this.widget('twice').setEnabled(false);
  this.widget('n').onChange((n) => this.widget('twice').setValue(n && n * 2));
  this.widget('a').onChange((a) => this.widget('b').setVisible(a !== 'hide'));
}`);
const open = () => new TestRegistry({ fields, extensions: { 'rules.ts': rules } });
const waiting = (registry) => registry.workspace.editor.waitingDrafts([registry.model()]);

describe('a draft', () => {
  it('comes back as typed, with what is unreadable or hidden, and goes when the record is saved', async () => {
    const registry = open();
    await (await registry.open()).answer({ b: 'hidden', a: 'hide', n: '12x' });
    await registry.restart();
    expect(waiting(registry)).toHaveLength(1);
    const form = await registry.open();
    expect(form.values).toEqual({ a: 'hide', b: 'hidden', n: '12x', twice: null, _keys: null });
    await form.answer({ n: '12' });
    expect((await form.save()).values).toEqual({ a: 'hide', n: 12, twice: 24 });
    expect(waiting(registry)).toEqual([]);
  });

  it('keeps what the user typed over a value that a handler suggests', async () => {
    const suggests = extension(`postInit() { this.widget('b').onChange((b) => this.widget('a').setValue(b)); }`);
    const registry = new TestRegistry({ fields, extensions: { 'suggests.ts': suggests } });
    await (await registry.open()).answer({ b: 'suggested', a: 'mine' });
    await registry.restart();
    expect((await registry.open()).values).toMatchObject({ a: 'mine', b: 'suggested' });
  });

  it('is not taken from a form that is open, and is not left by a form that is as it was', async () => {
    const registry = open();
    const first = await registry.open();
    await first.answer({ a: 'first' });
    expect((await registry.open()).values.a).toBeNull();
    await first.answer({ a: null });
    registry.workspace.editor.closeAllOf('window');
    expect(waiting(registry)).toEqual([]);
  });
});

describe('a save over a record that changed meanwhile', () => {
  async function twoForms() {
    const registry = open();
    const { id } = await registry.submit({ a: 'a0', b: 'b0', n: 1 });
    return { registry, id, mine: await registry.open({ record: id }), theirs: await registry.open({ record: id }) };
  }

  it('keeps both edits where they touch different fields, or agree', async () => {
    const { mine, theirs } = await twoForms();
    await mine.answer({ a: 'mine', b: 'same' });
    await theirs.answer({ n: 5, b: 'same ' });
    await theirs.save();
    expect((await mine.save()).values).toEqual({ a: 'mine', b: 'same', n: 5, twice: 10 });
  });

  it.each([
    [[], { n: 2, twice: 4 }],
    [['n'], { n: 3, twice: 6 }],
  ])('asks where they differ, and keeps theirs for %j', async (keepTheirs, expected) => {
    const { registry, id, mine, theirs } = await twoForms();
    await mine.answer({ n: 2, a: 'mine' });
    await theirs.answer({ n: 3 });
    await theirs.save();
    const { conflicts, version } = await mine.trySave();
    expect(conflicts).toEqual([{ address: 'n', label: 'n', mine: '2', theirs: '3' }]);
    expect((await mine.save({ version, keepTheirs })).values).toEqual({ a: 'mine', b: 'b0', ...expected });
    expect(registry.history(id)[1].fields).toContainEqual({ label: 'n', before: '1', after: '3' });
  });

  it('asks again if the record changes while the user decides', async () => {
    const { registry, id, mine } = await twoForms();
    await mine.answer({ a: 'mine' });
    await registry.submit({ a: 'second' }, { id });
    const { version } = await mine.trySave();
    await registry.submit({ a: 'third' }, { id });
    expect((await mine.trySave({ version, keepTheirs: [] })).conflicts).toEqual([
      { address: 'a', label: 'a', mine: 'mine', theirs: 'third' },
    ]);
  });

  it('stops to say so when the rules would drop one edit for the other', async () => {
    const { registry, id, mine } = await twoForms();
    await mine.answer({ b: 'mine' });
    await registry.submit({ a: 'hide' }, { id });
    const { version } = await mine.trySave();
    expect((await mine.trySave({ version, keepTheirs: [] })).status).toBe('refused');
    expect(mine.notices.at(-1).message).toContain('cannot hold “mine”');
    await mine.answer({ a: 'show' });
    expect((await mine.save()).values).toMatchObject({ a: 'show', b: 'mine' });
  });

  it('merges a draft from before a restart, and brings a deleted record back', async () => {
    const { registry, id, mine } = await twoForms();
    await mine.answer({ a: 'mine' });
    await registry.restart();
    await registry.submit({ b: 'theirs' }, { id });
    await registry.delete([id]);
    const resumed = await registry.open({ record: id });
    expect(resumed.values).toMatchObject({ a: 'mine', b: 'theirs' });
    expect(await resumed.save()).toMatchObject({
      deleted: false,
      values: { a: 'mine', b: 'theirs' },
    });
  });
});

it('warns when newer rules drop a stored value as the record opens', async () => {
  const registry = new TestRegistry({ fields: [field('a')] });
  const { id } = await registry.submit({ a: 'old' });
  expect((await registry.open({ record: id })).notices).toEqual([]);
  registry.publish({ fields: [field('a', 'text', { visibleIf: 'false()' })] });
  expect((await registry.open({ record: id })).notices[0].message).toContain('a (old)');
});

it('sends a window only what the rules changed, and never echoes what was typed', async () => {
  const form = await open().open();
  expect(await form.answer({ n: ' 21' })).toEqual({ values: { twice: 42 }, fields: {}, notices: [], dirty: true });
  expect((await form.answer({ twice: 1 })).values).toEqual({ twice: 42 });
});
