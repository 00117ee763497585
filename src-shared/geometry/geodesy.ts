import type * as fieldValue from './field-value';
import type { measure } from './measure';
import type { toWgs84 } from './reproject';
import type { systemOf } from './systems';

/** What the field type and expressions need of the code that carries the EPSG tables and the geometry libraries. */
export type Geodesy = typeof fieldValue & {
  measure: typeof measure;
  systemOf: typeof systemOf;
  toWgs84: typeof toWgs84;
};

// Every page loads the field types, and most never show a shape. So that code is handed in, by `load-geodesy.ts`.
let loaded: Geodesy | undefined;

export function provideGeodesy(code: Geodesy): void {
  loaded = code;
}

/** The core always has it. A page has it once it has shown a map. */
export function loadedGeodesy(): Geodesy | undefined {
  return loaded;
}

export function geodesy(): Geodesy {
  if (!loaded) throw new Error('Import geometry/load-geodesy before working with shapes.');
  return loaded;
}
