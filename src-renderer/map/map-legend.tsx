import { Loader, Paper, Select, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import type { MapOverview } from '../../src-shared/operations/map';
import { counted } from '../../src-shared/text/wording';
import { useLabel } from '../core/app-state';
import classes from './map.module.css';
import { colourOf, usePalette } from './palette';

export function canColour(field: Field): boolean {
  const { bulky, secret, valueless } = typeOf(field);
  return (
    !bulky && !secret && !valueless && field.mode !== 'hidden' && !['children', 'keys', 'code'].includes(field.type)
  );
}

interface Props {
  fields: Field[];
  shown: Field;
  colourBy: string | undefined;
  overview: MapOverview | undefined;
  isLoading: boolean;
  /** How many records the list has, with a shape or without. */
  total: number;
  onChange(change: { field?: string; colourBy?: string }): void;
}

export function MapLegend({ fields, shown, colourBy, overview, isLoading, total, onChange }: Props): ReactNode {
  const label = useLabel();
  const palette = usePalette();
  const choices = (among: Field[]) => among.map((field) => ({ value: field.key, label: label(field.label) }));
  const layers = fields.filter(({ type }) => type === 'geometry');
  const missing = total - (overview?.count ?? total);
  return (
    <Paper className={classes.legend} shadow="xs" withBorder component="section" aria-label="Legend">
      {layers.length > 1 && (
        <Select
          size="xs"
          label="Show"
          data={choices(layers)}
          value={shown.key}
          onChange={(key) => onChange({ field: key ?? undefined })}
        />
      )}
      <Select
        size="xs"
        label="Colour by"
        data={[{ value: '', label: 'One colour' }, ...choices(fields.filter(canColour))]}
        value={colourBy ?? ''}
        onChange={(key) => onChange({ colourBy: key || undefined })}
        rightSection={
          isLoading ? <Loader size={14} className="appears-late" role="status" aria-label="Loading" /> : undefined
        }
      />
      {colourBy !== undefined && overview && (
        <ul>
          {overview.legend.map(
            (entry, index) =>
              entry.count > 0 &&
              entry.label !== '' && (
                <li key={index}>
                  <i style={{ background: colourOf(entry, palette) }} />
                  <bdi title={entry.label}>{entry.label}</bdi>
                  <span>{entry.count.toLocaleString()}</span>
                </li>
              ),
          )}
        </ul>
      )}
      {missing > 0 && !isLoading && (
        <Text size="xs" c="dimmed">
          {counted(missing, 'record has', 'records have')} no shape.
        </Text>
      )}
    </Paper>
  );
}
