import { useComputedColorScheme } from '@mantine/core';
import type { LegendEntry } from '../../src-shared/operations/map';

/** A canvas cannot read the theme's variables, so the map has its colours here. */
const LIGHT = {
  ink: '#1c2321',
  halo: '#ffffff',
  own: '#1f6b5c',
  edited: '#1864ab',
  neighbour: '#66716d',
  foreign: '#a07b3f',
  fault: '#c92a2a',
  warning: '#e67700',
  categories: ['#2a8370', '#e08a1e', '#3f76b8', '#c8453f', '#8a63b8', '#a9a11f', '#d873a8', '#3fb0c9', '#8c6140'],
  ramp: ['#e3c84a', '#74b85c', '#2a9488', '#35659b', '#4b2a7b'],
  other: '#59625f',
  empty: '#aab2af',
  ground: {
    land: '#f3f1ea',
    green: '#dde9d4',
    built: '#ebe7df',
    water: '#b9d6e6',
    building: '#d9d3c8',
    road: '#ffffff',
    line: '#b9b3a7',
    text: '#565d5a',
  },
};

export type Palette = typeof LIGHT;

const DARK: Palette = {
  ink: '#eef3f1',
  halo: '#121514',
  own: '#5ab39d',
  edited: '#74c0fc',
  neighbour: '#a0aaa7',
  foreign: '#c9a86a',
  fault: '#ff6b6b',
  warning: '#ffa94d',
  categories: ['#4fb89f', '#f2a444', '#6ea3e6', '#ee736d', '#b08fdc', '#cfc84a', '#ee9ac6', '#6fd3e8', '#bb8f6b'],
  ramp: ['#f0da66', '#8fd078', '#45b5a8', '#5b8fcb', '#9571cf'],
  other: '#c0c8c5',
  empty: '#69736f',
  ground: {
    land: '#222725',
    green: '#233028',
    built: '#292d2c',
    water: '#1a3140',
    building: '#383e3c',
    road: '#4a5250',
    line: '#565f5c',
    text: '#b4bcb9',
  },
};

export const FONT = "'Inter Variable', system-ui, 'Other scripts', sans-serif";

export function usePalette(): Palette {
  return useComputedColorScheme('light', { getInitialValueInEffect: false }) === 'dark' ? DARK : LIGHT;
}

export function colourOf({ kind, rank }: LegendEntry, palette: Palette): string {
  if (kind === 'other' || kind === 'empty') return palette[kind];
  return (kind === 'range' ? palette.ramp : palette.categories)[rank] ?? palette.other;
}

/** `opacity` runs from 0 to 1. */
export function faded(colour: string, opacity: number): string {
  return (
    colour +
    Math.round(opacity * 255)
      .toString(16)
      .padStart(2, '0')
  );
}
