import { z } from 'zod';
import type { Json, Values } from '../../../src-shared/json';
import { prepared } from '../../store/database';
import type { Workspace } from '../../workspace/workspace';

/** By name. */
export type Things = Map<string, Values>;

/** Things of one kind that every device has, and that live in a table or property of their own. */
export interface Shelf {
  /** What their subjects in the log start with. */
  kind: string;
  read(workspace: Workspace): Things;
  /** Stores what the log says. `changed` names those of which it says something new. */
  write(workspace: Workspace, things: Things, changed: string[]): void;
  /** Whether `write` can store what a change from another device says. It may throw in place of false. */
  takes?(data: Values, name: string): boolean;
  /** What `read` gives after `write`, where that is not quite what the log says. */
  asWritten?(things: Things): Things;
  /** How a conflict is told. Where it gives nothing, the value that ranks first stands, and nobody is asked. */
  describe?(name: string, key: string, values: Values): Wording | undefined;
}

export interface Wording {
  title: string;
  label: string;
  text(value: Json): string;
}

const cellSchema = z.union([z.string(), z.number()]);

/** A table whose rows are each replaced whole. Its columns' names are part of the sync format. */
export function tableShelf(
  kind: string,
  table: string,
  keys: string[],
  others: string[] = [],
  optional: string[] = [],
): Shelf {
  const columns = [...keys, ...others, ...optional];
  return {
    kind,
    read({ database }) {
      const rows = prepared<Values>(database, `SELECT ${columns.join()} FROM ${table}`).all();
      return new Map(rows.map((row) => [JSON.stringify(keys.map((key) => row[key])), { row }]));
    },
    takes({ row }, name) {
      const cells = columns.map((each) => [each, optional.includes(each) ? cellSchema.nullable() : cellSchema]);
      return (
        z.array(cellSchema).length(keys.length).safeParse(JSON.parse(name)).success &&
        z.object(Object.fromEntries(cells)).nullish().safeParse(row).success
      );
    },
    write({ database }, things, changed) {
      const remove = `DELETE FROM ${table} WHERE ${keys.map((key) => `${key} = ?`).join(' AND ')}`;
      const add = `INSERT OR REPLACE INTO ${table} (${columns.join()}) VALUES (${columns.map((each) => `@${each}`).join()})`;
      for (const name of changed) {
        prepared(database, remove).run(JSON.parse(name));
        const row = things.get(name)?.row;
        if (row) prepared(database, add).run(row);
      }
    },
  };
}
