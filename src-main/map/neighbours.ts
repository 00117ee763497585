import { reproject } from '../../src-shared/geometry/reproject';
import { type Bounds, positionsOf } from '../../src-shared/geometry/shape';
import type { Neighbour } from '../../src-shared/operations/map';
import { titleOf } from '../../src-shared/profile/title';
import type { Actor } from '../accounts/roles';
import { shapesWithin } from '../land/shape-index';
import type { EntityModel } from '../profiles/entity-model';
import { prepared } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { geometryField } from './scene';

const MOST_NEIGHBOURS = 1000;

/** Every geometry field of the profile, this one first: a house is drawn inside its parcel. */
function layersAround({ profiles }: Workspace, own: EntityModel, ownKey: string): [EntityModel, string][] {
  const others = profiles
    .get(own.profile.key)
    .models.flatMap((model) =>
      [...model.fields.values()]
        .filter(
          ({ key, type, mode }) =>
            type === 'geometry' && mode !== 'hidden' && (model.num !== own.num || key !== ownKey),
        )
        .map(({ key }): [EntityModel, string] => [model, key]),
    );
  return [[own, ownKey], ...others];
}

/** The shapes to show and snap to while one is edited, with their exact coordinates. */
export function neighboursOf(
  workspace: Workspace,
  own: EntityModel,
  ownKey: string,
  bounds: Bounds,
  except: string | undefined,
  viewer: Actor = {},
): { neighbours: Neighbour[]; tooMany: boolean } {
  const { srid } = geometryField(own, ownKey);
  const neighbours: Neighbour[] = [];
  let tooMany = false;
  for (const [index, [model, key]] of layersAround(workspace, own, ownKey).entries()) {
    if (!workspace.roles.may(viewer, 'view', model)) continue;
    const found = shapesWithin(workspace.database, model, key, bounds, MOST_NEIGHBOURS + 1);
    tooMany ||= found.length > MOST_NEIGHBOURS;
    for (const { id, values, shape: stored } of found.length > MOST_NEIGHBOURS ? [] : found) {
      const shape = reproject(stored, stored.srid, srid);
      if ((index === 0 && id === except) || !positionsOf(shape).flat().every(Number.isFinite)) continue;
      neighbours.push({
        key: `${id}/${key}`,
        title: titleOf(values, model.entity, model.context),
        isForeign: index > 0,
        shape,
      });
    }
  }
  return { neighbours, tooMany };
}

export function latestBounds(workspace: Workspace, own: EntityModel, ownKey: string): Bounds | null {
  const latest = prepared<Record<'min_x' | 'min_y' | 'max_x' | 'max_y', number>>(
    workspace.database,
    `SELECT min_x, min_y, max_x, max_y FROM shapes CROSS JOIN records ON records.num = record
     WHERE shapes.entity = ? AND field = ? AND deleted = 0 ORDER BY shapes.num DESC LIMIT 1`,
  );
  for (const [model, key] of layersAround(workspace, own, ownKey)) {
    const box = latest.get(model.num, key);
    if (box) return [box.min_x, box.min_y, box.max_x, box.max_y];
  }
  return null;
}
