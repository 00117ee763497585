import { z } from 'zod';

/** The screen that a tenure entry's draft belongs to. */
export const TENURE_SCREEN = '~tenure';

export const HOLDER_LIMIT = 200;

/** What a transfer takes over from the relationship that it ends, and so does not ask for. */
export const FIXED_IN_TRANSFER = ['unit', 'type', 'end'] as const;

const holderSchema = z.strictObject({
  id: z.string(),
  /** The relationship's link that `party` goes in. */
  field: z.string(),
  party: z.json(),
  share: z.json(),
});

/** What the guided screen holds beside its form. The form has the terms that every holder gets. */
export const entrySchema = z.strictObject({
  screen: z.literal(TENURE_SCREEN),
  version: z.literal(1),
  /** The relationship's link to the kind of unit that is being asked for. */
  unitField: z.string(),
  /** For a transfer: the relationship that it ends. */
  from: z.string().nullable(),
  holders: z.array(holderSchema).min(1).max(HOLDER_LIMIT),
});

export type TenureEntry = z.infer<typeof entrySchema>;
export type Holder = z.infer<typeof holderSchema>;

/** Where a problem with a holder is reported, as a row's field would be. */
export const holderAddress = (holder: Pick<Holder, 'id'>, part: 'party' | 'share'): string => `${holder.id}/${part}`;
