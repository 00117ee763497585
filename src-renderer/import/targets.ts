import { typeOf } from '../../src-shared/fields/catalogue';
import { PARENT_RECORD, RECORD_ID } from '../../src-shared/operations/imports';
import { captionIn } from '../../src-shared/profile/label';
import type { EntityView } from '../core/entity-view';

/** All that a column can go to, each with its name. */
export function targetsOf({ fields, context, embedded }: EntityView): { value: string; label: string }[] {
  const own = fields.flatMap((field) => {
    const label = captionIn(field.label, context.language);
    const isShared = fields.some((other) => other !== field && captionIn(other.label, context.language) === label);
    const whole = { value: field.key, label: isShared ? `${label} (${field.key})` : label };
    if (typeOf(field).valueless) return [];
    if (field.type !== 'geometry' || !field.shape.endsWith('point')) return [whole];
    return [
      whole,
      { value: `${field.key}@x`, label: `${label}: longitude or easting` },
      { value: `${field.key}@y`, label: `${label}: latitude or northing` },
    ];
  });
  return [
    ...own,
    { value: RECORD_ID, label: "The record's id" },
    ...(embedded ? [{ value: PARENT_RECORD, label: 'The record that it is within' }] : []),
  ];
}
