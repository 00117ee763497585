import { z } from 'zod';
import { filterSchema } from '../filters/filter';
import type { GpxItem } from '../geometry/gpx';
import type { Bounds, Shape } from '../geometry/shape';
import { transferSchema } from './jobs';
import { inEntity, needs } from './operation';
import type { ListRow } from './records';

export const GPX_LIMIT = 20 * 2 ** 20;
export const DEEPEST_ZOOM = 24;

/** The records of one colour. `rank` is its place among the categories, or on the ramp. */
export interface LegendEntry {
  kind: 'category' | 'range' | 'other' | 'empty';
  rank: number;
  label: string;
  count: number;
}

export interface MapOverview {
  /** It changes whenever the tiles do. */
  version: string;
  /** How many of the list's records have a shape. */
  count: number;
  /** In Web Mercator. */
  extent: Bounds | null;
  legend: LegendEntry[];
}

/** What one tile shows, in pixels from its top left corner. Each list has one item for each entry of the legend. */
export interface MapTile {
  /** Shapes, as lists of `x, y, x, y…`. */
  shapes: number[][][][];
  /** Points, and shapes that are too small to draw, as `x, y, size, x, y, size…`. */
  dots: number[][];
  /** `room` is the width that the text may take. */
  labels: { x: number; y: number; room: number; text: string }[];
}

export interface MapHit extends Pick<ListRow, 'title' | 'opens'> {
  /** Its area or length, and its value of the field that colours the map. */
  details: string[];
  /** In Web Mercator, as lists of `x, y, x, y…`. */
  outline: number[][];
  /** It is drawn as a dot among others, so the user cannot have meant this very one. */
  isTiny: boolean;
}

export interface Neighbour {
  key: string;
  title: string;
  /** It is from another field or entity than the one that is being edited. */
  isForeign: boolean;
  /** In the system of the field that is being edited. */
  shape: Shape;
}

export interface FoundOverlap {
  id: string;
  title: string;
  size: number;
  shape: Shape;
}

export interface BasemapDetails {
  name: string;
  container: 'mbtiles' | 'pmtiles';
  tiles: 'raster' | 'vector';
  minZoom: number;
  maxZoom: number;
  /** In degrees. */
  bounds: Bounds;
  attribution: string;
  bytes: number;
}

export interface Basemap extends BasemapDetails {
  id: string;
  shown: boolean;
}

const inField = { ...inEntity, field: z.string() };
const scene = {
  ...inField,
  search: z.string().max(500).optional(),
  filters: z.array(filterSchema).max(50).optional(),
  bin: z.boolean().optional(),
  colourBy: z.string().optional(),
};
export type SceneQuery = z.infer<z.ZodObject<typeof scene>>;

const tile = { z: z.int().min(0).max(DEEPEST_ZOOM), x: z.int().min(0), y: z.int().min(0) };
const ofRecord = { ...inField, except: z.string().optional() };

export const mapOperations = {
  'map.overview': needs('view').takes(scene).reads<MapOverview>(),
  'map.tile': needs('view')
    .takes({ ...scene, ...tile })
    .reads<MapTile>(),
  /** The record at a place in Web Mercator. `resolution` is the size of a pixel there. */
  'map.hit': needs('view')
    .takes({
      ...scene,
      x: z.number(),
      y: z.number(),
      resolution: z.number().positive(),
    })
    .reads<MapHit | null>(),
  /** The profile's shapes within bounds in degrees. There are none if there would be too many. */
  'map.neighbours': needs('view')
    .takes({ ...ofRecord, bounds: z.tuple([z.number(), z.number(), z.number(), z.number()]) })
    .reads<{
      neighbours: Neighbour[];
      tooMany: boolean;
    }>(),
  'map.overlaps': needs('view')
    .takes({ ...ofRecord, shape: z.json() })
    .reads<FoundOverlap[]>(),
  /** Where the profile's newest shape lies, in Web Mercator: the next one is likely near it. */
  'map.latest': needs('view').takes(inField).reads<Bounds | null>(),
  'map.readGpx': needs('signIn').takes({ name: z.string(), base64: z.string() }).reads<GpxItem[]>(),
  'basemaps.list': needs('signIn').takes({}).reads<Basemap[]>(),
  'basemaps.add': needs('changeDefinitions').takes({ file: transferSchema }).gives<Basemap>(),
  'basemaps.show': needs('signIn').takes({ id: z.string(), shown: z.boolean() }).gives(),
  'basemaps.remove': needs('changeDefinitions').takes({ id: z.string() }).gives(),
  /** A picture or a vector tile in Base64, or null where the basemap has none. */
  'basemaps.tile': needs('signIn')
    .takes({ id: z.string(), ...tile })
    .reads<string | null>(),
};
