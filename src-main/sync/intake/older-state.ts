import { parseVersion, versionOf } from '../../store/change';
import type { RawChange } from '../../store/change-log';
import { prepared } from '../../store/database';
import type { Workspace } from '../../workspace/workspace';
import { type Head, type Item, markOf } from '../packet/format';
import { Peers } from '../peers';

/** Undefined if this device does not have the change. */
export function agrees({ database }: Workspace, [device, seq, mark]: Head['marks'][number]): boolean | undefined {
  const sql = 'SELECT at, action, record FROM changes WHERE device = ? AND seq = ?';
  const change = prepared<RawChange>(database, sql).get(device, seq);
  return change && markOf(change) === mark;
}

/** A whole disk can be put back, which leaves no trace on it. Then others know of changes that this device forgot. */
export function isOlderState(workspace: Workspace, { has, marks }: Head): boolean {
  const { device } = workspace.changes;
  return (
    (has[device] ?? 0) > workspace.changes.lastSeq() ||
    marks.some((mark) => mark[0] === device && agrees(workspace, mark) === false)
  );
}

/** The last of this device's changes that others are known to have just as it has them. */
export async function lastShared(workspace: Workspace, { marks }: Head, items: AsyncIterable<Item>): Promise<number> {
  const { device } = workspace.changes;
  let last = Math.max(0, ...new Peers(workspace.database).all().map(({ has }) => has[device] ?? 0));
  const compare = (mark: Head['marks'][number]): void => {
    if (mark[0] === device && mark[1] > last && agrees(workspace, mark)) last = mark[1];
  };
  marks.forEach(compare);
  for await (const item of items)
    for (const change of 'changes' in item ? item.changes : [])
      if (change.device === device) compare([device, change.seq, markOf(change)]);
  return last;
}

/** Carries on as a new device, which takes over the changes after `shared`. Call it in a transaction. */
export function branchOff(workspace: Workspace, shared: number): void {
  const { database, changes, profiles } = workspace;
  const old = changes.device;
  workspace.device.carryOnAsNew((device) => {
    const pattern = new RegExp(String.raw`\b${old}:\d+`, 'g');
    const rename = (version: string): string => {
      const { seq } = parseVersion(version);
      return seq > shared ? versionOf({ device, seq: seq - shared }) : version;
    };
    database.$client.function('renamed', (text: unknown) =>
      typeof text === 'string' ? text.replace(pattern, rename) : null,
    );
    const run = (sql: string, ...values: unknown[]): unknown => database.$client.prepare(sql).run(values);
    run(
      `UPDATE changes SET device = ?, seq = seq - ?, parents = renamed(parents), extra = renamed(extra),
         record = iif(action = 'basis', '@basis/' || ?, record), data = iif(action = 'document', renamed(data), data)
       WHERE device = ? AND seq > ?`,
      device,
      shared,
      device,
      old,
      shared,
    );
    for (const [table, column] of [
      ['records', 'version'],
      ['profiles', 'version'],
      ['drafts', 'base_version'],
      ['designs', 'base_version'],
    ])
      run(`UPDATE ${table} SET ${column} = renamed(${column}) WHERE instr(${column}, ?)`, old);
    // Which of two competing values is shown goes by their devices.
    for (const root of prepared<string>(database, 'SELECT root FROM forks').pluck().all()) {
      const models = profiles.allModels();
      for (const moved of workspace.records.settler.settle(root))
        workspace.records.reindexMoved(moved, (num) => models.find((model) => model.num === num));
    }
  });
  profiles.forget();
}
