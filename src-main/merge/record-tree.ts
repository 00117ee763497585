import { groupBy } from '../../src-shared/group-by';
import { applyDiff, type Values } from '../../src-shared/json';
import { type Logged, versionOf } from '../store/change';
import { isOneLine, Lineage, versionOfHeads } from './lineage';
import { competing, DELETED, type Registers, registersOf, type Standing, valuesIn } from './registers';

/** A record as its changes leave it. */
export interface Settled {
  id: string;
  profile: string;
  entity: string;
  parent: string | null;
  values: Values;
  deleted: boolean;
  version: string;
  updatedAt: string;
  /** By field, or by `DELETED`: every standing value, where they differ. */
  conflicts: Map<string, Standing[]>;
}

/** The logs of one outermost record and of all its rows, by id. */
export type Tree = ReadonlyMap<string, readonly Logged[]>;

const unpurged = (log: readonly Logged[]): Logged[] => log.filter(({ extra }) => !extra?.erased);

export const isForked = (tree: Tree): boolean => ![...tree.values()].map(unpurged).every(isOneLine);

/** Two devices can both create one id, as when they import one file. Then the same creation counts everywhere. */
const creationOf = (log: readonly Logged[]): Logged | undefined =>
  log.filter(({ parents }) => parents.length === 0).sort((a, b) => (a.device < b.device ? -1 : 1))[0];

function replayed(log: readonly Logged[]): Pick<Settled, 'values' | 'deleted'> {
  const state = { values: {}, deleted: false };
  for (const { action, data } of log) {
    state.values = applyDiff(state.values, data);
    if (action !== 'update') state.deleted = action === 'delete';
  }
  return state;
}

type Node = Settled & { field: string | undefined; registers: Registers };

function nodeOf(id: string, log: readonly Logged[], isMerged: boolean): Node | undefined {
  const [creation, last] = [creationOf(log), log.at(-1)];
  if (!creation || !last) return undefined;
  const [parent = null, field] = creation.extra?.in ?? [];
  const identity = { id, profile: creation.profile, entity: creation.entity ?? '', parent, field };
  if (!isMerged) {
    const state = { ...replayed(log), version: versionOf(last), updatedAt: last.at };
    return { ...identity, ...state, conflicts: new Map(), registers: new Map() };
  }
  const lineage = new Lineage(log);
  const registers = registersOf(log, lineage);
  const heads = lineage.heads();
  return {
    ...identity,
    values: valuesIn(registers),
    deleted: registers.get(DELETED)?.[0]?.value === true,
    version: versionOfHeads(heads),
    updatedAt: (heads[0] ?? last).at,
    conflicts: new Map([...registers].filter(([key, standing]) => competing(key, standing).length > 0)),
    registers,
  };
}

/** A field lists the rows that have not been removed, on whichever device they were added. So lists never compete. */
function listRows(parent: Node, field: string, rows: Node[]): void {
  const lists = (parent.registers.get(field) ?? []).map(({ value }) => value ?? []);
  const ids = new Set(rows.map(({ id }) => id));
  // The field has been given another type since.
  if (!lists.every((list) => Array.isArray(list) && list.every((id) => typeof id === 'string' && ids.has(id)))) return;
  const live = new Set(rows.flatMap(({ id, deleted }) => (deleted ? [] : id)));
  const listed = [...new Set([...lists.flat().map(String), ...[...live].sort()])].filter((id) => live.has(id));
  parent.values = applyDiff(parent.values, { [field]: listed.length > 0 ? listed : null });
  parent.conflicts.delete(field);
}

/** What a tree's changes amount to. It depends on which changes there are, and not on the order of their arrival. */
export function settleTree(tree: Tree): Map<string, Settled> {
  const isMerged = isForked(tree);
  const nodes = new Map<string, Node>();
  for (const [id, log] of tree) {
    const node = nodeOf(id, unpurged(log), isMerged);
    if (node) nodes.set(id, node);
  }
  if (!isMerged) return nodes;
  const rowsOf = groupBy(nodes.values(), ({ parent }) => parent ?? '');
  const descend = (node: Node): void => {
    if (node.deleted) node.conflicts.clear();
    for (const [field, rows] of groupBy(rowsOf.get(node.id) ?? [], (row) => row.field ?? '')) {
      listRows(node, field, rows);
      for (const row of rows) {
        row.deleted ||= node.deleted;
        descend(row);
      }
    }
  };
  for (const node of nodes.values()) if (!nodes.has(node.parent ?? '')) descend(node);
  return nodes;
}
