import '../../src-shared/geometry/load-geodesy';
import type { Values } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';

/** Brings the spatial index in step with one record. */
export function indexShapes(_database: Database, _model: EntityModel, _num: number, _values: Values): void {}

export function unindexShapes(_database: Database, _num: number): void {}
