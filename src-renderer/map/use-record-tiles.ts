import TileLayer from 'ol/layer/Tile.js';
import type OlMap from 'ol/Map.js';
import ImageTileSource from 'ol/source/ImageTile.js';
import { useEffect, useState } from 'react';
import { TILE_SIZE } from '../../src-shared/geometry/mercator';
import type { Kind } from '../../src-shared/geometry/shape';
import { DEEPEST_ZOOM, type MapOverview, type SceneQuery } from '../../src-shared/operations/map';
import { call } from '../core/call';
import { drawTile } from './draw-tile';
import { colourOf, usePalette } from './palette';
import { useLayer } from './use-map';

/**
 * Shows a list's records as tiles. Each is drawn once, and after that the map only moves pictures about, however
 * many records they hold. With no overview yet, the last tiles stay.
 */
export function useRecordTiles(map: OlMap, query: SceneQuery, kind: Kind, overview: MapOverview | undefined): void {
  const palette = usePalette();
  const [layer] = useState(() => new TileLayer());
  useLayer(map, layer);
  useEffect(() => {
    if (!overview) return;
    const colours = overview.legend.map((entry) => colourOf(entry, palette));
    const loader = async (z: number, x: number, y: number): Promise<HTMLCanvasElement> =>
      drawTile(await call('map.tile', { ...query, z, x, y }), kind, colours, palette);
    layer.setSource(new ImageTileSource({ loader, tileSize: TILE_SIZE, maxZoom: DEEPEST_ZOOM, transition: 0 }));
  }, [layer, query, kind, overview, palette]);
}
