import { describe, expect, it } from 'vitest';
import { FieldstoneError } from '../../../src-shared/errors';
import { outsideDependants } from '../../design/outside-dependants';
import { UNWATCHED } from '../../jobs/watch';
import { entityOf, extension, field, lookup, ORIGIN, TestRegistry } from '../../testing/registry';
import { allAdditions, describeAddition } from './catalogue';
import { runAddition, showAddition } from './interactions';

const IMPORTS =
  "import { addCommand, addHomeCard, addListener, addRecordAction, addRecordTab, addSettings, applyToCopy } from 'fieldstone';";
const named = (key) => `profile: 'Test', key: '${key}', label: 'The ${key}'`;
const command = (body) => `addCommand({ ${named('go')}, ${body} });`;
const card = (returned) => `addHomeCard({ ${named('card')}, show: ({ records }) => ${returned} });`;
const SETTINGS = `const settings = addSettings({ profile: 'Test', namespace: 'limits', label: 'Limits', fields: [
  { key: 'most', type: 'integer', label: 'Most', default: 3, min: 1 }, { key: 'word', type: 'text', label: 'Word', default: 'too many' }] });`;

/** The module `m.ts`, whose `source` starts on line 2. */
class Office extends TestRegistry {
  constructor(source, others = {}) {
    super({
      fields: [
        field('name'),
        field('count', 'integer', { max: 100 }),
        field('kind', 'choice', { lookup: 'kinds' }),
        field('pin', 'secret'),
      ],
      entities: [entityOf('Note', [field('text')])],
      lookups: [lookup('kinds', 'A', 'B')],
      extensions: { 'm.ts': `${IMPORTS}\n${source}`, ...others },
    });
  }

  run({ inputs = {}, ids = [], origin = ORIGIN as object, watch = UNWATCHED } = {}) {
    return runAddition(
      this.workspace.extensions,
      { address: { profile: 'Test', file: 'm.ts', key: 'go' }, ids, inputs },
      origin,
      watch,
    );
  }

  show(key = 'card', record = undefined, origin: object = ORIGIN) {
    return showAddition(this.workspace.extensions, { address: { profile: 'Test', file: 'm.ts', key }, record }, origin);
  }

  async summary() {
    return (await this.workspace.inspector.summaries()).find(({ file }) => file === 'm.ts');
  }

  async additions() {
    await this.workspace.extensions.ready();
    return allAdditions(this.workspace.extensions);
  }
}

describe('a command', () => {
  it('asks for fields under the form’s rules, and writes as its user through the entity’s own', async () => {
    const office = new Office(
      command(`fields: [
        { key: 'kind', type: 'choice', label: 'Kind', lookup: 'kinds', required: true },
        { key: 'size', type: 'choice', label: 'Size', options: ['Small', { code: 'L', label: 'Large' }], visibleIf: "\${kind} = 'B'" },
        { key: 'note', type: 'link', label: 'Note', entity: 'Note' }],
        run({ values, user, records }) { return JSON.stringify([values, user, records.create('Thing', { kind: values.kind }).values]) }`),
      { 'rules.ts': extension("postInit() { this.widget('count').setValue(7) }") },
    );
    await expect(office.run()).rejects.toMatchObject({
      details: [{ field: 'kind', message: 'Kind: This is required.' }],
    });
    const note = await office.submit({ text: 'N' }, { entity: 'Note' });
    const result = await office.run({ inputs: { kind: 'B', size: 'Large', note: note.id } });
    expect(JSON.parse(result.message)).toEqual([
      { kind: 'B', size: 'L', note: note.id },
      { name: 'Tester' },
      { kind: 'B', count: 7 },
    ]);
    expect(result).toMatchObject({ created: 1, changed: 0 });
    expect(JSON.parse((await office.run({ inputs: { kind: 'A', size: 'L' } })).message)[0]).toEqual({ kind: 'A' });
    expect(office.history(office.list()[0].id)).toMatchObject([{ author: 'Tester', source: 'extension' }]);
  });

  it.each([
    ["throw new Error('Oops')", 'Command “The go” failed in m.ts, line 2: Error: Oops', true],
    ['return { html: "<b>" }', 'It must return text, or a list of blocks', true],
    ['const all = []; for (;;) all.push(new ArrayBuffer(1e7))', 'more than its 64 MB', true],
    ["refuse('Not today.')", /^Not today.$/, false],
    ["try { refuse('Not today.') } catch {}", /^Not today.$/, false],
    ["records.create('Thing', { count: 101 })", /^A new Thing record does not meet the rules. count: /, false],
  ])('writes nothing if it ends with %s', async (ending, message, isFault) => {
    const office = new Office(
      command(`async run({ records, refuse }) { records.create('Thing', { name: 'A' }); ${ending} }`),
    );
    await expect(office.run()).rejects.toThrow(message);
    expect(office.list()).toEqual([]);
    await office.restart();
    expect((await office.summary()).error !== null).toBe(isFault);
  });

  it('writes nothing once it is cancelled, even if it catches that', async () => {
    const office = new Office(
      command("run({ records }) { for (const name of 'ABC') try { records.create('Thing', { name }) } catch {} }"),
    );
    const watch = (_label, done) => {
      if (done > 1) throw new FieldstoneError('cancelled', 'Cancelled.');
    };
    await expect(office.run({ watch })).rejects.toMatchObject({ code: 'cancelled' });
    expect(office.list()).toEqual([]);
  });
});

describe('an action', () => {
  const RAISE = `addRecordAction({ ${named('go')}, entity: 'Thing', run({ ids, records }) {
    for (const id of ids) records.update('Thing', id, { count: records.get('Thing', id).values.count + 1 }) } });`;

  it('changes all of a selection or none of it, and names the record that was refused', async () => {
    const office = new Office(RAISE);
    const ids = [
      (await office.submit({ name: 'Low', count: 1 })).id,
      (await office.submit({ name: 'High', count: 99 })).id,
    ];
    expect(await office.run({ ids: [...ids, ...ids] })).toMatchObject({ changed: 2 });
    await expect(office.run({ ids })).rejects.toThrow(/^“High.*” does not meet the rules/);
    expect(ids.map((id) => office.whole(id).count)).toEqual([2, 100]);
    await office.delete([ids[1]]);
    await expect(office.run({ ids })).rejects.toThrow('1 chosen record is in the bin');
  });

  it('reaches no further than its user', async () => {
    const office = new Office(RAISE + card("String(records.count('Thing'))"));
    const ids = [(await office.submit({ count: 1 })).id];
    const viewer = { ...ORIGIN, role: 'viewer' };
    await expect(office.run({ ids, origin: viewer })).rejects.toMatchObject({ code: 'forbidden' });
    expect(await office.run({ ids, origin: { ...ORIGIN, role: 'officer' } })).toMatchObject({ changed: 1 });
    expect(await office.show('card', undefined, viewer)).toEqual([{ type: 'text', text: '1' }]);
    office.workspace.roles.set('viewer', { general: [], records: ['view'], entities: { 'Test/Thing': [] } });
    await expect(office.show('card', undefined, viewer)).rejects.toMatchObject({ code: 'forbidden' });
    expect((await office.summary()).error).toBeNull();
  });
});

describe('a tab or a card', () => {
  it('gets its record without secrets, and has its names resolved', async () => {
    const office = new Office(`addRecordAction({ ${named('go')}, entity: 'Thing', listed: false, run() {} });
      addRecordTab({ ${named('tab')}, entity: 'thing', show: ({ record: { id, values }, records }) => [
        { type: 'table', columns: ['a', 'b', 'c', 'd'], rows: [[{ entity: 'thing', id }, records.text('Thing', 'kind', values.kind), values.pin, 'x'.repeat(900)]] },
        { type: 'button', runs: 'go' }] });`);
    const { id, title } = await office.submit({ name: 'N', kind: 'A', pin: 'hush' });
    expect(await office.show('tab', id)).toMatchObject([
      { rows: [[{ text: title, entity: 'Thing', id }, 'Option A', null, `${'x'.repeat(499)}…`]] },
      { type: 'button', label: 'The go', launch: { ids: [id], addition: { listed: false } } },
    ]);
  });

  it.each([
    ["[{ type: 'html', html: '<b>' }]", 'Block 1 › type:'],
    ["[{ type: 'table', columns: ['a'], rows: [[1], [{}]] }]", 'Block 1 › rows › 2 › 1: A cell is'],
    ["[{ type: 'table', columns: ['a'], rows: [[1, 2]] }]", 'a cell for each column'],
    ["[{ type: 'table', columns: ['a'], rows: Array(501).fill([1]) }]", '500'],
    ["[{ type: 'table', columns: ['a'], rows: [[{ entity: 'Nope', id: 'x' }]] }]", 'has no entity “Nope”'],
    ["'x'.repeat(600000)", 'more than 500,000 characters'],
    ["[{ type: 'button', runs: 'nope' }]", 'no command or action with the key “nope”'],
    ["records.create('Thing', {})", 'not a function'],
    ['addHomeCard({})', 'at the top level'],
  ])('that returns %s says what failed', async (returned, reason) => {
    const office = new Office(card(returned));
    const { message } = await office.show().catch((error) => error);
    expect(message).toContain('Home card “The card” failed in m.ts, line 2');
    expect(message).toContain(reason);
  });

  it('that hangs costs an open form of the same module nothing', async () => {
    const office = new Office(`${card('{ for (;;); }')}\n${extension('validate() { return true }')}`);
    const form = await office.open();
    await expect(office.show()).rejects.toThrow('more than 1 second');
    await form.answer({ name: 'A' });
    expect((await form.save()).unchecked).toBeNull();
  });
});

describe('settings', () => {
  it('start at their defaults, are checked and kept, and reach a form’s hook in a module that imports them', async () => {
    const rules = `import { settings } from './m';\n${extension(`validate() {
      const { most, word } = settings.values;
      if (this.widget('count').value > most) this.widget('count').setError(most + ' ' + word); }`)}`;
    const office = new Office(`export ${SETTINGS}`, { 'rules.ts': rules });
    expect(await office.refusal({ count: 4 })).toEqual(['count: 3 too many']);
    const [{ declared }, ...others] = await office.additions();
    expect(others).toEqual([]);
    const { settings } = office.workspace.extensions;
    expect(() => settings.save(declared, { most: 0 }, '')).toThrow('Some fields need attention');
    settings.save(declared, { most: '5' }, '');
    settings.save(declared, { word: null }, '');
    await office.submit({ count: 4 });
    await office.restart();
    expect(await office.refusal({ count: 6 })).toEqual(['count: 5 undefined']);
  });
});

describe('a module’s additions', () => {
  it.each([
    [command('run: 1'), 'addCommand: run: This must be a function'],
    [command('run() {}, lable: 1'), 'lable'],
    [command('run() {}') + command('run() {}'), '“go” is used twice'],
    ["addListener({ profile: 'Test', entity: 'Thing' })", 'needs one of recordCreated'],
    ["addListener({ profile: 'Test', entity: 'Thing', recordUpdated() {} })", 'recordUpdated'],
    ['addHomeCard()', 'needs the name of a profile'],
  ])('do not load as %s', async (source, reason) => {
    expect(await new Office(source).summary()).toMatchObject({
      state: 'broken',
      error: expect.stringContaining(reason),
    });
  });

  it('have their wrong names and fields pointed out before anyone meets them', async () => {
    const office = new Office(`addRecordTab({ ${named('tab')}, entity: 'Nope', show() {} });
      ${command("fields: [{ key: 'a', type: 'choice', label: 'A', lookup: 'none' }], run() {}")}
      addSettings({ profile: 'Test', namespace: 's', label: 'S', fields: [{ key: 'b', type: 'photo', label: 'B' }] });`);
    expect((await office.summary()).warnings).toEqual([
      'The profile “Test” has no entity “Nope”.',
      expect.stringMatching(/^addCommand: fields › a › lookup: /),
      'addSettings: fields › b: Only a record can have the type photo',
    ]);
  });

  it('are named to a designer who takes away what they use', async () => {
    const { workspace } = new Office(card("String(records.find('thing', { kind: 'A' }).length)"));
    const users = async (target) => (await outsideDependants(workspace, workspace.profiles.get('Test'), target)).length;
    const targets = [
      { kind: 'field', entity: 'Thing', field: 'kind' },
      { kind: 'field', entity: 'Thing', field: 'pin' },
      { kind: 'entity', entity: 'Thing' },
      { kind: 'entity', entity: 'Note' },
    ];
    expect(await Promise.all(targets.map(users))).toEqual([1, 0, 1, 0]);
  });

  it('belong to their profile for a bundle, and move to its copy with settings of their own', async () => {
    const source = `${SETTINGS}${card('String(settings.values.most)')}`;
    const office = new Office(source, {
      'copy.ts': `${IMPORTS}${source} applyToCopy(['Test'], 'Copy');`,
      'off.ts': `${IMPORTS}${card('')}`,
    });
    office.publish({ key: 'Copy', label: 'Copy' });
    const all = await office.additions();
    const { extensions } = office.workspace;
    expect(extensions.modules.map(({ profiles }) => [...new Set(profiles)])).toEqual([['Copy'], ['Test'], ['Test']]);
    extensions.settings.save(all[0].declared, { most: 9 }, '');
    expect(await showAddition(extensions, describeAddition(all[1]), ORIGIN)).toMatchObject([{ text: '9' }]);
    expect(await office.show()).toMatchObject([{ text: '3' }]);
  });
});
