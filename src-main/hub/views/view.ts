import { attempt, type Sql } from '../postgres';
import type { Column } from './columns';
import { claimName, digestOf, identifier, literal } from './names';

const HAS_DEPENDANTS = '2BP01';
const OTHER_COLUMNS = '42P16';

export interface View {
  entity: number;
  name: string;
  comment: string;
  columns: Column[];
}

const inSchema = (name: string): string => `fieldstone.${identifier(name)}`;
const rowsOf = (entity: number): string => `entity = ${entity} AND NOT deleted`;

const namesOf = async (sql: Sql, statement: string, ...values: unknown[]): Promise<string[]> =>
  (await sql<{ name: string }>(statement, ...values)).map(({ name }) => name);

/** One that somebody has built on gets another name, so that their own views stay. */
export async function removeView(sql: Sql, name: string, report: (message: string) => void): Promise<void> {
  const failure = await attempt(sql, () => sql(`DROP VIEW ${inSchema(name)}`));
  if (!failure) return;
  if (failure.state !== HAS_DEPENDANTS) throw failure;
  const taken = await namesOf(
    sql,
    "SELECT relname AS name FROM pg_class WHERE relnamespace = 'fieldstone'::regnamespace",
  );
  const former = claimName(`${name}_former`, name, new Set(taken));
  await sql(`ALTER VIEW ${inSchema(name)} RENAME TO ${identifier(former)}`);
  report(
    `Other views are built on ${name}, which has lost or changed a column. They now read ${former}, which has the former columns.`,
  );
}

/** Gives each geometry column a spatial index, and drops those of columns that are gone. */
export async function indexShapes(sql: Sql, entity: number, columns: Column[]): Promise<void> {
  const start = `shapes_${entity}_`;
  const shapes = columns.filter(({ isGeometry }) => isGeometry);
  const wanted = new Map(shapes.map((column) => [start + digestOf(column.sql).slice(0, 12), column.sql]));
  const present = await namesOf(
    sql,
    "SELECT indexname AS name FROM pg_indexes WHERE schemaname = 'fieldstone_hub' AND starts_with(indexname, $1)",
    start,
  );
  // A reader can make this fail, so it comes before the long work.
  for (const name of present) if (!wanted.has(name)) await sql(`DROP INDEX ${identifier(name)}`);
  for (const [name, expression] of wanted)
    if (!present.includes(name))
      await sql(`CREATE INDEX ${name} ON records USING gist ((${expression})) WHERE ${rowsOf(entity)}`);
}

/** With a second source, PostgreSQL lets nobody write through the view. */
const definitionOf = ({ name, entity }: View, columns: Column[]): string =>
  `VIEW ${inSchema(name)} AS SELECT ${columns.map((column) => `${column.sql} AS ${identifier(column.name)}`).join()}
    FROM records, (SELECT) AS read_only WHERE ${rowsOf(entity)}`;

/** New columns go to the end, so that the view can stay. Failing that it is made anew, for the same readers. */
async function replaceView(sql: Sql, view: View, report: (message: string) => void): Promise<void> {
  const own = inSchema(view.name);
  const present = await namesOf(
    sql,
    'SELECT attname AS name FROM pg_attribute WHERE attrelid = $1::regclass ORDER BY attnum',
    own,
  );
  const place = ({ name }: Column): number => present.indexOf(name) + 1 || present.length + 1;
  const ordered = [...view.columns].sort((a, b) => place(a) - place(b));
  const failure = await attempt(sql, () => sql(`CREATE OR REPLACE ${definitionOf(view, ordered)}`));
  if (!failure) return;
  if (failure.state !== OTHER_COLUMNS) throw failure;
  const readers = await namesOf(
    sql,
    `SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS name
      FROM pg_class, aclexplode(relacl) WHERE oid = $1::regclass AND privilege_type = 'SELECT'`,
    own,
  );
  await removeView(sql, view.name, report);
  await sql(`CREATE ${definitionOf(view, view.columns)}`);
  if (readers.length > 0) await sql(`GRANT SELECT ON ${own} TO ${readers.join()}`);
}

export async function putView(sql: Sql, view: View, exists: boolean, report: (message: string) => void): Promise<void> {
  const own = inSchema(view.name);
  await (exists ? replaceView(sql, view, report) : sql(`CREATE ${definitionOf(view, view.columns)}`));
  const comments = view.columns.map(
    ({ name, comment }) => `COMMENT ON COLUMN ${own}.${identifier(name)} IS ${literal(comment)}`,
  );
  await sql([`COMMENT ON VIEW ${own} IS ${literal(view.comment)}`, ...comments].join(';'));
  await indexShapes(sql, view.entity, view.columns);
}
