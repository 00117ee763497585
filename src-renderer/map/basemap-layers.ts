import MVT from 'ol/format/MVT.js';
import type BaseLayer from 'ol/layer/Base.js';
import TileLayer from 'ol/layer/Tile.js';
import VectorTileLayer from 'ol/layer/VectorTile.js';
import type OlMap from 'ol/Map.js';
import type RenderFeature from 'ol/render/Feature.js';
import ImageTileSource from 'ol/source/ImageTile.js';
import VectorTileSource from 'ol/source/VectorTile.js';
import type VectorTile from 'ol/VectorTile.js';
import { useEffect, useMemo, useState } from 'react';
import { messageOf } from '../../src-shared/errors';
import type { Basemap } from '../../src-shared/operations/map';
import { call } from '../core/call';
import { useRead } from '../core/queries';
import { basemapStyle } from './basemap-style';
import { type Palette, usePalette } from './palette';
import { extentOfDegrees } from './use-map';

/** Further out than this from its first level, a basemap would need more tiles than it is worth. */
const LEVELS_OUT = 3;

async function bytesOf({ id }: Basemap, [z = 0, x = 0, y = 0]: number[]): Promise<Uint8Array<ArrayBuffer> | null> {
  const base64 = await call('basemaps.tile', { id, z, x, y });
  if (base64 === null) return null;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at += 1) bytes[at] = text.charCodeAt(at);
  return bytes;
}

function layerOf(basemap: Basemap, palette: Palette, onError: (error: unknown) => void): BaseLayer {
  const { minZoom, maxZoom } = basemap;
  const placing = { extent: extentOfDegrees(basemap.bounds), minZoom: minZoom - LEVELS_OUT };
  if (basemap.tiles === 'raster') {
    const loader = async (...tile: [number, number, number, unknown]): Promise<ImageBitmap> => {
      const bytes = await bytesOf(basemap, [tile[0], tile[1], tile[2]]).catch(onError);
      // Where a tile fails, OpenLayers stretches the one from a level further out.
      if (!bytes) throw new Error('There is no tile here.');
      return createImageBitmap(new Blob([bytes]));
    };
    return new TileLayer({
      ...placing,
      preload: 2,
      source: new ImageTileSource({ loader, minZoom, maxZoom, wrapX: false }),
    });
  }
  const format = new MVT();
  const load = async (tile: VectorTile<RenderFeature>, extent: number[]): Promise<RenderFeature[]> => {
    const bytes = await bytesOf(basemap, tile.getTileCoord());
    return bytes ? format.readFeatures(bytes.buffer, { extent, featureProjection: 'EPSG:3857' }) : [];
  };
  const source = new VectorTileSource<RenderFeature>({
    format,
    minZoom,
    maxZoom,
    wrapX: false,
    tileUrlFunction: (tile) => tile.join('/'),
    tileLoadFunction(given) {
      const tile = given as VectorTile<RenderFeature>;
      tile.setLoader(async (extent) => {
        const features = await load(tile, extent).catch(onError);
        tile.setFeatures(features ?? []);
        return features ?? [];
      });
    },
  });
  return new VectorTileLayer({ ...placing, source, declutter: 'basemap', style: basemapStyle(palette) });
}

/** Lays the workspace's basemaps under all else on a map. */
export function useBasemapLayers(map: OlMap): { attribution: string; problem: string | undefined } {
  const palette = usePalette();
  const all = useRead('basemaps.list', {}).data;
  const shown = useMemo(() => all?.filter((basemap) => basemap.shown) ?? [], [all]);
  const [failure, setFailure] = useState<{ among: Basemap[]; message: string }>();
  useEffect(() => {
    const layers = shown.map((basemap) =>
      layerOf(basemap, palette, (error) => setFailure({ among: shown, message: messageOf(error) })),
    );
    layers.forEach((layer, index) => map.getLayers().insertAt(index, layer));
    return () => layers.forEach((layer) => map.removeLayer(layer));
  }, [map, shown, palette]);
  return {
    attribution: [...new Set(shown.map(({ attribution }) => attribution))].filter(Boolean).join(' · '),
    problem: failure?.among === shown ? failure.message : undefined,
  };
}
