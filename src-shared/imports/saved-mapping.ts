import { type ImportOptions, type Mapping, mappingSchema, type SavedMapping } from '../operations/imports';

/** What is worth keeping for the next file: every column's field, and the answers that were given. */
export function mappingToSave(
  options: ImportOptions,
  columns: { name: string; target: string | null }[],
): Omit<SavedMapping, 'name'> {
  const answers = Object.fromEntries(
    Object.entries(options).filter(([setting]) => setting in mappingSchema.shape),
  ) as Mapping;
  return {
    columns: columns.map(({ name }) => name),
    mapping: { ...answers, map: Object.fromEntries(columns.map(({ name, target }) => [name, target])) },
  };
}
