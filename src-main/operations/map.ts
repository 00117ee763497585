import { join } from 'node:path';
import { typeOf } from '../../src-shared/fields/catalogue';
import { readValue } from '../../src-shared/fields/values';
import { readGpx } from '../../src-shared/geometry/gpx';
import { isShape } from '../../src-shared/geometry/shape';
import type { mapOperations } from '../../src-shared/operations/map';
import { decodeText } from '../files/decode-text';
import { storedOverlaps } from '../land/overlaps';
import { BasemapStore } from '../map/basemap-store';
import { hitOf } from '../map/hit';
import { latestBounds, neighboursOf } from '../map/neighbours';
import { geometryField, sceneOf } from '../map/scene';
import { tileOf } from '../map/tile';
import type { Workspace } from '../workspace/workspace';
import type { Handlers } from './handlers';

const stores = new WeakMap<Workspace, BasemapStore>();

function basemapsOf(workspace: Workspace): BasemapStore {
  const store = stores.get(workspace) ?? new BasemapStore(workspace.database, join(workspace.folder, 'basemaps'));
  stores.set(workspace, store);
  return store;
}

export const mapHandlers: Handlers<typeof mapOperations> = {
  async 'map.overview'(query, { workspace }) {
    const { version, count, extent, legend } = await sceneOf(workspace, query);
    return { version, count, extent, legend };
  },

  'map.tile': async (query, { workspace }) =>
    tileOf(workspace, await sceneOf(workspace, query), query.z, query.x, query.y),

  'map.hit': async (query, { workspace }) => hitOf(workspace, await sceneOf(workspace, query), query),

  'map.neighbours': ({ profile, entity, field, bounds, except }, { workspace, origin }) =>
    neighboursOf(workspace, workspace.profiles.model(profile, entity), field, bounds, except, origin),

  'map.overlaps'({ profile, entity, field: key, shape: input, except = '' }, { workspace }) {
    const model = workspace.profiles.model(profile, entity);
    const field = geometryField(model, key);
    const shape = readValue(input, field, model.context);
    if (!isShape(shape) || typeOf(field).validate?.(shape, field, model.context, null)) return [];
    return storedOverlaps(workspace.database, model, key, shape, [except]);
  },

  'map.latest': ({ profile, entity, field }, { workspace }) =>
    latestBounds(workspace, workspace.profiles.model(profile, entity), field),

  'map.readGpx': ({ name, base64 }) => readGpx(decodeText(Buffer.from(base64, 'base64'), name).text, name),

  'basemaps.list': (_input, { workspace }) => basemapsOf(workspace).all(),

  async 'basemaps.add'({ file }, { workspace }) {
    try {
      return await basemapsOf(workspace).add(workspace.transfers.pathOf(file), file.name);
    } finally {
      workspace.transfers.discard(file.id);
    }
  },

  'basemaps.show': ({ id, shown }, { workspace }) => basemapsOf(workspace).show(id, shown),

  'basemaps.remove': ({ id }, { workspace }) => basemapsOf(workspace).remove(id),

  async 'basemaps.tile'({ id, z, x, y }, { workspace }) {
    const bytes = await basemapsOf(workspace).tile(id, z, x, y);
    return bytes?.length ? Buffer.from(bytes).toString('base64') : null;
  },
};
