import { mostRows } from '../../src-shared/fields/children';
import { counted } from '../../src-shared/text/wording';
import type { FormState } from './form-state';
import type { Slot } from './slot';

/** A slip of the finger must not open thousands of rows. */
const COUNTED_LIMIT = 500;

/** Keeps as many rows in a field as `count` says. Rows that go come back as they were, if the count rises again. */
export function followRowCount(form: FormState, slot: Slot, count: () => number): void {
  const { field, node } = slot;
  if (field.type !== 'children') return;
  const limit = Math.min(mostRows(field), field.maxCount ?? COUNTED_LIMIT);
  const parked: string[] = [];
  let last: number | undefined;

  const resize = (wanted: number): void => {
    const ids = slot.rows.map(({ id }) => id);
    parked.unshift(...ids.splice(wanted));
    const back = parked.splice(0, wanted - ids.length).filter((id) => !ids.includes(id));
    const fresh = Array.from({ length: wanted - ids.length - back.length }, () => ({ id: null, values: {} }));
    form.write(slot, [
      ...ids.map((id) => ({ id, values: {} })),
      ...back.map((id) => ({ id, values: slot.removedRows.get(id) ?? {} })),
      ...fresh,
    ]);
  };

  const run = (): void => {
    const wanted = Math.max(0, Math.trunc(count()) || 0);
    const fits = form.derivations.read(slot).rows.length === wanted;
    // Opening a stored record drops none of its rows, and rows that are supplied are not cut to fit.
    const isNews = last === undefined ? node.stored === null : wanted !== last;
    last = wanted;
    if (isNews && wanted <= limit) form.later(slot, () => slot.rows.length === wanted || resize(wanted));
    const violation =
      wanted > limit
        ? `The other answers ask for ${counted(wanted, 'row')}, and the limit is ${limit}.`
        : `The other answers ask for ${counted(wanted, 'row')} here.`;
    form.override(slot, run, { fixedRows: fits || wanted > limit, violation: fits ? undefined : violation });
  };
  form.derivations.add({ run, alive: () => node.alive });
}
