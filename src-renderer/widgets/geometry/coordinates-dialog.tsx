import { Group, Select, Textarea } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { asType, readShape } from '../../../src-shared/geometry/field-value';
import { placeIn } from '../../../src-shared/geometry/range';
import { type GeometryType, isMulti, kindOf, type Shape } from '../../../src-shared/geometry/shape';
import { requireSystem } from '../../../src-shared/geometry/systems';
import {
  type AxisOrder,
  readCoordinateList,
  writeCoordinateList,
} from '../../../src-shared/geometry/typed-coordinates';
import { looksLikeWkt } from '../../../src-shared/geometry/wkt';
import { SystemPicker } from '../../map/system-picker';
import { FormDialog } from '../../parts/form-dialog';
import { attempt, TrialLine } from './trial';

interface Notation {
  srid: number;
  order: AxisOrder;
}

function readTyped(text: string, { srid: from, order }: Notation, type: GeometryType, srid: number): Shape | null {
  if (text.trimStart().startsWith('{')) return readShape(text, type, srid);
  if (/^\s*SRID/i.test(text)) return readShape(text, type, srid);
  const geometry = looksLikeWkt(text) ? readShape(text, type, from) : readCoordinateList(text, kindOf(type), order);
  return geometry && placeIn(asType(geometry, type), from, srid);
}

function written(shape: Shape | null, { srid, order }: Notation): string {
  const there = attempt(() => shape && placeIn(shape, shape.srid, srid)).shape ?? (shape?.srid === srid ? shape : null);
  return there ? writeCoordinateList(there, order) : '';
}

function advice(type: GeometryType): string {
  const kind = kindOf(type);
  return [
    `One ${kind === 'polygon' ? 'corner' : 'point'} a line, with a height if there is one.`,
    kind === 'polygon' && 'The word “hole” on a line of its own starts a hole.',
    kind !== 'point' && isMulti(type) && 'An empty line starts another part.',
    'Columns from a spreadsheet, WKT and GeoJSON can be pasted.',
  ]
    .filter(Boolean)
    .join(' ');
}

interface Props {
  shape: Shape | null;
  type: GeometryType;
  srid: number;
  /** With none, the coordinates are only shown. */
  onDone?(shape: Shape | null): void;
  onClose(): void;
}

export function CoordinatesDialog({ shape, type, srid, onDone, onClose }: Props): ReactNode {
  const [notation, setNotation] = useState<Notation>({ srid, order: /* English */ 'east first' });
  // Until something is typed, another notation only shows the same shape differently, and so cannot move it.
  const [typed, setTyped] = useState<string | null>(null);
  const trial = useMemo(
    () => (typed === null ? { shape } : attempt(() => readTyped(typed, notation, type, srid))),
    [typed, shape, notation, type, srid],
  );
  const [east, north] = requireSystem(notation.srid).geographic ? ['Longitude', 'Latitude'] : ['Easting', 'Northing'];
  const orders = { 'east first': `${east}, ${north.toLowerCase()}`, 'north first': `${north}, ${east.toLowerCase()}` };
  const submit = (): void => {
    if (trial.shape === undefined) return;
    onDone?.(trial.shape);
    onClose();
  };
  return (
    <FormDialog
      title="Coordinates"
      action={onDone ? 'Use these' : 'Done'}
      size={620}
      ready={trial.error === undefined}
      onSubmit={submit}
      onClose={onClose}
    >
      <Textarea
        label={orders[notation.order]}
        description={onDone && advice(type)}
        rows={kindOf(type) === 'point' && !isMulti(type) ? 2 : 10}
        styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
        spellCheck={false}
        dir="ltr"
        readOnly={!onDone}
        data-autofocus
        value={typed ?? written(shape, notation)}
        onChange={(event) => setTyped(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && submit()}
      />
      <Group gap="sm" align="flex-start">
        <SystemPicker
          flex={1}
          label="Coordinate system"
          value={notation.srid}
          onChange={(code) => setNotation({ ...notation, srid: code })}
        />
        <Select
          label="Order"
          w={190}
          data={Object.entries(orders).map(([value, label]) => ({ value, label }))}
          value={notation.order}
          onChange={(order) => setNotation({ ...notation, order: order as AxisOrder })}
        />
      </Group>
      <TrialLine trial={trial} blank="With no coordinates, the field is empty." />
    </FormDialog>
  );
}
