import type { Chunks } from '../files/write-whole';
import type { ExportedRecord, Layout } from './columns';

/** The records of one export. They can be gone through more than once, and are the same each time. */
export interface Source extends Layout {
  count: number;
  /** `step` is what the progress bar says meanwhile. */
  records(step?: string): Iterable<ExportedRecord>;
}

/** Writes one format. */
export type Writer = (source: Source, options: { toFile: boolean; geometry?: string }) => Chunks;
