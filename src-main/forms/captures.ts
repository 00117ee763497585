import { localDateTime } from '../../src-shared/fields/calendar';
import { fitValue } from '../../src-shared/fields/values';
import { memo } from '../../src-shared/memo';
import type { EntityModel } from '../profiles/entity-model';
import type { FormState } from './form-state';
import type { RecordNode } from './record-node';
import type { Slot } from './slot';

const savedKeys = memo(({ fields }: EntityModel) =>
  [...fields.values()].flatMap(({ key, capture }) => (capture === 'saved' ? key : [])),
);

/** Gives a field the fact about its entry that it captures. */
export function capture(form: FormState, slot: Slot): void {
  const { field, node } = slot;
  const { context } = node.model;
  const { world } = form;
  const fact =
    field.capture === 'user' ? world.user : field.capture === 'device' ? world.device() : localDateTime(context.now());
  form.write(slot, slot.canonical(fitValue(fact, field, context)));
}

/** Fills the fields of new records that wait for the time of the save, and returns them. */
export function captureSaveTime(form: FormState, root: RecordNode): Slot[] {
  const waiting = root
    .tree()
    .flatMap((node) => (node.stored ? [] : savedKeys(node.model).map((key) => node.slot(key))))
    .filter(({ input }) => input === null);
  for (const slot of waiting) capture(form, slot);
  if (waiting.length > 0) form.settle();
  return waiting;
}
