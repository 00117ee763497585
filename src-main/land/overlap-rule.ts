import type { FieldOf } from '../../src-shared/fields/catalogue';
import { overlapOf } from '../../src-shared/geometry/overlap';
import { isShape, kindOf, type Shape } from '../../src-shared/geometry/shape';
import { overlapText } from '../../src-shared/geometry/wording';
import { sameJson } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { titleOf } from '../../src-shared/profile/title';
import type { RecordNode } from '../forms/record-node';
import type { Finding, StoreRule } from '../forms/store-rule';
import type { EntityModel } from '../profiles/entity-model';
import { Acceptances } from '../review/acceptances';
import type { Origin } from '../store/change-log';
import { storedOverlaps } from './overlaps';

const guarded = new WeakMap<EntityModel, FieldOf<'geometry'>[]>();

function guardedFields(model: EntityModel): FieldOf<'geometry'>[] {
  const known = guarded.get(model);
  if (known) return known;
  const fields = [...model.fields.values()]
    .filter((field) => field.type === 'geometry')
    .filter(({ overlap = 'allow' }) => overlap !== 'allow');
  guarded.set(model, fields);
  return fields;
}

function soundShape(node: RecordNode, key: string): Shape | undefined {
  const { visible, value, problem } = node.slot(key);
  return visible && problem === null && isShape(value) ? value : undefined;
}

export const overlapRule: StoreRule = {
  appliesTo: (model) => guardedFields(model).length > 0,
  check(node, store) {
    const { model, holder } = node;
    // The other rows of the same form count as they stand in it, and not as they were stored.
    const rows = holder?.rows.filter((row) => row !== node) ?? [];
    const except = [node.id, ...rows.map(({ id }) => id), ...(holder?.removedRows.keys() ?? [])];
    return guardedFields(model).flatMap(({ key, label, overlap: setting }): Finding[] => {
      const shape = soundShape(node, key);
      if (!shape) return [];
      const inForm = rows.flatMap((row) => {
        const other = soundShape(row, key);
        const overlap = other && overlapOf(shape, other);
        return overlap ? [{ ...overlap, id: row.id, title: titleOf(row.values(), model.entity, model.context) }] : [];
      });
      const overlaps = [...inForm, ...storedOverlaps(store.database, model, key, shape, except)];
      if (overlaps.length === 0) return [];
      const message = overlapText(kindOf(shape.type), overlaps);
      if (setting === 'forbid') return [{ key, message, others: overlaps.map(({ id }) => ({ id })) }];
      const labelled = (text: string): string => `${labelIn(label, model.context.language)}: ${text}`;
      const others = overlaps.map((each) => ({
        id: each.id,
        message: labelled(overlapText(kindOf(shape.type), [each])),
      }));
      const onSaved = (origin: Origin): void => {
        // Whoever saves another field has not been looking at the map.
        if (sameJson(node.slot(key).value, node.slot(key).stored)) return;
        for (const { id } of others) new Acceptances(store).noteWarned({ ids: [node.id, id], key }, origin);
      };
      return [{ key, message: labelled(message), warning: true, others, onSaved }];
    });
  },
};
