import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packetFile } from '../src-main/sync/packet/read-packet';
import { exportChanges, importChanges } from '../src-main/sync/sync-files';
import { ACTING } from '../src-main/sync/testing/fleet';
import { ORIGIN, temporaryFolder } from '../src-main/testing/registry';
import { Workspace } from '../src-main/workspace/workspace';
import { line, median } from './figures';
import { PEOPLE, writePeople } from './people';
import { fieldstoneIn } from './processes';

const ROWS = 100_000;
const ROUNDS = 5;

function emptyWorkspace(folder, name) {
  const [workspace, profile] = [join(folder, name), join(folder, 'profile.json')];
  writeFileSync(profile, JSON.stringify(PEOPLE));
  fieldstoneIn(workspace, 'init');
  fieldstoneIn(workspace, 'profile', 'import', profile);
  return workspace;
}

it('merges 100,000 new records beside importing them', () => {
  const folder = temporaryFolder();
  const [csv, file, work] = ['people.csv', 'people.fssync', 'work'].map((name) => join(folder, name));
  writePeople(csv, ROWS);
  const empty = emptyWorkspace(folder, 'empty');
  /** In a copy of the empty workspace, which is another device of its registry. */
  const afresh = (...args) => {
    rmSync(work, { recursive: true, force: true });
    cpSync(empty, work, { recursive: true });
    fieldstoneIn(work, 'sync', 'status');
    const { seconds, stdout } = fieldstoneIn(work, ...args, '--json');
    expect(JSON.parse(stdout).created).toBe(ROWS);
    return seconds;
  };
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    const imported = afresh('import', 'Test', 'Thing', csv);
    if (round === 0) fieldstoneIn(work, 'sync', 'export', file);
    return [imported, afresh('sync', 'import', file)];
  });
  const [importing, merging] = [0, 1].map((index) => median(rounds.map((times) => times[index])));
  console.log(`\n${ROWS.toLocaleString('en')} new records, as whole processes`);
  line('Imported from CSV (baseline)', importing, 'ratio 1.00');
  line('Merged (target: 1)', merging, `ratio ${(merging / importing).toFixed(2)}`);
});

/** Two devices that have the same records, and know that of each other. */
async function pair(folder, rows) {
  const [csv, copy, file] = ['people.csv', `copy-${rows}`, 'stick.fssync'].map((name) => join(folder, name));
  writePeople(csv, rows);
  const original = emptyWorkspace(folder, `original-${rows}`);
  fieldstoneIn(original, 'import', 'Test', 'Thing', csv);
  cpSync(original, copy, { recursive: true });
  const [a, b] = [Workspace.open(original), Workspace.open(copy)];
  const send = async (from, to) => {
    await exportChanges(from, file, { ...ACTING, device: to.device.id });
    return importChanges(to, packetFile(file), ACTING);
  };
  await send(b, a);
  await send(a, b);
  const model = a.profiles.model('Test', 'Thing');
  const idAt = a.database.$client.prepare('SELECT id FROM records WHERE num = ?').pluck();
  return {
    close: () => Promise.all([a.close(), b.close()]),
    /** Fifty edits all over the registry and fifty new records go one way, and word that they arrived goes back. */
    async exchange(round) {
      for (let count = 0; count < 50; count += 1) {
        const id = idAt.get(1 + Math.floor((rows * count) / 50) + round);
        await a.runner.submit(model, { last_name: `Edited ${round}` }, ORIGIN, id);
        await a.runner.submit(
          model,
          { national_id: `N${round}-${count}`, first_name: 'New', last_name: 'Person' },
          ORIGIN,
        );
      }
      const start = performance.now();
      const { changes } = await send(a, b);
      await send(b, a);
      expect(changes).toBe(100);
      return (performance.now() - start) / 1000;
    },
  };
}

it('exchanges 100 changes in a large registry beside a small one', async () => {
  const folder = temporaryFolder();
  const pairs = [await pair(folder, 10_000), await pair(folder, 1_000_000)];
  const times = [[], []];
  for (let round = 0; round < 9; round += 1)
    for (const [index, each] of pairs.entries()) times[index].push(await each.exchange(round));
  const [small, large] = times.map(median);
  console.log('\nExchanging 100 changes by file, there and back');
  line('Among 10,000 records (baseline)', small, 'ratio 1.00');
  line('Among 1,000,000 (target: 2)', large, `ratio ${(large / small).toFixed(2)}`);
  for (const each of pairs) await each.close();
});
