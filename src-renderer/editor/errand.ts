import { z } from 'zod';
import { propertyOf } from '../../src-shared/json';

const errandSchema = z.object({
  /** The address of the field to start in. */
  field: z.string().nullable(),
  /** What is to be looked at. */
  notes: z.array(z.string()),
  /** Where leaving the form leads. */
  back: z.string(),
});

/** Why another screen has opened a record. It travels as the `errand` of the history entry's state. */
export type Errand = z.infer<typeof errandSchema>;

export function currentErrand(): Errand | undefined {
  return errandSchema.safeParse(propertyOf(history.state, 'errand')).data;
}
