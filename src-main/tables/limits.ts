import { FieldstoneError } from '../../src-shared/errors';
import { TRANSFER_LIMIT } from '../../src-shared/operations/jobs';

const MB = 2 ** 20;

export const LIMITS = {
  file: TRANSFER_LIMIT,
  /** A workbook is read whole into memory. */
  workbook: 100 * MB,
  unpackedWorkbook: 400 * MB,
  /** Each of a Shapefile's files is read whole too. */
  layer: 1024 * MB,
  zipEntries: 1_000_000,
  rows: 10_000_000,
  columns: 5000,
  /** In characters. */
  row: 16 * MB,
  cell: 8 * MB,
};

export const sizeText = (bytes: number): string =>
  bytes >= 1024 * MB ? `${Math.round(bytes / 1024 / MB)} GB` : `${Math.round(bytes / MB)} MB`;

export function overLimit(what: string, limit: string, advice = ''): FieldstoneError {
  return new FieldstoneError('bad_file', `${what} over ${limit}, which is the limit. ${advice}`.trim());
}
