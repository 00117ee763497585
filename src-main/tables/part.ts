import type { CoordinateSystem } from '../../src-shared/geometry/systems';
import type { Table } from './table';

/** One table of a file: a sheet, a layer, or the whole of a text file. */
export interface Part {
  /** Null where the file has only one. */
  sheet: string | null;
  hidden?: boolean;
  table(): Table;
  /** For a layer: its coordinate system, or null if the file does not say. Its shapes are its last column. */
  system?: CoordinateSystem | null;
}
