import { randomUUID } from 'node:crypto';
import { sql } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { type FieldOf, typeOf } from '../../src-shared/fields/catalogue';
import { compileFilter } from '../../src-shared/filters/filter';
import { type Bounds, GEOMETRY_TYPES, type Kind, kindOf } from '../../src-shared/geometry/shape';
import type { Json } from '../../src-shared/json';
import { BY_CREATION } from '../../src-shared/operations/records';
import type { LegendEntry, MapOverview, SceneQuery } from '../../src-shared/operations/map';
import { quoted } from '../../src-shared/text/wording';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import { fieldJson } from '../store/field-index';
import type { Workspace } from '../workspace/workspace';
import { Colouring } from './colouring';
import { Turns } from './turns';

const BATCH = 1000;
const SCENES_KEPT = 3;

/** Where the records of a list lie, and their colours: all that it takes to tell what a tile shows. */
export interface Scene extends MapOverview {
  model: EntityModel;
  key: string;
  kind: Kind;
  /** Each shape's `num` in the `shapes` table. */
  shapes: Uint32Array;
  /** Four numbers a shape, in Web Mercator. */
  boxes: Float64Array;
  /** Each shape's place in the legend. */
  entries: Uint8Array;
}

type Row = [num: number, record: number, deleted: number, ...box: Bounds, ...json: (string | null)[]];

export function geometryField(model: EntityModel, key: string): FieldOf<'geometry'> {
  const field = fieldOf(model, key);
  if (field.type !== 'geometry') throw new FieldstoneError('bad_input', `${quoted(key)} is not a geometry field.`);
  return field;
}

function extentOf(boxes: number[]): Bounds | null {
  const extent: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  boxes.forEach((edge, at) => (extent[at % 4] = (at % 4 < 2 ? Math.min : Math.max)(extent[at % 4] ?? edge, edge)));
  return boxes.length > 0 ? extent : null;
}

async function build(
  { database, list }: Workspace,
  model: EntityModel,
  query: SceneQuery,
  isWanted: () => boolean,
): Promise<Scene> {
  const { field: key, search = '', filters = [], bin = false, colourBy } = query;
  const kind = kindOf(GEOMETRY_TYPES[geometryField(model, key).shape]);
  const tests = filters.map((filter) => compileFilter(filter, fieldOf(model, filter.field), model.context));
  const coloured = colourBy === undefined ? undefined : fieldOf(model, colourBy);
  if (coloured && typeOf(coloured).secret) throw new FieldstoneError('refused', 'A secret cannot colour the map.');
  const colouring = coloured && new Colouring(coloured, model.context);
  const columns = [...filters.map(({ field }) => field), ...(coloured ? [coloured.key] : [])];
  const found = search.trim()
    ? new Set(list.nums(model, { search, bin, sort: { field: BY_CREATION, descending: false } }))
    : undefined;
  const batchAfter = (num: number): Row[] =>
    database.values<Row>(sql`
      SELECT shapes.num, record, deleted, min_x, min_y, max_x, max_y ${sql.join(columns.map((each) => sql`, ${fieldJson(each)}`))}
      FROM shapes CROSS JOIN records ON records.num = record
      WHERE shapes.entity = ${model.num} AND field = ${key} AND shapes.num > ${num} ORDER BY shapes.num LIMIT ${BATCH}`);

  const [shapes, boxes, values]: [number[], number[], number[]] = [[], [], []];
  const turns = new Turns();
  for (let rows = batchAfter(0); rows.length > 0; rows = batchAfter(rows.at(-1)?.[0] ?? Infinity)) {
    for (const [num, record, deleted, west, south, east, north, ...json] of rows) {
      if (Boolean(deleted) !== bin) continue;
      const value = colouring?.note(json.at(-1) ?? null) ?? 0;
      if (
        found?.has(record) === false ||
        !tests.every((test, index) => test(JSON.parse(json[index] ?? 'null') as Json))
      )
        continue;
      shapes.push(num);
      boxes.push(west, south, east, north);
      values.push(value);
    }
    if (turns.isUp) await turns.giveWay();
    if (!isWanted() || !database.$client.open) throw new FieldstoneError('cancelled', 'Another map was asked for.');
  }

  const plain: LegendEntry[] = [{ kind: 'category', rank: 0, label: '', count: 0 }];
  const { legend, entryOf } = colouring?.classes() ?? { legend: plain, entryOf: () => 0 };
  await turns.giveWay();
  const entries = Uint8Array.from(values, entryOf);
  for (const entry of entries) (legend[entry] as LegendEntry).count += 1;
  const overview = { version: randomUUID(), count: shapes.length, extent: extentOf(boxes), legend };
  return { ...overview, model, key, kind, shapes: Uint32Array.from(shapes), boxes: Float64Array.from(boxes), entries };
}

const scenes = new WeakMap<Workspace, Map<string, Promise<Scene>>>();

/** The scene of a list, which is worked out once and then serves every tile until a record changes. */
export function sceneOf(workspace: Workspace, query: SceneQuery): Promise<Scene> {
  const { profile, entity, field, search, filters, bin, colourBy } = query;
  const model = workspace.profiles.model(profile, entity);
  const { language, dateFormat } = model.context;
  const id = JSON.stringify([
    model.num,
    field,
    search,
    filters,
    bin,
    colourBy,
    workspace.changes.latest(),
    language,
    dateFormat,
  ]);
  const kept = scenes.get(workspace) ?? new Map<string, Promise<Scene>>();
  scenes.set(workspace, kept);
  const scene = kept.get(id) ?? Promise.resolve().then(() => build(workspace, model, query, () => kept.has(id)));
  scene.catch(() => kept.get(id) === scene && kept.delete(id));
  // The one that was used last goes to the end.
  kept.delete(id);
  kept.set(id, scene);
  for (const old of [...kept.keys()].slice(0, -SCENES_KEPT)) kept.delete(old);
  return scene;
}

/** The places in the scene of the shapes whose boxes reach into bounds. */
export function placesWithin({ boxes }: Scene, [west, south, east, north]: Bounds): number[] {
  const places: number[] = [];
  for (let at = 0; at < boxes.length; at += 4) {
    if ((boxes[at] as number) > east || (boxes[at + 2] as number) < west) continue;
    if ((boxes[at + 1] as number) <= north && (boxes[at + 3] as number) >= south) places.push(at / 4);
  }
  return places;
}

export function boxAt({ boxes }: Scene, place: number): Bounds {
  const at = place * 4;
  return [boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]] as Bounds;
}
