const fieldsNaming = (hash: string, data: string): string[] =>
  Object.entries(JSON.parse(data) as object).flatMap(([key, value]) =>
    JSON.stringify(value).includes(hash) ? key : [],
  );

/**
 * Whether a reader that has these changes of a record has an attachment that `data` names. Only the same field
 * counts, since another may have been purged there.
 */
export function isKnownFrom(had: { data: string }[], hash: string, data: string): boolean {
  const known = had.flatMap((other) => (other.data.includes(hash) ? fieldsNaming(hash, other.data) : []));
  return known.length > 0 && fieldsNaming(hash, data).every((key) => known.includes(key));
}
