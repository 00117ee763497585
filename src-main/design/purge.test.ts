import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { entityOf, field, lookup, TestRegistry } from '../testing/registry';
import { designerOf, fieldTarget, retire } from './testing/designer';

describe('a purge', () => {
  it("erases a retired field's values from records, history, drafts, attachments and the disk", async () => {
    const registry = new TestRegistry({
      fields: [field('keep'), field('gone'), field('scan', 'file'), field('rows', 'children', { entity: 'Row' })],
      entities: [entityOf('Row', [field('note')])],
    });
    const { files } = registry.workspace;
    const hash = await files.add(Buffer.from('scan'));
    const { id } = await registry.submit({
      keep: 'kept',
      gone: 'zebrafirst',
      scan: [{ hash, name: 'zebra.pdf', size: 4 }],
      rows: [{ note: 'zebrarow' }],
    });
    await registry.submit({ gone: 'zebrasecond', rows: [{ note: 'zebraother' }] }, { id });
    await (await registry.open({ record: id })).answer({ gone: 'zebradraft', keep: 'drafted' });
    const designer = designerOf(registry);
    await expect(designer.run('purge', { target: fieldTarget('gone') })).rejects.toThrow('Only what is retired');
    for (const key of ['gone', 'scan', 'rows']) {
      await designer.publish(retire(fieldTarget(key)));
      expect(await designer.run('purge', { target: fieldTarget(key) })).toEqual({ count: 1 });
    }
    const onDisk = readdirSync(registry.folder)
      .filter((name) => name.startsWith('fieldstone.db'))
      .map((name) => readFileSync(join(registry.folder, name), 'latin1'));
    expect([onDisk.join('').includes('zebra'), files.has(hash), registry.whole(id)]).toEqual([
      false,
      false,
      { keep: 'kept' },
    ]);
    expect((await registry.open({ record: id })).values.keep).toBe('drafted');
  });

  it('takes an option out of the answers, and is refused while the profile still names its target', async () => {
    const registry = new TestRegistry({
      fields: [field('m', 'multi_choice', { lookup: 'l' }), field('n', 'text', { visibleIf: '${m}' })],
      lookups: [lookup('l', 'A', 'B')],
    });
    const [both, only] = [await registry.submit({ m: ['A', 'B'] }), await registry.submit({ m: ['B'] })];
    const designer = designerOf(registry);
    const target = { kind: 'option', lookup: 'l', code: 'B' };
    await designer.publish(retire(target));
    expect(await designer.run('purge', { target })).toEqual({ count: 2 });
    expect([registry.whole(both.id), registry.whole(only.id), registry.history(both.id)[0].fields[0].after]).toEqual([
      { m: ['A'] },
      {},
      'Option A',
    ]);
    await designer.publish(retire(fieldTarget('m')));
    await expect(designer.run('purge', { target: fieldTarget('m') })).rejects.toThrow('still names this');
  });
});
