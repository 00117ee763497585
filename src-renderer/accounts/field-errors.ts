import { FieldstoneError } from '../../src-shared/errors';

/** Puts a refusal beside the inputs that it names. `rest` is the refusal if it names none of them. */
export function placeErrors<K extends string>(
  error: unknown,
  fields: K[],
): { at: Partial<Record<K, string>>; rest: unknown } {
  const details = error instanceof FieldstoneError ? error.details : [];
  const placed = fields.flatMap((field) =>
    details.filter((each) => each.field === field).map(({ message }) => [field, message]),
  );
  return { at: Object.fromEntries(placed) as Partial<Record<K, string>>, rest: placed.length > 0 ? null : error };
}
